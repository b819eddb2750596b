// Brings a copy of ketvm into working order. Each step is quick when there is nothing to do.
//   setup.mjs           a checkout: packages, the addon and bundles
//   setup.mjs prepare   npm's hook for a checkout, a git URL and `npm pack`: packages, bundles and types
//   setup.mjs install   npm's hook for every install: the addon, and a code cache for this version of Node
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Standard output is left to the command that follows, and to `npm pack`. */
function run(command, args, shell = false) {
  return spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell }).status === 0;
}

function script(name, ...args) {
  return run(process.execPath, [join("scripts", name), ...args]);
}

function installPackages() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join(root, "node_modules", name, "package.json")))) return true;
  // The npm that started this script passes its own settings down, so these are spelled out.
  const settings = ["--include=dev", "--ignore-scripts", "--global=false", "--location=project", "--dry-run=false"];
  return run(
    "npm",
    ["install", "--prefix=.", "--no-save", "--no-audit", "--no-fund", ...settings],
    process.platform === "win32",
  );
}

/** ketvm works without the addon, so a failure is only reported. */
function buildAddon() {
  if (!script("build-native.mjs")) {
    console.warn("The native addon could not be built, so ketvm will use its TypeScript engine. See 'ketvm info'.");
  }
  return true;
}

const steps = {
  // The code cache that ends the build should cover the calls of the addon.
  checkout: () => installPackages() && buildAddon() && script("build.mjs"),
  prepare: () => installPackages() && script("build.mjs", "--types"),
  install() {
    // For a git URL npm first installs in a clone that it only packs, and then installs that package.
    if (process.env._PACOTE_NO_PREPARE_) return true;
    buildAddon();
    if (existsSync(join(root, "dist", "cli.js"))) script("build-cache.mjs");
    return true;
  },
};

process.exitCode = steps[process.argv[2] ?? "checkout"]() ? 0 : 1;
