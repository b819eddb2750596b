// Builds dist/: the bundles, the libraries with their index, and the code caches. --types adds the .d.ts files.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { bundleOptions, root } from "./bundle-options.mjs";

const require = createRequire(import.meta.url);
const dist = join(root, "dist");

/** Small packages that every run needs go inside the bundles, since finding them costs more than running them. */
const inlined = ["moo"];
const options = {
  ...bundleOptions,
  packages: "bundle",
  external: Object.keys(require("../package.json").dependencies).filter((name) => !inlined.includes(name)),
  // Their ES modules would start Node's module loader, which takes longer than most runs.
  plugins: [requireLate(/^(piscina|fast-xml-parser|csv-(parse|stringify)\/sync)$/)],
};

/** Turns a dynamic import of these packages into a `require` at the same moment. */
function requireLate(filter) {
  return {
    name: "require-late",
    setup({ onResolve, onLoad }) {
      onResolve({ filter }, ({ path, kind }) => (kind === "dynamic-import" ? { path, namespace: "late" } : undefined));
      onLoad({ filter, namespace: "late" }, ({ path }) => ({ contents: `module.exports = require("${path}");` }));
    },
  };
}

async function bundleModules() {
  const entryPoints = { index: "host/index.ts", worker: "host/run/worker.ts", watchdog: "host/run/watchdog.ts" };
  // Each circuit format's front end is a bundle of its own, which a Q# run never reads.
  const formats = readdirSync(join(root, "frontend")).filter((name) => ["qasm", "stim"].includes(name));
  for (const name of formats) entryPoints[name] = `frontend/${name}/index.ts`;
  await build({ ...options, entryPoints, outdir: dist });
}

/** One ASCII expression, a function that bin/ketvm.js calls with what a module would have. */
async function bundleForCache(name) {
  const { outputFiles } = await build({
    ...options,
    entryPoints: [`host/${name}/main.ts`],
    write: false,
    minifyWhitespace: true,
    // Less to read at every start. Build with KETVM_DEBUG=1 to keep names for a stack or a profile.
    minifyIdentifiers: name === "cli" && !process.env.KETVM_DEBUG,
  });
  const body = outputFiles[0].text
    .replace(/\bimport\("/g, 'importModule("')
    .replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const wrapped = `(function (require, importModule, __dirname) {"use strict"; const module = {};\n${body}\nreturn module.exports; })`;
  writeFileSync(join(dist, `${name}.js`), wrapped);
}

async function indexLibraries() {
  const indexer = join(dist, "indexer.js");
  await build({ ...options, entryPoints: ["frontend/index.ts"], outfile: indexer });
  const { indexLibrary } = require(indexer);
  rmSync(indexer);
  const folder = join(dist, "library");
  cpSync(join(root, "library"), folder, { recursive: true });
  const files = readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(".qs"))
    .map((path) => ({ path: path.replaceAll("\\", "/"), text: readFileSync(join(folder, path), "utf8") }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  writeFileSync(join(folder, "index.json"), JSON.stringify(indexLibrary(files)));
}

/** Part of the build's identity, which keeps builds that may compute differently out of one sweep. */
function hashNativeSources() {
  const paths = readdirSync(join(root, "native"), { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const hash = createHash("sha256");
  for (const path of paths.filter((path) => /^(?!tests\/).*\.(cc|h|inc)$/.test(path)).sort()) {
    hash.update(readFileSync(join(root, "native", path), "utf8").replaceAll("\r\n", "\n"));
  }
  writeFileSync(join(dist, "native.sha256"), hash.digest("hex"));
}

function node(...args) {
  execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
}

/** Keeps only the declarations that the public ones refer to. */
function declareTypes() {
  const folder = join(dist, "types");
  rmSync(folder, { recursive: true, force: true });
  node(require.resolve("typescript/bin/tsc"), "--project", ".", "--noCheck", "--stripInternal");
  const kept = new Map();
  const keep = (module) => {
    const path = existsSync(`${module}.d.ts`) ? `${module}.d.ts` : join(module, "index.d.ts");
    if (kept.has(path)) return;
    kept.set(path, readFileSync(path, "utf8"));
    for (const [, name] of kept.get(path).matchAll(/(?:from |import\()"(\.[^"]*)"/g)) keep(join(dirname(path), name));
  };
  keep(join(folder, "host"));
  rmSync(folder, { recursive: true });
  for (const [path, text] of kept) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}

mkdirSync(dist, { recursive: true });
for (const stale of ["cli.cache", "server.cache", "library"])
  rmSync(join(dist, stale), { recursive: true, force: true });
await Promise.all([bundleModules(), bundleForCache("cli"), bundleForCache("server"), indexLibraries()]);
hashNativeSources();
node("scripts/build-cache.mjs");
if (process.argv.includes("--types")) declareTypes();
