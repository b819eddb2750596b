// Makes V8's code caches for the command line and the Python package's server. They hold only functions that have run, so some programs run first.
import { spawnSync } from "node:child_process";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import launcher from "../bin/ketvm.js";

const program = fileURLToPath(new URL("warm-up.qs", import.meta.url));
const classic =
  'open Microsoft.Quantum.Intrinsic; using (q = Qubit()) { for (i in 0..1) { H(q); } Message($"{M(q)}"); }';
const warmUps = [
  ["run", program],
  ["run", program, "--entry", "Main()", "--shots", "20", "--seed", "1", "--format", "json"],
  ["run", program, "--entry", "Rotated", "--arg", "count=4", "--arg", "angle=0.5", "--shots", "20"],
  ["eval", classic],
];

async function makeCache(name, warmUp) {
  const path = launcher.cachePath(name);
  rmSync(path, { force: true });
  const { bundle, script } = launcher.load(name);
  // The cache would mark the functions that grew hot here, and every start would compile them to machine code.
  setFlagsFromString("--no-sparkplug");
  await warmUp(bundle);
  setFlagsFromString("--sparkplug");
  writeFileSync(`${path}.new`, script.createCachedData());
  renameSync(`${path}.new`, path);
}

if (process.argv.includes("--warm-up")) {
  await makeCache("cli", async (cli) => {
    for (const words of warmUps) if ((await cli.main(words)) !== 0) process.exit(1);
  });
  await makeCache("server", async (server) => {
    const compiled = await server.compile(program);
    for (const shots of [1, 20]) await compiled.run({ shots });
  });
} else {
  // In a child, whose output can be dropped.
  const { status, stderr } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), "--warm-up"], {
    timeout: 60_000,
  });
  if (status !== 0) {
    console.warn(`ketvm will start more slowly, since its code cache could not be made.\n${stderr}`);
    process.exitCode = 1;
  }
}
