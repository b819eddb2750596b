import type { Pauli } from "../values";
import type { Matrix } from "./matrix";

/** A control of a store's gate: twice its wire, plus the value that the wire must read. */
export type Control = number;

/** Basis states with their amplitudes, in no particular order. */
export interface Terms {
  /** A 0 or a 1 for each wire asked for in each term. */
  readonly digits: Uint8Array;
  /** Real and imaginary parts, interleaved. */
  readonly values: Float64Array;
}

/**
 * The amplitudes of the entangled qubits, which it knows as wires: small numbers that the register picks. Each back
 * end has one. Of a `controls` array only the first `count` items count, and no argument is kept.
 */
export interface Store {
  /** Adds a wire in a basis state. */
  add(wire: number, one: boolean): void;
  apply(matrix: Matrix, wire: number, controls: Int32Array, count: number): void;
  /** e^(i·angle·P), where a store does better than the register's ladder of two-qubit gates. */
  exp?(paulis: readonly Pauli[], angle: number, wires: readonly number[], controls: Int32Array, count: number): void;

  probabilityOfOne(wire: number): number;
  /** Projects, normalises and removes the wire. */
  collapse(wire: number, one: boolean): void;
  /** Collapses, and returns the other outcome; undefined, with no change, if memory is short. */
  split(wire: number, one: boolean): Store | undefined;

  /** `wires` lists every wire. */
  terms(wires: readonly number[]): Terms;
  /** Undefined if memory is short. */
  clone(): Store | undefined;
  dispose(): void;
}
