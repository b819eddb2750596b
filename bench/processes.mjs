// Runs and times ketvm as a user would: as a whole process.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Benchmark from "benchmark";

/** Resolves a path from this folder. */
export const benchPath = (path) => fileURLToPath(new URL(path, import.meta.url));
export const workloadPath = (workload) => benchPath(`workloads/${workload}.qs`);
export const entryOf = (args) => `Main(${args.join(", ")})`;

const command = benchPath("../bin/ketvm.js");

function node(args) {
  const result = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
  if (result.status !== 0) throw new Error(`node ${args.join(" ")} failed: ${result.error ?? result.stderr}`);
  return result;
}

export const ketvm = (...args) => node([command, ...args]).stdout;

/** The arguments that run one instance of a workload. */
export function runArguments({ workload, args, shots = 1, threads, flags = [], path = workloadPath(workload) }) {
  const options = ["--shots", shots, "--seed", 1, "--threads", threads, "--format", "json"].map(String);
  return ["run", path, "--entry", entryOf(args), ...options, ...flags];
}

/** The median seconds of a Node.js process, and what its last run printed. */
export function timeNode(args, { minSamples = 3, maxTime = 1.5 } = {}) {
  return new Promise((resolve, reject) => {
    let last;
    // A deferred test is spared the untimed run that the package otherwise makes before each sample.
    const benchmark = new Benchmark({
      defer: true,
      minSamples,
      maxTime,
      fn(deferred) {
        try {
          last = node(args);
        } catch (error) {
          reject(error);
          benchmark.abort();
        }
        deferred.resolve();
      },
      onComplete() {
        const sample = benchmark.stats.sample.toSorted((a, b) => a - b);
        resolve({ seconds: sample[sample.length >> 1], stdout: last?.stdout, stderr: last?.stderr });
      },
    });
    benchmark.run();
  });
}

export const timeKetvm = (args, options) => timeNode([command, ...args], options);

/** As `timeKetvm`, with the peak resident memory in bytes. */
export async function timeAndWeigh(args, options) {
  const timed = await timeNode(["--require", benchPath("peak-memory.cjs"), command, ...args], options);
  return { ...timed, peak: Number(/^peak (\d+)$/m.exec(timed.stderr)[1]) };
}

/**
 * A slice of the state that a workload is about to measure, as amplitudes by label. All but ten qubits are measured
 * first, so that the dump is small at any size.
 */
export function sliceOfState(instance) {
  const probe = "for q in qs[10...] { let _ = M(q); } Std.Diagnostics.DumpMachine();";
  const source = readFileSync(workloadPath(instance.workload), "utf8");
  const folder = mkdtempSync(join(tmpdir(), "ketvm-bench-"));
  try {
    const path = join(folder, "probe.qs");
    writeFileSync(path, source.replace(/MeasureInteger\(qs\)|mutable flipped/, `${probe} $&`));
    return JSON.parse(ketvm(...runArguments({ ...instance, path }))).output[0].state;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
