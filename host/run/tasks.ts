// The synchronous calls of the VM. Inputs and results are plain data, so a task runs the same on any thread.
import { runExact, runShots, traceShot } from "../../vm";
import { RunError as ShotError } from "../../vm/errors";
import { formatValue } from "../../vm/format";
import {
  type Failure,
  type HostIntrinsic,
  InexactError,
  type Outcome,
  type Output,
  type RunSettings,
  type ShotGroup,
  type Trace,
} from "../../vm/run-types";
import { countingTasks } from "../count/tasks";
import { observeTasks } from "../observe/tasks";
import { sampleTasks } from "../sample/tasks";
import { sessionTasks } from "../session/tasks";
import { QasmWriter } from "../qasm/writer";
import type { JsonValue } from "../types";
import { bindArguments } from "../values/arguments";
import { outputBytes } from "../values/output";
import { maxValueSize, sizeOf } from "../values/size";
import { toJson } from "../values/to-json";
import { fitsInHeap } from "./budget";
import type { Job } from "./job";
import { Pace } from "./pace";
import { now, raise } from "./stop-flag";
import { addFailure, addValue, emptyTally, type Tally } from "./tally";

/** How a task hears from, and speaks to, whoever started it. */
export interface Control {
  readonly flag: Int32Array;
  readonly shouldStop: () => boolean;
  readonly beforeLongWork?: (work: number) => void;
  readonly intrinsics?: ReadonlyMap<string, HostIntrinsic>;
  readonly onOutput?: (output: Output) => void;
  /** Hears how many shots have finished. */
  readonly onProgress?: (done: number) => void;
}

export interface ShotRange {
  readonly seed: number;
  readonly firstShot: number;
  readonly shots: number;
}

export interface Batch extends ShotRange {
  /** Above 1, the batch gives up early if its shots turn out slow enough to be better run on that many threads. */
  readonly splitInto: number;
}

export interface BatchReport {
  readonly done: number;
  readonly milliseconds: number;
  /** The longest time in which no shot finished: about what one more batch would repeat. */
  readonly longestGap: number;
  /** The state is large enough to keep all threads busy by itself. */
  readonly large: boolean;
  /** Why the batch gave up: it is better run on several threads, or its results outgrew their room. */
  readonly abandoned?: "slow" | "full";
  readonly outOfMemory: boolean;
}

export interface CountedBatch extends BatchReport {
  readonly tally: Tally;
  readonly firstValue?: JsonValue;
}

export interface ListedBatch extends BatchReport {
  readonly firstShot: number;
  readonly outcomes: readonly ListedOutcome[];
  readonly indices: Int32Array;
}

export type ListedOutcome = ({ value: JsonValue } | { error: string }) & { output?: readonly Output[] };

export interface Distribution {
  readonly values: ReadonlyMap<string, number>;
  readonly failures: readonly { readonly failure: Failure; readonly weight: number }[];
  readonly unexplored: number;
  /** The continuous draw that left the program with no finite list of outcomes. */
  readonly inexact?: Failure;
}

export interface Traced extends Omit<Trace, "outcome"> {
  readonly failure?: Failure;
  readonly qasm?: string;
}

export function settingsOf(job: Job, control: Control, beforeLongWork = control.beforeLongWork): RunSettings {
  return {
    args: bindArguments(job.bytecode.entry, job.args),
    engine: { ...job.engine, stopFlag: control.flag, beforeLongWork },
    noise: job.noise,
    intrinsics: control.intrinsics,
    shouldStop: control.shouldStop,
  };
}

export const valueTooLarge: Failure = {
  code: "ValueTooLarge",
  message: `the returned value is too large: the limit is ${maxValueSize} items, or four times as many characters`,
  stack: [],
};

/** A value as `counts` names it. One that cannot be printed fails its shot. */
function keyOf({ bytecode }: Job, outcome: Outcome): string | Failure {
  if ("failure" in outcome) return outcome.failure;
  if (sizeOf(outcome.value) > maxValueSize) return valueTooLarge;
  try {
    return formatValue(outcome.value, bytecode.entry.output, false, bytecode.callables);
  } catch (error) {
    if (error instanceof ShotError) return { code: error.code, message: error.message, stack: [] };
    throw error;
  }
}

/** `collect` gives false if the batch has no room for more. */
function runBatch(
  job: Job,
  { seed, firstShot, shots, splitInto }: Batch,
  control: Control,
  keepOutput: "none" | "all",
  collect: (group: ShotGroup) => boolean,
): BatchReport {
  const pace = new Pace(shots, splitInto, control.onProgress);
  let outOfMemory = false;
  const settings = settingsOf(job, control, (work: number) => {
    pace.noteLongWork();
    control.beforeLongWork?.(work);
  });
  const { onOutput } = control;
  for (const group of runShots(job.bytecode, { ...settings, seed, firstShot, shots, keepOutput, onOutput })) {
    if (!group) continue;
    const hasRoom = collect(group);
    outOfMemory ||= "failure" in group.outcome && group.outcome.failure.code === "OutOfMemory";
    if (!pace.finish(group.shots.length, hasRoom)) break;
  }
  return { ...pace.report(), outOfMemory };
}

