import type { Piscina } from "piscina";
import type { Output } from "../../vm/run-types";
import type { EntryOptions } from "../types";
import type { Job } from "./job";
import { placeTask } from "./placement";
import type { Stopper } from "./stopper";
import type { TaskInput, TaskName, TaskResult } from "./tasks";

export interface Listeners {
  readonly onOutput?: (output: Output) => void;
  readonly onProgress?: (done: number, errors?: number) => void;
  readonly onNotice?: (text: string) => void;
}

/** What the tasks of one call have in common. */
export interface Session extends Listeners, Pick<EntryOptions, "intrinsics"> {
  readonly stopper: Stopper;
  /** Keeps this thread free by using the pool. Intrinsics are functions of this thread, so they rule that out. */
  readonly offload: boolean;
  /** The thread that holds the state which the tasks work on. */
  readonly thread?: Promise<Piscina>;
}

export async function perform<Name extends TaskName>(
  name: Name,
  job: Job,
  input: TaskInput<Name>,
  session: Session,
): Promise<TaskResult<Name>> {
  const { stopper } = session;
  // What a listener throws belongs to the caller, and must not pass for a failure of the Q# program.
  const thrown: unknown[] = [];
  const shielded = <Args extends unknown[]>(
    listener?: (...args: Args) => void,
  ): ((...args: Args) => void) | undefined =>
    listener &&
    ((...args) => {
      try {
        if (thrown.length === 0) listener(...args);
      } catch (error) {
        thrown.push(error);
        stopper.stop("aborted");
      }
    });
  const listeners = {
    onOutput: shielded(session.onOutput),
    onProgress: shielded(session.onProgress),
    onNotice: shielded(session.onNotice),
  };
  const result = await placeTask(name, job, input, session, listeners);
  if (thrown.length > 0) throw thrown[0];
  return result;
}
