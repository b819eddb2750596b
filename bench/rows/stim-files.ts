// Stim files on one thread: the codes that Stim generates, and the error-correction circuits of clifft-bench.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { requireSameMean } from "../agreement";
import { withCommas } from "../instances";
import { comparisonsWithStim, comparisonWith, runAtBestRate, runStim } from "../peers";
import { ketvm, timeKetvm } from "../processes";
import type { Comparison, Group, Measurement, Outcome, Settings } from "../types";
import { weightsOf } from "./noise";

/** Stim samples detectors, and Clifft measurements. The peer is left out if there is no interpreter. */
async function measureFile(
  label: string,
  path: string,
  shots: number,
  peer: "stim" | "clifft",
  settings: Settings,
): Promise<Measurement> {
  const command = (count: number): string[] => [
    ...["sample", path, "--shots", String(count), "--seed", "1", "--threads", "1", "--format", "b8"],
    ...(peer === "stim" ? ["--detectors"] : []),
  ];
  const ours = await timeKetvm(command(shots), settings, { weigh: true, discard: true });
  const comparisons: Comparison[] = [];
  if (settings.python) {
    const instance = { workload: label, args: [], shots, extra: { circuit: readFileSync(path, "utf8") } };
    const few = Math.min(65_536, Math.ceil(shots / 8));
    const weights = weightsOf(ketvm(command(few), settings), few);
    if (peer === "stim") {
      const theirs = runStim(instance, few, settings);
      requireSameMean(weights, theirs.arrays.counts ?? {}, peer);
      comparisons.push(...comparisonsWithStim(theirs, { kind: "speed", times: 1 }));
    } else {
      const theirs = runAtBestRate(peer, instance, few, { ...settings, threads: 1 });
      requireSameMean(weights, theirs.counts ?? {}, peer);
      comparisons.push(comparisonWith(peer, theirs, { kind: "speed", times: 0.25, goal: 1 }));
    }
  }
  return { label: `${label}, ${withCommas(shots)} shots`, ours, comparisons };
}

const generatedCodes = [
  { task: "repetition_code:memory", distance: 25, shots: 4e6 },
  { task: "surface_code:rotated_memory_z", distance: 5, shots: 1e7 },
  { task: "surface_code:rotated_memory_x", distance: 11, shots: 1e6 },
  { task: "surface_code:unrotated_memory_z", distance: 7, shots: 2e6 },
  { task: "color_code:memory_xyz", distance: 9, shots: 4e6 },
];

const generator = `import stim, sys
sites = "after_clifford_depolarization after_reset_flip_probability before_measure_flip_probability before_round_data_depolarization"
size = int(sys.argv[2])
print(stim.Circuit.generated(sys.argv[1], distance=size, rounds=size, **dict.fromkeys(sites.split(), 0.001)))`;

async function measureGenerated(settings: Settings): Promise<Outcome> {
  if (!settings.peers.includes("stim"))
    return { problem: "Stim generates these circuits, so they need the Python peers." };
  const folder = mkdtempSync(join(tmpdir(), "ketvm-bench-"));
  const path = join(folder, "code.stim");
  const measurements: Measurement[] = [];
  try {
    for (const { task, ...full } of generatedCodes) {
      const { distance, shots } = settings.quick ? { distance: 3, shots: 20_000 } : full;
      writeFileSync(path, execFileSync(settings.python, ["-c", generator, task, String(distance)]));
      measurements.push(await measureFile(`\`${task}\`, distance ${distance}`, path, shots, "stim", settings));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return { measurements };
}

/** With the shots that take Clifft a few seconds. */
const clifftCircuits = {
  "msc_d3_inject_cultivate_p1e-3": 5e6,
  "msc_d5_inject_cultivate_p1e-3": 1e5,
  distillation: 4e6,
  coherent_d3_r1: 1e7,
  coherent_d3_r3: 2e6,
  coherent_d5_r1: 2e5,
  coherent_d5_r5: 2000,
  "pure_surface_d7_r7_p1e-3": 2e6,
};

async function measureClifft(settings: Settings): Promise<Outcome> {
  if (settings.clifft === undefined)
    return { problem: "These circuits are not part of ketvm: give their folder with --clifft." };
  const { circuits, python } = settings.clifft;
  const measurements: Measurement[] = [];
  for (const [name, full] of Object.entries(clifftCircuits)) {
    const shots = settings.quick ? Math.max(80, full / 500) : full;
    measurements.push(
      await measureFile(`\`${name}\``, join(circuits, `${name}.stim`), shots, "clifft", { ...settings, python }),
    );
  }
  return { measurements };
}

export const stimFiles: Group = {
  name: "stim-files",
  title: "Stim files",
  rows: [
    { name: "generated-codes", measure: measureGenerated },
    { name: "clifft-bench", measure: measureClifft },
  ],
};
