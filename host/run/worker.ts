// What a thread of the pool runs.
import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { Bytecode } from "../../vm/bytecode/program";
import type { Argument, Intrinsic } from "../types";
import { bindIntrinsics } from "./intrinsics";
import type { Job } from "./job";
import type { Listeners } from "./session";
import { reasonOf } from "./stop-flag";
import type { Control } from "./control";
import { runTask, type TaskInput, type TaskName, type TaskResult } from "./tasks";

/** A call of a function of the thread that asked for the task. */
export type Event = { readonly listener: keyof Listeners; readonly args: readonly unknown[] } | IntrinsicCall;

export interface IntrinsicCall {
  readonly intrinsic: string;
  readonly args: Parameters<Intrinsic>;
}

export type IntrinsicReply = { readonly result?: Argument } | { readonly error: string };

interface Events {
  readonly port: MessagePort;
  /** How many have been posted and not yet dealt with. */
  readonly unread: Int32Array;
  readonly listening: readonly (keyof Listeners)[];
  readonly intrinsics?: readonly string[];
}

export interface Request {
  readonly name: TaskName;
  readonly job: Job;
  readonly input: TaskInput<TaskName>;
  readonly programId: number;
  readonly flag: Int32Array;
  readonly events?: Events;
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

  const control = { flag, shouldStop: () => reasonOf(flag) !== undefined, ...(events && callsBack(events, bytecode)) };
  return runTask(name, { ...job, bytecode }, input, control);
}

function callsBack({ port, unread, listening, intrinsics }: Events, bytecode: Bytecode): Partial<Control> {
  function post(event: Event, mostUnread: number): void {
    const count = Atomics.add(unread, 0, 1) + 1;
    port.postMessage(event);
    if (count < mostUnread) return;
    for (let left = count; left > 0; left = Atomics.load(unread, 0)) Atomics.wait(unread, 0, left);
  }

  function remote(intrinsic: string): Intrinsic {
    return (...args) => {
      post({ intrinsic, args }, 1);
      const reply = receiveMessageOnPort(port)?.message as IntrinsicReply;
      if ("error" in reply) throw new Error(reply.error);
      return reply.result;
    };
  }

  const listeners = listening.map((listener) => [
    listener,
    (...args: unknown[]) => post({ listener, args }, maxUnread),
  ]);
  const functions = intrinsics && Object.fromEntries(intrinsics.map((name) => [name, remote(name)]));
  return { ...Object.fromEntries(listeners), intrinsics: functions && bindIntrinsics(bytecode, functions) };
}
