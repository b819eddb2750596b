import type { EntryOptions, RunOptions } from "../types";

export interface SampleOptions extends EntryOptions, Pick<RunOptions, "shots" | "seed" | "onSeed" | "onProgress"> {
  /** Detectors and then observables, in place of the measurements. */
  readonly detectors?: boolean;
  /** Hears the rows in order, a batch at a time, in place of the result's `bits`. A promise holds the run back. */
  readonly onRows?: (rows: Samples) => void | Promise<void>;
}

/** A row of bits for each shot. */
export interface Samples {
  readonly shots: number;
  readonly seed: number;
  /** How many of each a row holds. Either `measurements` is 0, or the other two are. */
  readonly measurements: number;
  readonly detectors: number;
  readonly observables: number;
  readonly bitsPerShot: number;
  readonly bytesPerShot: number;
  /** Stim's `b8` format: bit i of a shot is bit `i % 8` of the byte at `shot * bytesPerShot + Math.floor(i / 8)`. */
  readonly bits: Uint8Array;
}
