// Runs the other simulators. Each is a process that reads one request and prints a line for every run it makes.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { benchPath, entryOf, ketvm, workloadPath } from "./processes.mjs";

const python = benchPath(".venv/bin/python");

function setUp(command, ...args) {
  const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error(`could not install the Python peers: ${command} failed. ${error?.message ?? ""}`);
}

export function installPythonPeers() {
  const [requirements, stamp] = [benchPath("requirements.txt"), benchPath(".venv/installed.txt")];
  const wanted = readFileSync(requirements, "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  setUp("python3", "-m", "venv", benchPath(".venv"));
  setUp(python, "-m", "pip", "install", "--quiet", "--requirement", requirements);
  writeFileSync(stamp, wanted);
}

/** What a peer needs to run an instance: the Q# source for the QDK, and ketvm's own gates for a circuit simulator. */
export function describe(peer, { workload, args, shots = 1, ...rest }) {
  const instance = { workload, args, shots, entry: entryOf(args), ...rest };
  if (peer === "qsharp-lang" || peer === "qdk") {
    return { ...instance, source: readFileSync(workloadPath(workload), "utf8") };
  }
  return { ...instance, qasm: ketvm("trace", workloadPath(workload), "--entry", instance.entry, "--format", "qasm") };
}

/**
 * Runs instances in order, with the given settings or with all that the peer has. Gives, for each setting, its runs:
 * `seconds` of simulation with `counts` or `amplitudes`, or an `error`. A setting is dropped after an error, after a
 * run past `limit` seconds (which is `timedOut`), or after one past `enough` seconds. In a `race` the limit falls to
 * a little over the best time so far.
 */
export function runPeer(peer, instances, { threads, settings, limit = 120, enough = limit, race = false }) {
  const request = {
    peer,
    threads,
    settings,
    limit,
    enough,
    race,
    instances: instances.map((one) => describe(peer, one)),
  };
  const env = { ...process.env };
  for (const name of ["OMP_NUM_THREADS", "QULACS_NUM_THREADS", "RAYON_NUM_THREADS"]) env[name] = String(threads);
  // Where these are set they hold OpenBLAS to an older processor's kernels.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const [command, ...args] =
    peer === "qsharp-lang"
      ? [process.execPath, benchPath("peers/qsharp-lang.mjs")]
      : [python, "-B", benchPath("peers")];
  const result = spawnSync(command, args, {
    input: JSON.stringify(request),
    encoding: "utf8",
    env,
    maxBuffer: 2 ** 30,
  });
  if (result.status !== 0) throw new Error(`${peer} failed: ${result.error ?? result.stderr}`);
  return result.stdout.trim().split("\n").map(JSON.parse);
}

/** The setting whose last run is fastest, among those that finish every instance and that `accepts` passes. */
export function fastest(peer, instances, options, accepts = () => true) {
  const tried = runPeer(peer, instances, options);
  const usable = tried.filter(({ runs }) => runs.at(-1).seconds !== undefined && accepts(runs));
  if (usable.length === 0) {
    const reasons = tried.map(({ setting, runs }) => `${setting}: ${runs.at(-1).error ?? "its results differ"}`);
    throw new Error(`${peer} has no usable setting (${reasons.join("; ")})`);
  }
  return usable.reduce((best, next) => (next.runs.at(-1).seconds < best.runs.at(-1).seconds ? next : best));
}

/** One run with one setting. A run that passes the limit counts as taking that long, and is marked `atLeast`. */
export function runOnce(peer, instance, setting, { threads, limit = 120 }) {
  const [run] = runPeer(peer, [instance], { threads, settings: [setting], limit })[0].runs;
  if (run.timedOut) return { setting, seconds: limit, atLeast: true };
  if (run.error) throw new Error(`${peer} failed: ${run.error}`);
  return { setting, ...run };
}
