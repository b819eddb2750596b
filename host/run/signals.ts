// Ctrl-C and SIGTERM as a raised stop flag.
//
// The addon has a handler that raises the flag at once, whatever this thread is doing. Without the addon there are only
// Node's listeners, which run from the event loop, so long work has to leave this thread (see placement.ts).
import { loadAddon } from "../../native/addon";
import type { StopSignal } from "../errors";
import { raise, wordFor } from "./stop-flag";

/** The entry points of native/glue/signals.cc. */
interface SignalHandler {
  /** From now on the signal writes `word` to the flag, if that is zero. Gives a slot, or -1 if none is free. */
  catchSignal(signal: StopSignal, flag: Int32Array, word: number): number;
  releaseSignal(slot: number): void;
}

export interface CaughtSignal {
  /** The flag is raised only once the event loop gets a turn. */
  readonly needsEventLoop: boolean;
  /** Gives the signal its earlier effect again. */
  release(): void;
}

export function catchSignal(signal: StopSignal, flag: Int32Array): CaughtSignal {
  const handler = loadAddon() as Partial<SignalHandler>;
  const slot = handler.catchSignal?.(signal, flag, wordFor(signal)) ?? -1;
  if (slot >= 0) return { needsEventLoop: false, release: () => handler.releaseSignal?.(slot) };
  const listener = (): void => raise(flag, signal);
  process.on(signal, listener);
  return { needsEventLoop: true, release: () => process.off(signal, listener) };
}
