// Runs one batch of shots. Shots finish in no particular order, and rare outcomes tend to finish first, so the shots that
// are done at some moment are no fair sample. A batch therefore keeps results only when those that are done are exactly
// its first N. Whatever ends it early, it reports the last such N.
import { runShots } from "../../vm";
import type { ShotGroup, ShotSettings } from "../../vm/run-types";
import { type Control, settingsOf } from "./control";
import type { Job } from "./job";
import { Pace } from "./pace";

export interface ShotRange {
  readonly seed: number;
  readonly firstShot: number;
  readonly shots: number;
  /** The range ends with the shot that brings its errors to this many. */
  readonly maxErrors?: number;
}

export interface Batch extends ShotRange {
  /** For a first batch, whose cost is unknown: it ends early if it is slow, or better shared among this many threads. */
  readonly probesFor?: number;
  /** It begins its range, so its first value is wanted. */
  readonly isFirst?: boolean;
  /** The same for all the batches of a range. */
  readonly runKey?: string;
}

export interface BatchReport {
  /** It holds the results of this many shots, from its first on. */
  readonly done: number;
  readonly milliseconds: number;
  /** The state is large enough to keep all threads busy by itself. */
  readonly large: boolean;
  /** Why the batch gave up: it is better run in parts, or its results outgrew their room. */
  readonly abandoned?: "slow" | "full";
  /** A batch with fewer shots would hardly be quicker. */
  readonly leastShots: number;
  readonly outOfMemory: boolean;
}

/** What a task makes of a batch's shots. */
export interface Collector {
  /** False if there is no room for more. */
  add(group: ShotGroup): boolean;
  /** The groups so far are the first shots, this many, and are to be kept. Gives fewer if the batch ends before that. */
  keep(shots: number): number | undefined;
  /** Among the shots that are kept. */
  readonly errors?: number;
}

export function runBatch(
  job: Job,
  { seed, firstShot, shots, probesFor, runKey }: Batch,
  control: Control,
  collector: Collector,
  own: Pick<ShotSettings, "keepOutput"> & Partial<ShotSettings>,
): BatchReport {
  const pace = new Pace(shots, probesFor, (done) => control.onProgress?.(done, collector.errors));
  const beforeLongWork = (work: number): void => {
    pace.noteLongWork();
    control.beforeLongWork?.(work);
  };
  const groups = runShots(job.bytecode, {
    ...settingsOf(job, control, beforeLongWork),
    ...{ seed, firstShot, shots, runKey, onOutput: control.onOutput },
    shouldStop: () => control.shouldStop() || pace.isTooSlow(),
    onSpread: (least) => pace.noteSpread(least),
    onGather: () => pace.noteGathered(),
    ...own,
  });
  let [finished, done, outOfMemory] = [0, 0, false];
  for (const group of groups) {
    if (!group) continue;
    const hasRoom = collector.add(group);
    outOfMemory ||= "failure" in group.outcome && group.outcome.failure.code === "OutOfMemory";
    pace.noteFinished((finished += group.count));
    if (group.prefix !== undefined) {
      const last = collector.keep(group.prefix);
      done = last ?? group.prefix;
      if (last !== undefined || !pace.goesOnAfter(done)) break;
    }
    if (!hasRoom && done < shots) {
      pace.abandoned = "full";
      break;
    }
  }
  return { ...pace.report(), done, outOfMemory };
}
