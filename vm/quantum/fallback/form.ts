import type { Matrix } from "../matrix";
import { EngineError } from "../state";

/** Squared moduli up to this are what rounding leaves of amplitudes that cancel. */
export const NEGLIGIBLE = { double: 1e-24, single: 1e-13 } as const;

/** One way to hold a state of the qubits 0..width-1. Controls are as in a store, with qubit numbers for wires. */
export interface Form {
  readonly width: number;
  readonly bytes: number;
  /** The new qubit has the highest number. */
  add(one: boolean): void;
  apply(matrix: Matrix, target: number, controls: readonly number[]): void;
  /** The squared norms of the parts where the qubit is 0 and where it is 1. */
  weights(qubit: number): readonly [number, number];
  /** The part with this outcome, scaled, and without the qubit: those above it move down. It may reuse this form. */
  part(qubit: number, one: boolean, scale: number, keepThis: boolean): Form;
  scale(factor: number): void;
  countTerms(): number;
  forEachTerm(visit: (bit: (qubit: number) => number, re: number, im: number) => void): void;
  clone(): Form;
}

/** The factor that normalises a part of this weight. */
export function scaleFor(weight: number): number {
  if (!(weight > 0)) throw new EngineError("invalid", "The state cannot collapse to an impossible outcome.");
  return 1 / Math.sqrt(weight);
}

/** Undefined if the system refuses to allocate a typed array. */
export function unlessRefused<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof RangeError && !error.message.includes("call stack")) return undefined;
    throw error;
  }
}
