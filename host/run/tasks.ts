// The synchronous calls of the VM. Inputs and results are plain data, so a task runs the same on any thread.
import { runExact, traceShot } from "../../vm";
import { type Failure, InexactError, type Trace } from "../../vm/run-types";
import { countingTasks } from "../count/tasks";
import { observeTasks } from "../observe/tasks";
import { sampleTasks } from "../sample/tasks";
import { sessionTasks } from "../session/tasks";
import { stimTasks } from "../stim/tasks";
import { QasmWriter } from "../qasm/writer";
import { fitsInHeap } from "./budget";
import { type Control, settingsOf } from "./control";
import type { Job } from "./job";
import { count, keyOf, list } from "./shot-tasks";
import { now, raise } from "./stop-flag";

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

export interface Series {
  /** The name of another task, and the inputs that it takes. */
  readonly name: string;
  readonly runs: readonly { readonly args: Job["args"]; readonly input: unknown }[];
  /** After this long no further run is begun. */
  readonly milliseconds: number;
}

/** Runs a task for one set of arguments after another, so that quick runs share one message to a thread. */
function series(job: Job, { name, runs, milliseconds }: Series, control: Control): unknown[] {
  const deadline = now() + milliseconds;
  const results: unknown[] = [];
  for (const { args, input } of runs) {
    results.push(runTask(name as TaskName, { ...job, args }, input as never, control));
    if (now() > deadline || control.shouldStop()) break;
  }
  return results;
}

const tasks = {
  count,
  list,
  exact,
  trace,
  series,
  ...countingTasks,
  ...observeTasks,
  ...sampleTasks,
  ...sessionTasks,
  ...stimTasks,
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
