// Runs a longer fuzz of the addon's entry points, and the tests of its limits and of the stabilizer engine, under
// AddressSanitizer and UBSan. It needs Linux, GCC and CMake. Arguments go to ava.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./bundle-options.mjs";

function node(args, env = {}) {
  const { status } = spawnSync(process.execPath, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  if (status !== 0) process.exit(status ?? 1);
}

const library = (name) =>
  execFileSync(process.env.CXX ?? "c++", [`-print-file-name=${name}`], { encoding: "utf8" }).trim();

node(["scripts/build-native.mjs", "--sanitize", "--required"]);
node(["scripts/build-tests.mjs", "engine/addon", "engine/limits", "stabilizer/"]);
node([join("node_modules", "ava", "entrypoints", "cli.mjs"), ...process.argv.slice(2)], {
  KETVM_ADDON: join(root, "build", "sanitize", "ketvm.node"),
  KETVM_FUZZ_ROUNDS: process.env.KETVM_FUZZ_ROUNDS ?? "10000",
  // Node itself is not instrumented, so the run-time library must be loaded first, and with it the code that throws.
  LD_PRELOAD: `${library("libasan.so")} ${library("libstdc++.so")}`,
  // Node leaks by design as it exits. The tests count the stores that are left instead.
  ASAN_OPTIONS: "detect_leaks=0:allocator_may_return_null=1",
  UBSAN_OPTIONS: "print_stacktrace=1",
});
