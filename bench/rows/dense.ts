// One shot of a large dense state in both precisions, beside the state-vector simulators.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { fidelity, requireAgreement } from "../agreement";
import { type Arguments, type Instance, labelOf, runArguments, type Sized, sized, workloadPath } from "../instances";
import { type ChosenRun, comparisonWith, fastest, runOnce, runPeer } from "../peers";
import { ketvm, timeKetvm } from "../processes";
import type { Amplitudes, Group, Measurement, Outcome, Peer, Settings } from "../types";

const precisions = ["double", "single"] as const;
type Precision = (typeof precisions)[number];

interface Circuit extends Sized {
  /** Smaller arguments, on which a slow peer's setting is chosen. */
  readonly tune: Arguments;
  /** The most that ketvm may take, as a multiple of qsim's time. */
  readonly ofQsim: Readonly<Record<Precision, number>>;
}

/** 1.1 state vectors and 150 MB. */
function memoryBound(qubits: number, precision: Precision): number {
  return 1.1 * 2 ** qubits * (precision === "double" ? 16 : 8) + 150e6;
}

/** A slice of the state that a workload is about to measure. All but ten qubits are measured first, to keep it small. */
function sliceOfState(instance: Instance, settings: Settings): Amplitudes {
  const probe = "for q in qs[10...] { let _ = M(q); } Std.Diagnostics.DumpMachine();";
  const source = readFileSync(workloadPath(instance.workload), "utf8");
  const folder = mkdtempSync(join(tmpdir(), "ketvm-bench-"));
  try {
    const path = join(folder, "probe.qs");
    writeFileSync(path, source.replace(/MeasureInteger\(qs\)|mutable flipped/, `${probe} $&`));
    const printed = ketvm(runArguments(instance, settings.threads, path), settings);
    return (JSON.parse(String(printed)) as { output: { state: Amplitudes }[] }).output[0].state;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function requireSameState(slice: Amplitudes, precision: Precision, peer: Peer, { amplitudes }: ChosenRun): void {
  const tolerance = peer === "qsim" || precision === "single" ? 1e-6 : 1e-12;
  requireAgreement(amplitudes !== undefined && 1 - fidelity(slice, amplitudes) < tolerance, peer, "the state");
}

type Slices = Readonly<Record<Precision, Amplitudes>>;

function runChecked(peer: Peer, full: Instance, tune: Instance, slices: Slices, settings: Settings): ChosenRun {
  // qsim is quick enough to try every fusion size on the instance itself, and its best one twice.
  const trial = fastest(peer, runPeer(peer, [peer === "qsim" ? full : tune], settings, { race: true }));
  const labels = Object.values(slices).flatMap((slice) => Object.keys(slice));
  const run = runOnce(peer, { ...full, extra: { labels } }, trial.setting, settings);
  if (run.atLeast) {
    // A run that was cut short has no state to show, so the smaller instance stands in.
    const slice = sliceOfState(tune, settings);
    const smaller = runOnce(peer, { ...tune, extra: { labels: Object.keys(slice) } }, trial.setting, settings);
    requireSameState(slice, "double", peer, smaller);
  } else {
    for (const precision of precisions) requireSameState(slices[precision], precision, peer, run);
  }
  return peer === "qsim" ? { ...run, seconds: Math.min(run.seconds, trial.seconds) } : run;
}

async function measureCircuit(circuit: Circuit, settings: Settings): Promise<Outcome> {
  const full = sized(circuit, settings);
  const tune = settings.quick ? full : { ...full, args: circuit.tune };
  const at = (precision: Precision): Instance => ({ ...full, flags: ["--precision", precision] });
  const slices = { double: sliceOfState(at("double"), settings), single: sliceOfState(at("single"), settings) };
  const qubits = Object.keys(slices.double)[0].length;
  const wanted: Peer[] = settings.brief ? ["qsim"] : ["qsim", "qulacs", "aer"];
  const runs = wanted
    .filter((peer) => settings.peers.includes(peer))
    .map((peer) => ({ peer, run: runChecked(peer, full, tune, slices, settings) }));

  const measurements: Measurement[] = [];
  for (const precision of precisions) {
    const ours = await timeKetvm(runArguments(at(precision), settings.threads), settings, { weigh: true });
    const comparisons = runs.flatMap(({ peer, run }) => {
      if (peer === "qsim") return comparisonWith(peer, run, { kind: "time", times: circuit.ofQsim[precision] });
      return precision === "double" ? comparisonWith(peer, run, { kind: "speed", times: 3 }) : [];
    });
    const label = labelOf(full, precision);
    measurements.push({ label, ours, comparisons, memoryBound: memoryBound(qubits, precision) });
  }
  return { measurements };
}

// ketvm measures the first qubits of layers.qs before the last have joined, so it never holds that whole vector.
// This circuit leaves it no such way out.
async function measureLargest(settings: Settings): Promise<Outcome> {
  const qubits = settings.quick ? 22 : 30;
  if (totalmem() < 1.25 * 16 * 2 ** qubits) return { problem: "this machine has too little memory" };
  const instance = { workload: "fourier", args: [qubits] };
  const ours = await timeKetvm(runArguments(instance, settings.threads), settings, { weigh: true, once: true });
  const label = labelOf(instance, "double");
  return { measurements: [{ label, ours, comparisons: [], memoryBound: memoryBound(qubits, "double") }] };
}

const onNeighbours = { double: 1, single: 0.55 };

const circuits: readonly Circuit[] = [
  { workload: "layers", args: [26, 20], tune: [22, 20], quick: { args: [14, 6] }, ofQsim: onNeighbours },
  { workload: "fourier", args: [26], tune: [22], quick: { args: [14] }, ofQsim: onNeighbours },
  {
    workload: "ising",
    args: [5, 5, 10, "1.0"],
    tune: [3, 7, 10, "1.0"],
    quick: { args: [3, 4, 5, "1.0"] },
    ofQsim: onNeighbours,
  },
  {
    workload: "pairs",
    args: [26, 16],
    tune: [22, 16],
    quick: { args: [14, 6] },
    ofQsim: { double: 1.25, single: 0.7 },
  },
];

export const dense: Group = {
  name: "dense",
  title: "Large dense states",
  rows: [
    ...circuits.map((circuit) => ({
      name: circuit.workload,
      measure: (settings: Settings) => measureCircuit(circuit, settings),
    })),
    { name: "30-qubits", slow: true, measure: measureLargest },
  ],
};
