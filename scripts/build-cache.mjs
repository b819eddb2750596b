// Makes V8's code cache for the command line. It holds only functions that have run, so some programs run first.
import { spawnSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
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

if (process.argv.includes("--warm-up")) {
  const { cli, script } = launcher.load();
  // The cache would mark the functions that grew hot here, and every start would compile them to machine code.
  setFlagsFromString("--no-sparkplug");
  for (const words of warmUps) if ((await cli.main(words)) !== 0) process.exit(1);
  setFlagsFromString("--sparkplug");
  writeFileSync(`${launcher.cachePath}.new`, script.createCachedData());
  renameSync(`${launcher.cachePath}.new`, launcher.cachePath);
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
