import type { Counts } from "../../vm/count/types";
import type { EntryOptions, Output, RunFailure, SimulationOptions } from "../types";

export type { Count, Counts } from "../../vm/count/types";

export interface CountOptions extends Omit<EntryOptions, keyof SimulationOptions>, Pick<SimulationOptions, "threads"> {
  /** Decides the measurements and the program's own draws. Default 0, which gives the measurements of the QDK. */
  readonly seed?: number;
  /** What a measurement returns. Default `random`: a fair coin. */
  readonly outcomes?: "random" | "zero" | "one";
  /** The layers of T gates that a Toffoli gate adds to `tDepth`. Default 0. */
  readonly cczTDepth?: number;
}

export interface CountResult extends Counts {
  readonly seed: number;
  /** The program's messages. */
  readonly output: readonly Output[];
  /** The program failed, and the figures cover only what ran before. */
  readonly failure?: RunFailure;
}