function count(job: Job, batch: Batch, control: Control): CountedBatch {
  const tally = emptyTally();
  let firstValue: JsonValue | undefined;
  const report = runBatch(job, batch, control, "none", ({ shots, outcome }) => {
    const key = keyOf(job, outcome);
    if (typeof key !== "string") {
      const { message, code, stack } = key;
      const firstShot = batch.firstShot + shots.reduce((a, b) => Math.min(a, b));
      addFailure(tally, { message, count: shots.length, firstShot, code, stack });
    } else {
      addValue(tally, key, shots.length);
      if (firstValue === undefined && "value" in outcome && shots.includes(0))
        firstValue = toJson(outcome.value, job.bytecode.entry.output);
    }
    if (!fitsInHeap(tally.bytes)) raise(control.flag, "limit");
    return true;
  });
  return { ...report, tally, firstValue };
}

function list(job: Job, batch: Batch, control: Control): ListedBatch {
  const shape = job.bytecode.entry.output;
  const outcomes: ListedOutcome[] = [];
  const indices = new Int32Array(batch.shots).fill(-1);
  let bytes = 0;
  const report = runBatch(job, batch, control, "all", ({ shots, outcome, output }) => {
    const size = "value" in outcome ? sizeOf(outcome.value) : 0;
    const listed =
      "value" in outcome && size <= maxValueSize
        ? { value: toJson(outcome.value, shape) }
        : { error: ("failure" in outcome ? outcome.failure : valueTooLarge).message };
    const index = outcomes.push(output.length > 0 ? { ...listed, output } : listed) - 1;
    for (let i = 0; i < shots.length; i++) indices[shots[i]] = index;
    bytes += output.reduce((sum, item) => sum + outputBytes(item), 100 + 8 * size);
    // Several batches may wait for the consumer at once, and each is held again as text.
    return fitsInHeap(4 * bytes);
  });
  return { ...report, firstShot: batch.firstShot, outcomes, indices };
}

function exact(job: Job, { cutoff }: { readonly cutoff: number }, control: Control): Distribution {
  try {
    const result = runExact(job.bytecode, { ...settingsOf(job, control), cutoff, onOutput: control.onOutput });
    const values = new Map<string, number>();
    const failures = new Map<string, Distribution["failures"][number]>();
    for (const { outcome, weight } of result.outcomes) {
      const key = keyOf(job, outcome);
      if (typeof key !== "string") {
        const known = failures.get(key.message) ?? { failure: key, weight: 0 };
        failures.set(key.message, { ...known, weight: known.weight + weight });
      } else {
        values.set(key, (values.get(key) ?? 0) + weight);
      }
    }
    return { values, failures: [...failures.values()], unexplored: result.unexplored };
  } catch (error) {
    if (!(error instanceof InexactError)) throw error;
    return { values: new Map(), failures: [], unexplored: 1, inexact: error.failure };
  }
}

function trace(
  job: Job,
  { seed, shot, qasm }: { readonly seed: number; readonly shot: number; readonly qasm: boolean },
  control: Control,
): Traced {
  const writer = qasm ? new QasmWriter() : undefined;
  const { outcome, ...figures } = traceShot(job.bytecode, {
    ...settingsOf(job, control),
    seed,
    shot,
    onOutput: control.onOutput,
    onOperation:
      writer &&
      ((operation) => {
        writer.add(operation);
        if (!fitsInHeap(writer.bytes)) raise(control.flag, "limit");
      }),
  });
  return {
    ...figures,
    ...(outcome && "failure" in outcome && { failure: outcome.failure }),
    ...(writer && fitsInHeap(writer.bytes) && { qasm: writer.text(figures.width) }),
  };
}

export interface Series<Input> {
  readonly runs: readonly { readonly args: Job["args"]; readonly input: Input }[];
  /** After this long no further run is begun. */
  readonly milliseconds: number;
}

/** Runs a task for one set of arguments after another, so that quick runs share one message to a thread. */
function inTurn<Input, Result>(task: (job: Job, input: Input, control: Control) => Result) {
  return (job: Job, { runs, milliseconds }: Series<Input>, control: Control): Result[] => {
    const deadline = now() + milliseconds;
    const results: Result[] = [];
    for (const { args, input } of runs) {
      results.push(task({ ...job, args }, input, control));
      if (now() > deadline || control.shouldStop()) break;
    }
    return results;
  };
}

const tasks = {
  count,
  list,
  exact,
  trace,
  countEach: inTurn(count),
  exactEach: inTurn(exact),
  ...countingTasks,
  ...observeTasks,
  ...sampleTasks,
  ...sessionTasks,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[1];
export type TaskResult<Name extends TaskName> = ReturnType<(typeof tasks)[Name]>;

type Tasks = { [Name in TaskName]: (job: Job, input: TaskInput<Name>, control: Control) => TaskResult<Name> };

export function runTask<Name extends TaskName>(
  name: Name,
  job: Job,
  input: TaskInput<Name>,
  control: Control,
): TaskResult<Name> {
  return (tasks as Tasks)[name](job, input, control);
}
