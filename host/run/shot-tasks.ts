// The tasks that count the values of a batch of shots, or list them.
import { RunError as ShotError } from "../../vm/errors";
import { formatValue } from "../../vm/format";
import type { Failure, Outcome, Output, ShotGroup } from "../../vm/run-types";
import type { JsonValue } from "../types";
import { outputBytes } from "../values/output";
import { maxValueSize, sizeOf } from "../values/size";
import { toJson } from "../values/to-json";
import { type Batch, type BatchReport, type Collector, runBatch } from "./batch-task";
import { fitsInHeap } from "./budget";
import type { Control } from "./control";
import type { Job } from "./job";
import { addFailure, addTally, addValue, canHaveErrors, emptyTally, isError, type Tally } from "./tally";

export interface CountedBatch extends BatchReport {
  readonly tally: Tally;
  /** Absent if the entry cannot have errors. */
  readonly errors?: number;
  readonly firstValue?: JsonValue;
}

export interface ListedBatch extends BatchReport {
  readonly firstShot: number;
  readonly outcomes: readonly ListedOutcome[];
  readonly indices: Int32Array;
  readonly errors?: number;
}

export type ListedOutcome = ({ value: JsonValue } | { error: string }) & { output?: readonly Output[] };

export const valueTooLarge: Failure = {
  code: "ValueTooLarge",
  message: `the returned value is too large: the limit is ${maxValueSize} items, or four times as many characters`,
  stack: [],
};

/** A value as `counts` names it. One that cannot be printed fails its shot. */
export function keyOf({ bytecode }: Job, outcome: Outcome): string | Failure {
  if ("failure" in outcome) return outcome.failure;
  if (sizeOf(outcome.value) > maxValueSize) return valueTooLarge;
  try {
    return formatValue(outcome.value, bytecode.entry.output, false, bytecode.callables);
  } catch (error) {
    if (error instanceof ShotError) return { code: error.code, message: error.message, stack: [] };
    throw error;
  }
}

/** Finds the shot with which a batch has had its errors. */
class ErrorCount {
  /** Among the shots that are kept. */
  errors = 0;
  private pending = 0;
  private offsets: Uint32Array[] = [];

  constructor(private readonly most: number | undefined) {}

  add(group: ShotGroup): void {
    this.pending += group.count;
    if (this.most !== undefined) this.offsets.push(group.shots.slice());
  }

  /** As `Collector.keep`. */
  keep(): number | undefined {
    const { most = Infinity, errors, pending, offsets } = this;
    [this.errors, this.pending, this.offsets] = [Math.min(most, errors + pending), 0, []];
    if (errors + pending < most) return undefined;
    const all = new Uint32Array(pending);
    offsets.reduce((at, shots) => (all.set(shots, at), at + shots.length), 0);
    return all.sort()[most - errors - 1] + 1;
  }
}

export function count(job: Job, batch: Batch, control: Control): CountedBatch {
  const shape = job.bytecode.entry.output;
  const errorCount = canHaveErrors(shape) ? new ErrorCount(batch.maxErrors) : undefined;
  let [tally, pending] = [emptyTally(), emptyTally()];
  /** Where errors may end the batch among them, the groups that are pending. */
  let groups: (readonly [string | Failure, Uint32Array])[] = [];
  let firstValue: JsonValue | undefined;

  const add = (key: string | Failure, shots: Uint32Array): void => {
    if (shots.length === 0) return;
    if (typeof key === "string") return addValue(pending, key, shots.length);
    const firstShot = batch.firstShot + shots.reduce((a, b) => Math.min(a, b));
    addFailure(pending, { message: key.message, count: shots.length, firstShot, code: key.code, stack: key.stack });
  };
  const collector: Collector = {
    add(group) {
      const { outcome } = group;
      const key = keyOf(job, outcome);
      if (typeof key === "string") addValue(pending, key, group.count);
      else add(key, group.shots);
      if (batch.maxErrors !== undefined) groups.push([key, group.shots.slice()]);
      if (typeof key !== "string") return fitsInHeap(tally.bytes + pending.bytes);
      if (errorCount && isError(key)) errorCount.add(group);
      if (
        batch.isFirst &&
        firstValue === undefined &&
        tally.shots === 0 &&
        "value" in outcome &&
        group.shots.includes(0)
      ) {
        firstValue = toJson(outcome.value, shape);
      }
      return fitsInHeap(tally.bytes + pending.bytes);
    },
    keep() {
      const end = errorCount?.keep();
      if (end !== undefined) {
        pending = emptyTally();
        for (const [key, shots] of groups)
          add(
            key,
            shots.filter((offset) => offset < end),
          );
      }
      if (tally.shots === 0) tally = pending;
      else addTally(tally, pending);
      [pending, groups] = [emptyTally(), []];
      return end;
    },
    get errors() {
      return errorCount?.errors;
    },
  };
  const report = runBatch(job, batch, control, collector, { keepOutput: "none" });
  return { ...report, tally, errors: collector.errors, firstValue: report.done > 0 ? firstValue : undefined };
}

export function list(job: Job, batch: Batch, control: Control): ListedBatch {
  const shape = job.bytecode.entry.output;
  const errorCount = batch.maxErrors === undefined ? undefined : new ErrorCount(batch.maxErrors);
  const outcomes: ListedOutcome[] = [];
  const indices = new Int32Array(batch.shots);
  let bytes = 0;
  const collector: Collector = {
    add(group) {
      const { shots, outcome, output } = group;
      const size = "value" in outcome ? sizeOf(outcome.value) : 0;
      const listed =
        "value" in outcome && size <= maxValueSize
          ? { value: toJson(outcome.value, shape) }
          : { error: ("failure" in outcome ? outcome.failure : valueTooLarge).message };
      const index = outcomes.push(output.length > 0 ? { ...listed, output } : listed) - 1;
      for (let i = 0; i < shots.length; i++) indices[shots[i]] = index;
      if (errorCount && "value" in outcome && isError(keyOf(job, outcome) as string)) errorCount.add(group);
      bytes += output.reduce((sum, item) => sum + outputBytes(item), 100 + 8 * size);
      // Several batches may wait for the consumer at once, and each is held again as text.
      return fitsInHeap(4 * bytes);
    },
    keep: () => errorCount?.keep(),
  };
  const report = runBatch(job, batch, control, collector, { keepOutput: "all" });
  const listed = report.done === batch.shots ? { outcomes, indices } : usedBy(indices.slice(0, report.done), outcomes);
  return { ...report, ...listed, firstShot: batch.firstShot, errors: errorCount?.errors };
}

/** Leaves out the outcomes of the shots that were not kept. */
function usedBy(indices: Int32Array, all: readonly ListedOutcome[]): Pick<ListedBatch, "outcomes" | "indices"> {
  const places = new Int32Array(all.length).fill(-1);
  const outcomes: ListedOutcome[] = [];
  for (let i = 0; i < indices.length; i++) {
    if (places[indices[i]] < 0) places[indices[i]] = outcomes.push(all[indices[i]]) - 1;
    indices[i] = places[indices[i]];
  }
  return { outcomes, indices };
}
