// Installs the committed tree outside the checkout, in each way that the manual gives, and uses it there.
// Arguments choose among: start install tarball path git ignore-scripts no-compiler.
// It needs git, a C++ compiler and the npm registry.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./bundle-options.mjs";

const scratch = mkdtempSync(join(tmpdir(), "ketvm-install-"));
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);

function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

function clone(name) {
  run(scratch, "git", "clone", "--quiet", root, name);
  return join(scratch, name);
}

let tarball;

function pack() {
  if (tarball) return tarball;
  const [{ filename, files }] = JSON.parse(
    run(clone("packed"), "npm", "pack", "--json", "--pack-destination", scratch),
  );
  const unwanted = files
    .map(({ path }) => path)
    .filter((path) => /^(spec-tests|bench|build|native\/tests)\/|(?<!\.d)\.ts$/.test(path));
  assert.deepEqual(unwanted, [], "The package holds files that users do not need.");
  return (tarball = join(scratch, filename));
}

const program = "operation Main(n : Int) : Result[] { use qs = Qubit[n]; ApplyToEach(X, qs); MResetEachZ(qs) }";
const client = `
import { compile, type RunResult } from "ketvm";
const program = await compile("main.qs");
const result: RunResult = await program.run({ args: { n: 2 }, shots: 5, signal: new AbortController().signal });
// @ts-expect-error The options are typed.
const wrong = () => program.run({ shots: "many" });
const rows = [];
for await (const row of program.sweep({ grid: { n: [1, 2] } })) rows.push(row.counts);
console.log(JSON.stringify([result.backend, result.counts, rows]));
`;

function install(name, ...args) {
  const folder = join(scratch, `user of ${name}`);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "main.qs"), program);
  writeFileSync(join(folder, "client.mts"), client);
  run(folder, "npm", "install", "--no-audit", "--no-fund", ...args);
  return folder;
}

function use(folder, backend) {
  const ketvm = join(folder, "node_modules", ".bin", "ketvm");
  const result = JSON.parse(run(folder, ketvm, "run", "main.qs", "--arg", "n=2", "--format", "json"));
  assert.deepEqual([result.backend, result.counts], [backend, { "[One, One]": 1 }]);
  run(folder, ketvm, "sweep", "main.qs", "--grid", "n=1,2", "--out", `${backend}.jsonl`, "--entry", "Main");
  run(
    folder,
    join(root, "node_modules", ".bin", "tsc"),
    "--strict",
    "--module",
    "node16",
    "--target",
    "es2022",
    "client.mts",
  );
  const rows = [{ "[One]": 1 }, { "[One, One]": 1 }];
  assert.deepEqual(JSON.parse(run(folder, process.execPath, "client.mjs")), [backend, { "[One, One]": 5 }, rows]);
  return ketvm;
}

const checks = {
  start() {
    const folder = clone("started");
    assert.match(run(folder, "npm", "start"), /^22 +5\d{4} /m);
    assert.match(run(folder, process.execPath, "bin/ketvm.js", "info"), /backend +native/);
    assert.equal(run(folder, "git", "status", "--porcelain"), "");
  },
  install() {
    const folder = clone("installed");
    run(folder, "npm", "install", "--no-audit", "--no-fund");
    assert.match(run(folder, join(folder, "bin", "ketvm.js"), "info"), /backend +native/);
    assert.equal(run(folder, "git", "status", "--porcelain"), "");
  },
  tarball: () => use(install("tarball", pack()), "native"),
  path: () => use(install("path", clone("linked")), "native"),
  git: () => use(install("git", `git+${pathToFileURL(clone("remote"))}`), "native"),
  "ignore-scripts"() {
    const folder = install("no scripts", "--ignore-scripts", pack());
    assert(!readdirSync(join(folder, "node_modules", "ketvm")).includes("build"));
    const ketvm = use(folder, "ts");
    assert.match(spawnSync(ketvm, ["eval", "1"], { encoding: "utf8" }).stderr, /TypeScript engine/);
    // The command that `info` gives must do what it promises.
    run(folder, "sh", "-c", run(folder, ketvm, "info").trim().split("\n").at(-1));
    use(folder, "native");
  },
  "no-compiler"() {
    const packed = pack();
    const { CXX = "" } = env;
    env.CXX = "no-such-compiler";
    use(install("no compiler", packed), "ts");
    env.CXX = CXX;
  },
};

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks)) {
    checks[name]();
    console.log(`ok ${name}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
