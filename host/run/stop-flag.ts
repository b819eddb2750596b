// The shared word through which any thread ends a run: zero, or one more than an index into `reasons`.
import type { StopReason } from "../errors";
import { sigintPending } from "./sigint";

const reasons: readonly StopReason[] = ["aborted", "interrupted", "timeout", "limit"];

/** How often a thread that waits looks for a reason to stop. */
export const pollMilliseconds = 50;

/** What may stop a run from outside. It can be posted to another thread. */
export interface Watch {
  readonly flag: Int32Array;
  readonly deadline: number;
  readonly sigint: boolean;
}

export function createStopFlag(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

/** The first reason stands. */
export function raise(flag: Int32Array, reason: StopReason): void {
  Atomics.compareExchange(flag, 0, 0, reasons.indexOf(reason) + 1);
}

export function reasonOf(flag: Int32Array): StopReason | undefined {
  const word = Atomics.load(flag, 0);
  return word === 0 ? undefined : reasons[word - 1];
}

export function raiseIfDue({ flag, deadline, sigint }: Watch): void {
  if (sigint && sigintPending()) raise(flag, "interrupted");
  else if (now() >= deadline) raise(flag, "timeout");
}

/** Milliseconds on a clock that all threads share. */
export function now(): number {
  return process.uptime() * 1000;
}
