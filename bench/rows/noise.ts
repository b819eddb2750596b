// Detectors and noise models, on one thread.
import { readFileSync } from "node:fs";
import { requireSameMean } from "../agreement";
import { benchPath, entryOf, type Instance, labelOf, runArguments, sized, workloadPath } from "../instances";
import { comparisonsWithStim, comparisonWith, runAtBestRate, runOnce, runStim } from "../peers";
import { countsOf, ketvm, timeKetvm } from "../processes";
import type { Comparison, Counts, Group, Outcome, Settings } from "../types";

function sampleArguments({ workload, args, shots }: Instance): string[] {
  const options = ["--shots", shots, "--seed", 1, "--threads", 1, "--detectors", "--format", "b8"].map(String);
  return ["sample", workloadPath(workload), "--entry", entryOf(args), ...options];
}

/** How many shots have each number of set bits. */
export function weightsOf(packed: Buffer, shots: number): Counts {
  const width = packed.length / shots;
  const counts: Record<string, number> = {};
  for (let shot = 0; shot < shots; shot++) {
    let weight = 0;
    for (let byte of packed.subarray(shot * width, (shot + 1) * width)) {
      for (; byte !== 0; byte &= byte - 1) weight++;
    }
    counts[weight] = (counts[weight] ?? 0) + 1;
  }
  return counts;
}

/** Stim samples the circuit that ketvm exports. */
async function measureDetectors(settings: Settings): Promise<Outcome> {
  const quick = { args: [3, 3, 0.01] };
  const instance = sized({ workload: "detectors", args: [11, 11, 0.001], shots: 1e6, quick }, settings);
  const ours = await timeKetvm(sampleArguments(instance), settings, { weigh: true, discard: true });
  const comparisons: Comparison[] = [];
  if (settings.peers.includes("stim")) {
    const trace = ["trace", workloadPath(instance.workload), "--entry", entryOf(instance.args), "--format", "stim"];
    const extra = { circuit: String(ketvm(trace, settings)) };
    const theirs = runStim({ ...instance, extra }, 65_536, settings);
    const shots = Math.min(instance.shots ?? 1, 50_000);
    const weights = weightsOf(ketvm(sampleArguments({ ...instance, shots }), settings), shots);
    requireSameMean(weights, theirs.arrays.counts ?? {}, "stim");
    comparisons.push(...comparisonsWithStim(theirs, { kind: "speed", times: 1 }));
  }
  return { measurements: [{ label: labelOf(instance, "`sample --detectors --format b8`"), ours, comparisons }] };
}

/** A density matrix takes 16 * 4^n bytes: 17 MB for 10 qubits, and 69 GB for 16. */
const mostQubitsInDensityMatrix = 13;

async function measureRelaxation(qubits: number, settings: Settings): Promise<Outcome> {
  const path = benchPath("workloads/relaxation.json");
  const qaoa = { workload: "qaoa", args: [qubits, 4, "0.0"], shots: 10_000, flags: ["--noise-model", path] };
  const instance = sized({ ...qaoa, quick: { args: [6, 2, "0.0"] } }, settings);
  const ours = await timeKetvm(runArguments(instance, 1), settings, { weigh: true });
  const comparisons: Comparison[] = [];
  if (settings.peers.includes("aer")) {
    const noisy = { ...instance, extra: { model: JSON.parse(readFileSync(path, "utf8")) as unknown } };
    const alone = { ...settings, threads: 1 };
    const trialShots = qubits > mostQubitsInDensityMatrix ? 10 : 200;
    const vector = runAtBestRate("aer", noisy, trialShots, alone, ["state vector", "state vector, no fusion"]);
    requireSameMean(countsOf(ours.stdout), vector.counts ?? {}, "aer");
    comparisons.push(comparisonWith("aer", vector, { kind: "speed", times: 10 }));
    if (qubits <= mostQubitsInDensityMatrix) {
      // Its time hardly depends on the shots, so it is not scaled.
      const matrix = runOnce("aer", noisy, "density matrix", alone);
      requireSameMean(countsOf(ours.stdout), matrix.counts ?? {}, "aer");
      comparisons.push(comparisonWith("aer", matrix));
    }
  }
  return { measurements: [{ label: labelOf(instance, "relaxation and readout error"), ours, comparisons }] };
}

/** pauli.json puts the errors of this `--noise` at the same sites. */
async function measureModelOverhead(settings: Settings): Promise<Outcome> {
  const surface = { workload: "surface-classic", args: [11, 11], shots: 500_000, quick: { args: [3, 3] } };
  const instance = sized(surface, settings);
  const withModel = { ...instance, flags: ["--noise-model", benchPath("workloads/pauli.json")] };
  const withFlag = { ...instance, flags: ["--noise", "0.0003,0.0003,0.0003"] };
  const ours = await timeKetvm(runArguments(withModel, 1), settings, { weigh: true });
  const plain = await timeKetvm(runArguments(withFlag, 1), { ...settings, against: undefined }, { weigh: true });
  requireSameMean(countsOf(ours.stdout), countsOf(plain.stdout), "--noise");
  const comparisons: Comparison[] = [
    { against: "ketvm, `--noise`", seconds: plain.seconds, target: { kind: "time", times: 1.1 } },
  ];
  return { measurements: [{ label: labelOf(instance, "`--noise-model`"), ours, comparisons }] };
}

export const noise: Group = {
  name: "noise",
  title: "Detectors and noise models",
  rows: [
    { name: "detectors", measure: measureDetectors },
    { name: "relaxation-10", measure: (settings) => measureRelaxation(10, settings) },
    { name: "relaxation-16", measure: (settings) => measureRelaxation(16, settings) },
    { name: "model", measure: measureModelOverhead },
  ],
};
