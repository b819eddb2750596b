// Runs the other simulators. Each is a process that reads one request and prints a line for every setting it tries.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { benchPath, childPath, entryOf, type Instance, withCommas, workloadPath } from "./instances";
import { ketvm } from "./processes";
import { type Amplitudes, type Comparison, type Counts, type Duration, type Peer, peerTitles } from "./types";
import type { Settings, Target } from "./types";

/** Installs the Python peers into a virtual environment, if it does not have them, and gives its interpreter. */
export function installPythonPeers(): string {
  const python = benchPath(".venv/bin/python");
  const [requirements, stamp] = [benchPath("requirements.txt"), benchPath(".venv/installed.txt")];
  const wanted = readFileSync(requirements, "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return python;
  for (const [command, ...args] of [
    ["python3", "-m", "venv", benchPath(".venv")],
    [python, "-m", "pip", "install", "--quiet", "--requirement", requirements],
  ]) {
    const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
    if (status !== 0) throw new Error(`Could not install the Python peers: ${command} failed. ${error?.message ?? ""}`);
  }
  writeFileSync(stamp, wanted);
  return python;
}

export interface PeerInstance extends Instance {
  /** What else the peer's module reads, such as the labels of the amplitudes to report. */
  readonly extra?: object;
}

/** The seconds of simulation, and whichever results the kind of instance has. */
export interface PeerRun extends Duration {
  readonly counts?: Counts;
  readonly pointCounts?: readonly Counts[];
  readonly amplitudes?: Amplitudes;
  readonly value?: number;
  readonly gradient?: readonly number[];
}

export interface ChosenRun extends PeerRun {
  readonly setting: string;
}

/** One setting's runs of the instances, in order, up to the first that failed. */
interface Trial {
  readonly setting: string;
  readonly runs: readonly PeerRun[];
  readonly error?: string;
  readonly timedOut?: boolean;
}

interface TrialOptions {
  /** The peer's settings to try. Default: all. */
  readonly only?: readonly string[];
  /** A setting is dropped after a run of more seconds than this. */
  readonly enough?: number;
  /** Lowers the limit to a little over the best time so far. */
  readonly race?: boolean;
}

/** The QDK gets the Q# source, and a simulator of state vectors the gates that ketvm traces. */
function describe(peer: Peer, { workload, args, shots = 1, extra }: PeerInstance, settings: Settings): object {
  const [path, entry] = [workloadPath(workload), entryOf(args)];
  const common = { workload, args, shots, entry, ...extra };
  switch (peer) {
    case "qsharp-lang":
    case "qdk":
      return { ...common, source: readFileSync(path, "utf8") };
    case "qsim":
    case "qulacs":
    case "aer":
      if ("qasm" in common) return common;
      return { ...common, qasm: String(ketvm(["trace", path, "--entry", entry, "--format", "qasm"], settings)) };
    case "qiskit":
    case "stim":
    case "clifft":
    case "lightning":
      return common;
  }
}

export function runPeer(
  peer: Peer,
  instances: readonly PeerInstance[],
  settings: Settings,
  { only, enough = settings.limit, race = false }: TrialOptions = {},
): Trial[] {
  const { threads, limit, python } = settings;
  const described = instances.map((instance) => describe(peer, instance, settings));
  const request = { peer, threads, settings: only, limit, enough, race, instances: described };
  const env = { ...process.env };
  for (const name of ["OMP_NUM_THREADS", "QULACS_NUM_THREADS", "RAYON_NUM_THREADS"]) env[name] = String(threads);
  // Where these are set they hold OpenBLAS to an older processor's kernels.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const [command, ...args] =
    peer === "qsharp-lang" ? [process.execPath, childPath(peer)] : [python, "-B", benchPath("peers")];
  const input = JSON.stringify(request);
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    input,
    encoding: "utf8",
    env,
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`${peer} failed: ${error?.message ?? stderr.trim().split("\n").at(-1)}`);
  const lines = stdout.trim().split("\n");
  return lines.map((line) => JSON.parse(line) as Trial);
}

/** The quickest last run among the trials that finished. */
export function fastest(peer: Peer, trials: readonly Trial[]): ChosenRun {
  const usable = trials.filter(({ error }) => error === undefined);
  if (usable.length === 0) {
    const reasons = trials.map(({ setting, error }) => `${setting}: ${error}`);
    throw new Error(`${peer} has no usable setting (${reasons.join("; ")})`);
  }
  const lastRuns = usable.map(({ setting, runs }) => ({ setting, ...runs[runs.length - 1] }));
  return lastRuns.reduce((best, next) => (next.seconds < best.seconds ? next : best));
}

/** One run with one setting. A run that passes the limit counts as taking that long. */
export function runOnce(peer: Peer, instance: PeerInstance, setting: string, settings: Settings): ChosenRun {
  const [{ runs, error, timedOut }] = runPeer(peer, [instance], settings, { only: [setting] });
  if (timedOut) return { setting, seconds: settings.limit, atLeast: true };
  if (error !== undefined) throw new Error(`${peer} failed: ${error}`);
  return { setting, ...runs[0] };
}

/** Times about two seconds' worth of shots, judged by a trial of `trialShots`, and scales the time to them all. */
export function runScaled(
  peer: Peer,
  instance: PeerInstance,
  trial: ChosenRun,
  trialShots: number,
  settings: Settings,
): ChosenRun {
  const wanted = instance.shots ?? 1;
  const shots = Math.min(wanted, Math.max(trialShots, Math.round((2 * trialShots) / trial.seconds)));
  const run = runOnce(peer, { ...instance, shots }, trial.setting, settings);
  if (shots === wanted) return run;
  const setting = `${run.setting}; scaled from ${withCommas(shots)} shots`;
  return { ...run, setting, seconds: (run.seconds * wanted) / shots };
}

/** `runScaled` with the setting that is fastest on `trialShots` of the same instance. */
export function runAtBestRate(
  peer: Peer,
  instance: PeerInstance,
  trialShots: number,
  settings: Settings,
  only?: readonly string[],
): ChosenRun {
  const shots = Math.min(trialShots, instance.shots ?? 1);
  const trial = fastest(peer, runPeer(peer, [{ ...instance, shots }], settings, { only, race: true }));
  return runScaled(peer, instance, trial, shots, settings);
}

export function comparisonWith(peer: Peer, { setting, seconds, atLeast }: ChosenRun, target?: Target): Comparison {
  return { against: peerTitles[peer], setting, seconds, atLeast, target };
}

/** Stim has two ways to sample: into arrays, whose counts can be compared, and into a file, which is faster. */
export interface StimRuns {
  readonly arrays: ChosenRun;
  readonly file: ChosenRun;
}

export function runStim(instance: PeerInstance, trialShots: number, settings: Settings): StimRuns {
  const batches = [256, 1024, 4096, 16_384, 65_536].map((size) => `batches of ${withCommas(size)}`);
  const alone = { ...settings, threads: 1 };
  return {
    arrays: runAtBestRate("stim", instance, trialShots, alone, batches),
    file: runAtBestRate("stim", instance, trialShots, alone, ["sample_write"]),
  };
}

export function comparisonsWithStim({ arrays, file }: StimRuns, target: Target): Comparison[] {
  return [comparisonWith("stim", arrays, target), comparisonWith("stim", file)];
}
