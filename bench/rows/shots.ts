// Many shots of a program, and sweeps of many points.
import { requireAgreement, sameDistribution, totalOf } from "../agreement";
import { labelOf, runArguments, sized, withCommas, workloadPath } from "../instances";
import { comparisonWith, fastest, runOnce, runPeer } from "../peers";
import { timeKetvm } from "../processes";
import { measureProgram, type Program } from "../programs";
import type { Comparison, Counts, Group, Outcome, Settings } from "../types";

const layers: Program = {
  workload: "layers",
  args: [24, 20],
  shots: 10_000,
  tune: [18, 20],
  quick: { args: [12, 6] },
  check: { args: [4, 3], shots: 2000 },
  measuredAtEnd: true,
  peers: ["aer"],
};

const teleport: Program = {
  workload: "teleport",
  args: [10],
  shots: 500_000,
  check: { args: [3], shots: 2000 },
  peers: ["qsharp-lang", "qdk", "aer"],
  targets: { "qsharp-lang": { kind: "speed", times: 15 } },
};

const memory: Program = {
  workload: "memory",
  args: [7, 7, 0.001],
  shots: 500_000,
  check: { args: [3, 2, 0.05], shots: 8000 },
  peers: ["qsharp-lang", "qdk", "aer"],
  targets: { "qsharp-lang": { kind: "speed", times: 100 } },
};

/** What a million shots add to the cost of building a state that is measured at its end. */
async function measureFinalMeasurements(settings: Settings): Promise<Outcome> {
  const qaoa = { workload: "qaoa", args: [20, 4, "0.0"], shots: 1e6, flags: ["--max-memory", "2G"] };
  const instance = sized({ ...qaoa, quick: { args: [10, 2, "0.0"] } }, settings);
  const ours = await timeKetvm(runArguments(instance, 1), settings, { weigh: true });
  const few = await timeKetvm(runArguments({ ...instance, shots: 100 }, 1), { ...settings, against: undefined });
  const comparisons: Comparison[] = [
    { against: "ketvm, 100 shots", seconds: few.seconds, target: { kind: "time", times: 2, goal: 1.2 } },
  ];
  return { measurements: [{ label: labelOf(instance, "one thread"), ours, comparisons, memoryBound: 2 ** 31 }] };
}

const sweepShots = 1000;

function sweepLabel(points: number): string {
  return `${withCommas(points)} points of ising \`Main(3, 4, 5, field)\`, ${withCommas(sweepShots)} shots each`;
}

function sweepArguments(points: number, threads: number): string[] {
  const fixed = ["rows=3", "columns=4", "steps=5"].flatMap((argument) => ["--arg", argument]);
  const grid = ["--grid", `field=${2 / points}..${2 / points}..2.0`];
  const options = ["--shots", sweepShots, "--seed", 1, "--threads", threads, "--format", "json"].map(String);
  return ["sweep", workloadPath("ising"), ...fixed, ...grid, ...options];
}

/** Aer binds the field as a parameter of one circuit. */
function sweepWithAer(stdout: Buffer, settings: Settings): Comparison {
  const { rows } = JSON.parse(String(stdout)) as { rows: { args: { field: number }; counts: Counts }[] };
  const scales = rows.map(({ args }) => args.field);
  const instance = { workload: "ising", args: [3, 4, 5, "1.0"], shots: sweepShots };
  const { setting } = fastest(
    "aer",
    runPeer("aer", [{ ...instance, extra: { scales: scales.slice(-100) } }], settings),
  );
  const theirs = runOnce("aer", { ...instance, extra: { scales } }, setting, settings);
  const agree = rows.every(({ counts }, point) => {
    const other = theirs.pointCounts?.[point] ?? {};
    return totalOf(other) === sweepShots && sameDistribution(counts, other);
  });
  requireAgreement(agree, "aer", "the counts");
  return comparisonWith("aer", theirs, { kind: "time", times: 1 });
}

async function measureSweep(settings: Settings): Promise<Outcome> {
  const points = settings.quick ? 40 : 1000;
  const ours = await timeKetvm(sweepArguments(points, settings.threads), settings);
  const comparisons = settings.peers.includes("aer") ? [sweepWithAer(ours.stdout, settings)] : [];
  return { measurements: [{ label: sweepLabel(points), ours, comparisons }] };
}

async function measureLongSweep(settings: Settings): Promise<Outcome> {
  const points = settings.quick ? 100 : 10_000;
  const ours = await timeKetvm(sweepArguments(points, 2), settings);
  const { seconds } = await timeKetvm(sweepArguments(points, 1), { ...settings, against: undefined });
  const comparisons = [{ against: "ketvm, one thread", seconds }];
  return { measurements: [{ label: `${sweepLabel(points)}, two threads`, ours, comparisons }] };
}

export const shots: Group = {
  name: "shots",
  title: "Shots and sweeps",
  rows: [
    { name: "layers-shots", measure: (settings) => measureProgram(layers, settings) },
    { name: "qaoa", measure: measureFinalMeasurements },
    { name: "teleport", measure: (settings) => measureProgram(teleport, settings) },
    { name: "memory", measure: (settings) => measureProgram(memory, settings) },
    { name: "sweep", measure: measureSweep },
    { name: "long-sweep", measure: measureLongSweep },
  ],
};
