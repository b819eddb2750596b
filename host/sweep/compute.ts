// From points to rows.
import { probabilitiesOf, summarizeDistribution } from "../run/calls";
import { countShots } from "../run/counts";
import type { Job } from "../run/job";
import { perform, type Session } from "../run/session";
import { summarize, type Tally } from "../run/tally";
import type { Point } from "./points";
import type { AnySweepRow, SweepHeader } from "./types";

export interface Computed {
  /** Absent if a stop cut the point short. */
  readonly row?: AnySweepRow;
  readonly large: boolean;
  readonly outOfMemory: boolean;
}

/** A point with more shots has a thread's attention to itself, and its shots are counted in batches. */
const mostShotsInSeries = 100_000;
/** Long enough to hide the cost of a message, and short enough to keep rows flowing. */
const seriesMilliseconds = 50;

/** Computes the first point, and as many of the others as take no more than a moment. */
export async function compute(
  job: Job,
  { shots, options: { cutoff } }: SweepHeader,
  points: readonly Point[],
  session: Session,
): Promise<Computed[]> {
  const [first] = points;
  if (points.length === 1 || shots > mostShotsInSeries) {
    const own = { ...job, args: first.args };
    if (cutoff !== undefined) return [solved(first, await probabilitiesOf(own, cutoff, session), session)];
    return [sampled(job, first, shots, await countShots(own, { seed: first.seed, firstShot: 0, shots }, session))];
  }
  const milliseconds = seriesMilliseconds;
  if (cutoff !== undefined) {
    const runs = points.map(({ args }) => ({ args, input: { cutoff } }));
    const results = await perform("exactEach", job, { runs, milliseconds }, session);
    return results.map((result, index) => solved(points[index], summarizeDistribution(job, result), session));
  }
  const runs = points.map(({ args, seed }) => ({ args, input: { seed, firstShot: 0, shots, splitInto: 1 } }));
  const results = await perform("countEach", job, { runs, milliseconds }, session);
  return results.map((result, index) => sampled(job, points[index], shots, result));
}

const ranOutOfMemory = (failures: readonly { code: string }[]): boolean =>
  failures.some(({ code }) => code === "OutOfMemory");

function sampled(job: Job, point: Point, shots: number, { tally, large }: { tally: Tally; large: boolean }): Computed {
  const summary = summarize(tally, job.bytecode.entry.output);
  const failures = summary.failures.map(({ message, count, firstShot }) => ({ message, count, firstShot }));
  const row = tally.shots === shots ? { ...point, ...summary, failures } : undefined;
  return { row, large, outOfMemory: ranOutOfMemory(summary.failures) };
}

function solved({ point, args }: Point, result: ReturnType<typeof summarizeDistribution>, session: Session): Computed {
  const failures = result.failures.map(({ message, probability }) => ({ message, probability }));
  const row = session.stopper.reason ? undefined : { point, args, ...result, failures };
  return { row, large: false, outOfMemory: ranOutOfMemory(result.failures) };
}
