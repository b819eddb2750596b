// Builds the addon, build/Release/ketvm.node, unless it is up to date.
//
//   --tool cmake|gyp   Uses just cmake-js or node-gyp. By default node-gyp steps in where CMake is missing or fails.
//   --required         Exits with 1 if there is no addon in the end. By default ketvm makes do with TypeScript.
//   --force            Builds from scratch.
//   --sanitize         Builds build/sanitize/ketvm.node instead, with AddressSanitizer and UBSan. It needs CMake.
//
// KETVM_WERROR=1 turns warnings into errors, and CXX names the compiler.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL("..", import.meta.url));
const nodePrefix = dirname(dirname(fs.realpathSync(process.execPath)));
const jobs = String(Math.min(availableParallelism(), 8));
const werror = process.env.KETVM_WERROR === "1";
const tools = { cmake: buildWithCmake, gyp: buildWithGyp };

const options = readOptions();
const addon = join(root, "build", options.sanitize ? "sanitize" : "Release", "ketvm.node");
const stampFile = `${addon}.json`;

function readOptions() {
  const flag = { type: "boolean", default: false };
  try {
    const { values } = parseArgs({
      options: { tool: { type: "string" }, required: flag, force: flag, sanitize: flag },
    });
    if (values.tool !== undefined && !Object.hasOwn(tools, values.tool)) throw new Error("--tool must be cmake or gyp");
    if (values.sanitize && values.tool === "gyp") throw new Error("--sanitize needs CMake");
    return values;
  } catch (error) {
    console.error(`build-native: ${error.message}`);
    process.exit(2);
  }
}

function isInstalled(command) {
  return spawnSync(`${command} --version`, { shell: true, stdio: "ignore" }).status === 0;
}

/** Runs a tool, and shows its output only if it fails. */
function run(command, args) {
  const result = spawnSync(command, args, { cwd: root, encoding: "utf8", maxBuffer: 1 << 28 });
  if (result.status !== 0) console.error(result.error?.message ?? result.stdout + result.stderr);
  return result.status === 0;
}

/** Each builder gives the file that it built, or undefined. */
function buildWithCmake() {
  const out = join(root, "build", options.sanitize ? "cmake-sanitize" : "cmake");
  const definitions = {
    KETVM_WERROR: werror ? "ON" : "OFF",
    KETVM_SANITIZE: options.sanitize ? "ON" : "OFF",
    NODE_ADDON_API_DIR: dirname(require.resolve("node-addon-api")),
  };
  const args = ["--out", out, ...Object.entries(definitions).map(([name, value]) => `--CD${name}=${value}`)];
  const cmakeJs = (command) => run(process.execPath, [require.resolve("cmake-js/bin/cmake-js"), ...command, ...args]);
  // CMake refuses a build folder that was made under another path, as when the package has been moved.
  const cache = join(out, "CMakeCache.txt");
  const moved = fs.existsSync(cache) && !fs.readFileSync(cache, "utf8").includes(`=${out}\n`);
  if (options.force || moved) fs.rmSync(out, { recursive: true, force: true });
  return cmakeJs(["configure"]) && cmakeJs(["build", "--parallel", jobs])
    ? join(out, "Release", "ketvm.node")
    : undefined;
}

function buildWithGyp() {
  const bundled = join(nodePrefix, "lib", "node_modules", "npm", "node_modules", "node-gyp", "bin", "node-gyp.js");
  const script = [process.env.npm_config_node_gyp, bundled].find((path) => path && fs.existsSync(path));
  const [command, ...args] = script ? [process.execPath, script] : ["node-gyp"];
  // With --nodedir, node-gyp downloads no headers.
  if (fs.existsSync(join(nodePrefix, "include", "node", "common.gypi"))) args.push(`--nodedir=${nodePrefix}`);
  // node-gyp writes to the addon's own place, and takes whatever is there for its own work.
  fs.rmSync(addon, { force: true });
  if (options.force) fs.rmSync(join(dirname(addon), "obj.target"), { recursive: true, force: true });
  const built =
    run(command, [...args, "configure", "--", `-Dketvm_werror=${Number(werror)}`]) &&
    run(command, [...args, "build", "--jobs", jobs]);
  return built ? addon : undefined;
}

function hashOfSources() {
  const sources = fs
    .readdirSync(join(root, "native"), { recursive: true })
    .filter((path) => /\.(cc|h|inc)$/.test(path) && !path.startsWith("tests"))
    .map((path) => join("native", path));
  const hash = createHash("sha256").update(`${process.platform} ${process.arch}`);
  for (const path of ["CMakeLists.txt", "binding.gyp", ...sources.sort()]) {
    hash.update(path).update(fs.readFileSync(join(root, path)));
  }
  return hash.digest("hex");
}

function isUpToDate(sources) {
  try {
    const stamp = JSON.parse(fs.readFileSync(stampFile, "utf8"));
    const asAsked = (options.tool ?? stamp.tool) === stamp.tool && (stamp.werror || !werror);
    return stamp.sources === sources && asAsked && fs.existsSync(addon);
  } catch {
    return false;
  }
}

/** A rename leaves the old file whole for any process that has it loaded. */
function install(built) {
  if (built === addon) return;
  fs.mkdirSync(dirname(addon), { recursive: true });
  fs.copyFileSync(built, `${addon}.${process.pid}`);
  fs.renameSync(`${addon}.${process.pid}`, addon);
}

/** Gives the reason if there is no addon in the end. */
function build() {
  const sources = hashOfSources();
  if (!options.force && isUpToDate(sources)) return undefined;
  fs.rmSync(stampFile, { force: true });
  const compilers = process.env.CXX ? [process.env.CXX] : ["c++", "g++", "clang++"];
  if (process.platform === "win32") return "it needs GCC or Clang on Linux, macOS or WSL";
  if (!compilers.some(isInstalled)) return `there is no C++ compiler (tried ${compilers.join(", ")})`;

  const wanted = options.sanitize ? ["cmake"] : options.tool ? [options.tool] : Object.keys(tools);
  const usable = wanted.filter((tool) => tool !== "cmake" || isInstalled("cmake"));
  for (const tool of usable) {
    console.error(`Building ketvm's native engine with ${tool === "cmake" ? "cmake-js" : "node-gyp"}...`);
    const built = tools[tool]();
    if (built === undefined) continue;
    install(built);
    fs.writeFileSync(stampFile, JSON.stringify({ sources, tool, werror }));
    return undefined;
  }
  return usable.length === 0 ? "CMake is not installed" : "the build failed, as shown above";
}

const problem = build();
if (problem !== undefined) {
  // An addon from older sources would not understand today's commands.
  fs.rmSync(addon, { force: true });
  console.error(`ketvm's native engine was not built: ${problem}.`);
  if (options.required) process.exit(1);
  console.error("ketvm will run on its slower TypeScript engine. To try again: node scripts/build-native.mjs");
}
