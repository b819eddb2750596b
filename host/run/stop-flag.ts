// The shared words through which any thread ends a run.
import type { StopReason } from "../errors";

export enum Word {
  /** Zero, or one more than an index into `reasons`. The engines poll it. */
  Reason,
  /** Non-zero once the watchdog thread hears Ctrl-C. */
  Watched,
  /** Non-zero once the run is over. */
  Disposed,
}

const reasons: readonly StopReason[] = ["aborted", "interrupted", "timeout", "limit"];

export function createStopFlag(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
}

/** The first reason stands. */
export function raise(flag: Int32Array, reason: StopReason): void {
  Atomics.compareExchange(flag, Word.Reason, 0, reasons.indexOf(reason) + 1);
}

export function reasonOf(flag: Int32Array): StopReason | undefined {
  const word = Atomics.load(flag, Word.Reason);
  return word === 0 ? undefined : reasons[word - 1];
}

/** Milliseconds on a clock that all threads share. */
export function now(): number {
  return process.uptime() * 1000;
}
