/** A number or, from 2^53 on, a string of digits. */
export type Count = number | string;

/** What a program costs. The figures up to `writeToMemoryCount` are those of the QDK's `logical_counts`. */
export interface Counts {
  /** The most qubits in use at once, with the work qubits of controlled gates. */
  readonly numQubits: number;
  /** T gates, their adjoints, and rotations by an odd multiple of π/4. */
  readonly tCount: Count;
  /** Rotations by any angle that is no multiple of π/4. */
  readonly rotationCount: Count;
  /** The layers of gates that hold such a rotation. */
  readonly rotationDepth: number;
  /** Toffoli gates. */
  readonly cczCount: Count;
  /** Always 0: no Q# operation stands for this gate. */
  readonly ccixCount: number;
  readonly measurementCount: Count;
  /** These three are present if the program enables a memory. */
  readonly numComputeQubits?: number;
  readonly readFromMemoryCount?: Count;
  readonly writeToMemoryCount?: Count;
  /** All operations but measurements and resets, once each is taken apart into the QDK's native gates. */
  readonly gates: Count;
  /** The longest chain of native gates, measurements and resets that share qubits. */
  readonly depth: Count;
  /** The most T gates on any such chain. */
  readonly tDepth: Count;
  /** The most Toffoli gates on any such chain. */
  readonly cczDepth: Count;
  /** The native gates, `M` and `Reset`, by the names that a trace gives them. */
  readonly counts: Readonly<Record<string, Count>>;
}
