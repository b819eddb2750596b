import { runShots } from "../../vm";
import type { Failure } from "../../vm/run-types";
import type { Sampling } from "../../vm/sampling/record";
import { DetectorCheck, type Layout, Survey } from "../../vm/sampling/reference";
import { SampleTable } from "../../vm/sampling/table";
import { type Batch, type BatchReport, type Collector, runBatch, type ShotRange } from "../run/batch-task";
import { type Control, settingsOf } from "../run/control";
import type { Job } from "../run/job";

/** A loop may wait for ever for an outcome that the reference shot never takes. */
const mostReferenceMeasurements = 2 ** 24;
/** A detector of a Clifford circuit that is not certain is a fair coin, so the fewest already leave no doubt. */
const leastChecks = 64;
const mostChecks = 4096;

/** With neither, the run was stopped. */
export interface Surveyed {
  readonly layout?: Layout;
  readonly problem?: { readonly shot: string; readonly failure: Failure };
}

export interface SampledBatch extends BatchReport {
  /** Of the shots that are done, but for one that failed. */
  readonly bits: Uint8Array;
  /** That of the last shot. */
  readonly failure?: Failure;
}

/** Finds what a row holds, and checks that the detectors are deterministic. */
function survey(
  job: Job,
  { seed, shots, detectors }: ShotRange & { readonly detectors: boolean },
  control: Control,
): Surveyed {
  const first = new Survey(detectors ? "reference" : "noisy", detectors);
  const isEndless = (): boolean => detectors && first.measurements > mostReferenceMeasurements;
  const run = (sampling: Sampling, ownSeed: number, count: number): Failure | "stopped" | undefined => {
    const groups = runShots(job.bytecode, {
      ...settingsOf(job, control),
      ...{ seed: ownSeed, firstShot: 0, shots: count, keepOutput: "none", sampling },
      shouldStop: () => control.shouldStop() || isEndless(),
    });
    let finished = 0;
    for (const group of groups) {
      if (group && "failure" in group.outcome) return group.outcome.failure;
      finished += group?.shots.length ?? 0;
    }
    return finished === count ? undefined : "stopped";
  };

  // The reference is the same for every seed.
  let failure = run(first, detectors ? 0 : seed, 1);
  if (isEndless()) {
    const message = `it has not ended after ${mostReferenceMeasurements} measurements: a loop may be waiting for One`;
    failure = { code: "NoReference", message, stack: [] };
  }
  const reference = "The reference shot, which has no noise and takes the likelier outcome of each measurement,";
  if (failure) return failure === "stopped" ? {} : { problem: { shot: detectors ? reference : "Shot 0", failure } };
  const { layout } = first;
  if (layout.detectors > 0)
    failure = run(new DetectorCheck(layout), 0, Math.min(mostChecks, Math.max(leastChecks, shots)));
  if (failure) return failure === "stopped" ? {} : { problem: { shot: "A shot with no noise", failure } };
  return { layout };
}

function sample(
  job: Job,
  batch: Batch & { readonly layout: Layout; readonly detectors: boolean },
  control: Control,
): SampledBatch {
  const table = new SampleTable(batch.layout, batch.detectors, batch.firstShot, batch.shots);
  let failed: { readonly offset: number; readonly failure: Failure } | undefined;
  const collector: Collector = {
    add({ shots, outcome }) {
      if (!("failure" in outcome)) return true;
      const offset = shots.reduce((a, b) => Math.min(a, b));
      if (offset < (failed?.offset ?? Infinity)) failed = { offset, failure: outcome.failure };
      return true;
    },
    keep: () => failed && failed.offset + 1,
  };
  const report = runBatch(job, batch, control, collector, { keepOutput: "none", sampling: table, onOutput: undefined });
  const failure = failed?.offset === report.done - 1 ? failed.failure : undefined;
  return { ...report, failure, bits: table.rows(report.done - Number(failure !== undefined), job.engine) };
}

export const sampleTasks = { survey, sample };
