// Noisy shots of error-correcting codes, on one thread and within 2 GiB.
import { isDeepStrictEqual } from "node:util";
import { requireAgreement, requireSameMean } from "../agreement";
import { type Instance, labelOf, runArguments, sized, withCommas } from "../instances";
import { comparisonsWithStim, comparisonWith, runAtBestRate, runStim, type StimRuns } from "../peers";
import { countsOf, timeKetvm, type TimedRun } from "../processes";
import type { Comparison, Group, Outcome, Settings, Target } from "../types";

const p = 0.001;
const flags = ["--max-memory", "2G"];
const memoryBound = 2 ** 31;

interface Surface {
  readonly workload: string;
  readonly distance: number;
  readonly shots: number;
}

function surfaceInstance({ workload, distance, shots }: Surface, settings: Settings): Instance {
  const d = settings.quick ? 3 : distance;
  if (workload !== "surface-classic") return sized({ workload, args: [d, d, p], shots, flags }, settings);
  return sized({ workload, args: [d, d], shots, flags: [...flags, "--noise", `${p / 3},${p / 3},${p / 3}`] }, settings);
}

/** Phrasings that have the same circuit share one run of Stim. */
const stimRuns = new Map<string, StimRuns>();

function sampleWithStim({ workload, args, shots }: Instance, settings: Settings): StimRuns {
  const distance = Number(args[0]);
  const circuit = workload === "surface-measure" ? workload : "surface";
  const instance = { workload: circuit, args: [distance, distance, p], shots };
  const key = JSON.stringify(instance);
  // A shot's cost grows as the cube of the distance, so each batch size is tried for about the same time.
  const trialShots = Math.round(1e8 / distance ** 3);
  const run = stimRuns.get(key) ?? runStim(instance, trialShots, settings);
  stimRuns.set(key, run);
  return run;
}

async function measureSurface(surface: Surface, target: Target, settings: Settings): Promise<Outcome> {
  const instance = surfaceInstance(surface, settings);
  const ours = await timeKetvm(runArguments(instance, 1), settings, { weigh: true });
  const comparisons: Comparison[] = [];
  if (settings.peers.includes("stim")) {
    const theirs = sampleWithStim(instance, settings);
    requireSameMean(countsOf(ours.stdout), theirs.arrays.counts ?? {}, "stim");
    comparisons.push(...comparisonsWithStim(theirs, target));
  }
  return { measurements: [{ label: labelOf(instance), ours, comparisons, memoryBound }] };
}

/** Stim cannot express this program. The QDK's stabilizer simulator runs it, T gates included. */
async function measureSteane(settings: Settings): Promise<Outcome> {
  const quick = { args: [2, 1, 0.01], shots: 100 };
  const instance = sized({ workload: "steane", args: [8, 4, p], shots: 200_000, flags, quick }, settings);
  const ours = await timeKetvm(runArguments(instance, 1), settings, { weigh: true });
  const comparisons: Comparison[] = [];
  if (settings.peers.includes("qdk")) {
    const theirs = runAtBestRate("qdk", instance, 20, { ...settings, threads: 1 }, ["stabilizer"]);
    requireSameMean(countsOf(ours.stdout), theirs.counts ?? {}, "qdk");
    comparisons.push(comparisonWith("qdk", theirs, { kind: "speed", times: 1000, goal: 10_000 }));
  }
  return { measurements: [{ label: labelOf(instance), ours, comparisons, memoryBound }] };
}

/** Raises the shots until one thread takes ten seconds, and then runs them on two. */
async function measureTwoThreads(settings: Settings): Promise<Outcome> {
  const wanted = settings.quick ? 0.5 : 10;
  const time = (instance: Instance, threads: number, against?: string): Promise<TimedRun> =>
    timeKetvm(runArguments(instance, threads), { ...settings, against }, { weigh: true, once: true });
  const probe = surfaceInstance({ workload: "surface", distance: 11, shots: 100_000 }, settings);
  let shots = probe.shots ?? 1;
  let one = await time(probe, 1);
  while (one.seconds < wanted) {
    // Start-up distorts a short run, so that one only sizes a longer probe.
    const aim = one.seconds < wanted / 10 ? wanted / 4 : 1.25 * wanted;
    shots = Number(((shots * aim) / one.seconds).toPrecision(2));
    one = await time({ ...probe, shots }, 1);
  }
  const ours = await time({ ...probe, shots }, 2, settings.against);
  requireAgreement(isDeepStrictEqual(countsOf(ours.stdout), countsOf(one.stdout)), "one thread", "the counts");
  const comparisons: Comparison[] = [
    { against: "ketvm, one thread", seconds: one.seconds, target: { kind: "speed", times: 1.7, goal: 1.9 } },
  ];
  return { measurements: [{ label: labelOf({ ...probe, shots }, "two threads"), ours, comparisons, memoryBound }] };
}

/** Ten times the shots may add only what the garbage collector's timing does: a tenth and 20 MB. */
async function measureMemoryGrowth(settings: Settings): Promise<Outcome> {
  const few = surfaceInstance({ workload: "surface", distance: 5, shots: 2e6 }, settings);
  const many = { ...few, shots: 10 * (few.shots ?? 1) };
  const first = await timeKetvm(runArguments(few, 1), settings, { weigh: true, once: true });
  const second = await timeKetvm(runArguments(many, 1), settings, { weigh: true, once: true });
  const label = labelOf(many, `memory as for ${withCommas(few.shots ?? 1)}`);
  return {
    measurements: [
      { label: labelOf(few), ours: first, comparisons: [], memoryBound },
      { label, ours: second, comparisons: [], memoryBound: 1.1 * (first.peak ?? 0) + 20e6 },
    ],
  };
}

const sizes: readonly Surface[] = [
  { workload: "surface", distance: 5, shots: 1e7 },
  { workload: "surface", distance: 11, shots: 1e6 },
  { workload: "surface", distance: 25, shots: 1e5 },
];

const phrasings: readonly Surface[] = ["mapped", "structs", "events", "fired", "classic", "measure"].map((name) => ({
  workload: `surface-${name}`,
  distance: 11,
  shots: 300_000,
}));

export const codes: Group = {
  name: "codes",
  title: "Error-correcting codes",
  rows: [
    ...sizes.map((surface) => ({
      name: `surface-${surface.distance}`,
      measure: (settings: Settings) => measureSurface(surface, { kind: "speed", times: 1, goal: 3 }, settings),
    })),
    { name: "steane", measure: measureSteane },
    { name: "two-threads", measure: measureTwoThreads },
    { name: "memory-growth", measure: measureMemoryGrowth },
  ],
};

export const codePhrasings: Group = {
  name: "phrasings",
  title: "The surface code, phrased otherwise",
  rows: phrasings.map((surface) => ({
    name: surface.workload,
    measure: (settings: Settings) => measureSurface(surface, { kind: "speed", times: 0.3, goal: 1 }, settings),
  })),
};
