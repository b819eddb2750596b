// The shared word through which any thread ends a run: zero, or one more than an index into `causes`.
import type { StopReason, StopSignal } from "../errors";

type Cause = StopReason | StopSignal;

const causes: readonly Cause[] = ["aborted", "interrupted", "timeout", "limit", "SIGINT", "SIGTERM"];

export function createStopFlag(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

export function wordFor(cause: Cause): number {
  return causes.indexOf(cause) + 1;
}

/** The first cause stands. */
export function raise(flag: Int32Array, cause: Cause): void {
  Atomics.compareExchange(flag, 0, 0, wordFor(cause));
}

export function reasonOf(flag: Int32Array): StopReason | undefined {
  const cause = causeOf(flag);
  return isSignal(cause) ? "interrupted" : cause;
}

export function signalOf(flag: Int32Array): StopSignal | undefined {
  const cause = causeOf(flag);
  return isSignal(cause) ? cause : undefined;
}

function causeOf(flag: Int32Array): Cause | undefined {
  const word = Atomics.load(flag, 0);
  return word === 0 ? undefined : causes[word - 1];
}

function isSignal(cause: Cause | undefined): cause is StopSignal {
  return cause === "SIGINT" || cause === "SIGTERM";
}

/** Milliseconds on a clock that all threads share. */
export function now(): number {
  return process.uptime() * 1000;
}
