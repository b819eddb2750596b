// What a thread of the pool runs.
import type { MessagePort } from "node:worker_threads";
import type { Bytecode } from "../../vm/bytecode/program";
import type { Output } from "../../vm/run-types";
import type { Job } from "./job";
import { reasonOf } from "./stop-flag";
import { runTask, type TaskInput, type TaskName, type TaskResult } from "./tasks";

/** An item of output, or a count of finished shots. */
export type Event = Output | number;

export interface Request {
  readonly name: TaskName;
  readonly job: Job;
  readonly input: TaskInput<TaskName>;
  readonly programId: number;
  readonly flag: Int32Array;
  readonly events?: { readonly port: MessagePort; readonly unread: Int32Array; readonly output: boolean };
}

const maxUnread = 256;
const cachedPrograms = 8;

/** Each request brings a new copy of its bytecode, while the VM keeps what it has translated with the first. */
const programs = new Map<number, Bytecode>();

export function work({ name, job, input, programId, flag, events }: Request): TaskResult<TaskName> {
  const bytecode = programs.get(programId) ?? job.bytecode;
  programs.delete(programId);
  programs.set(programId, bytecode);
  if (programs.size > cachedPrograms) programs.delete(Array.from(programs.keys())[0]);

  const post =
    events &&
    ((event: Event): void => {
      const unread = Atomics.add(events.unread, 0, 1) + 1;
      events.port.postMessage(event);
      if (unread >= maxUnread) Atomics.wait(events.unread, 0, unread);
    });
  return runTask(name, { ...job, bytecode }, input, {
    flag,
    shouldStop: () => reasonOf(flag) !== undefined,
    onOutput: events?.output ? post : undefined,
    onProgress: post,
  });
}
