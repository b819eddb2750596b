// What the host gives to the front end of a circuit format, and gets back.
import type { CheckedProgram, Source } from "../api";

export interface CircuitOptions {
  /** The file that another, at the path `from`, includes under this name. */
  include(name: string, from: string): Source | undefined;
  /** The size of the JavaScript heap. It is asked for only by large programs. */
  heapBytes(): number;
}

/** The exports of a format's bundle. */
export interface CircuitFrontEnd {
  check(source: Source, options: CircuitOptions): CheckedProgram;
}
