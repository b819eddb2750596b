// The worker threads, shared by all runs. Idle ones end by themselves, and never keep the process alive.
import { join } from "node:path";
import type { Piscina } from "piscina";
import type { Bytecode } from "../../vm/bytecode/program";
import { messageOf } from "../errors";
import { late } from "../late";
import { machineLimits, threadLimits } from "../machine";
import { distFolder } from "../paths";
import type { EntryOptions, Intrinsic } from "../types";
import type { Job } from "./job";
import type { Listeners } from "./session";
import type { Stopper } from "./stopper";
import type { TaskInput, TaskName, TaskResult } from "./tasks";
import type { Event, IntrinsicCall, IntrinsicReply, Request } from "./worker";

const idleMilliseconds = 5000;

let pool: Promise<Piscina> | undefined;
const programIds = new WeakMap<Bytecode, number>();
let programCount = 0;

/** By default it has a thread for each core. One that is `dedicated` has a single thread, which never ends by itself. */
export async function startPool(dedicated = false): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  return new Piscina({
    filename: join(distFolder, "worker.js"),
    name: "work",
    minThreads: dedicated ? 1 : 0,
    maxThreads: dedicated ? 1 : machineLimits().cores,
    idleTimeout: idleMilliseconds,
    recordTiming: false,
    execArgv: [],
    resourceLimits: threadLimits,
  });
}

/** Listeners and intrinsics are functions of this thread, so the worker calls them by message. */
export async function runInPool<Name extends TaskName>(
  name: Name,
  job: Job,
  input: TaskInput<Name>,
  stopper: Stopper,
  listeners: Listeners,
  intrinsics?: EntryOptions["intrinsics"],
  dedicated?: Promise<Piscina>,
): Promise<TaskResult<Name>> {
  void stopper.stopped;
  const workers = await (dedicated ?? (pool ??= startPool()));
  if (!programIds.has(job.bytecode)) programIds.set(job.bytecode, programCount++);
  const request: Request = { name, job, input, programId: programIds.get(job.bytecode) ?? 0, flag: stopper.flag };
  const listening = (Object.keys(listeners) as (keyof Listeners)[]).filter((listener) => listeners[listener]);
  if (listening.length === 0 && !intrinsics) return workers.run(request);

  const { MessageChannel, receiveMessageOnPort } = late("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const unread = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const hear = (event: Event): void => {
    if ("listener" in event) (listeners[event.listener] as (...args: readonly unknown[]) => void)(...event.args);
    else if (intrinsics) answer(intrinsics[event.intrinsic], event, (reply) => port1.postMessage(reply));
    if (Atomics.sub(unread, 0, 1) === 1) Atomics.notify(unread, 0);
  };
  port1.on("message", hear);
  try {
    const events = { port: port2, unread, listening, intrinsics: intrinsics && Object.keys(intrinsics) };
    const result = await workers.run({ ...request, events } satisfies Request, { transferList: [port2] as never });
    for (let last; (last = receiveMessageOnPort(port1));) hear(last.message);
    return result;
  } finally {
    port1.close();
  }
}

function answer(run: Intrinsic, { intrinsic, args }: IntrinsicCall, send: (reply: IntrinsicReply) => void): void {
  try {
    const result = run(...args);
    if (result instanceof Promise) throw new Error(`The intrinsic ${intrinsic} must not be asynchronous.`);
    send({ result: result ?? undefined });
  } catch (error) {
    send({ error: messageOf(error) });
  }
}
