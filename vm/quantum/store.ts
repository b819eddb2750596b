import type { Pauli } from "../values";
import type { Matrix } from "./matrix";
import type { PauliProducts } from "./pauli-products";

/** Basis states with their amplitudes, in no particular order. */
export interface Terms {
  /** A 0 or a 1 for each wire asked for in each term. */
  readonly digits: Uint8Array;
  /** Real and imaginary parts, interleaved. */
  readonly values: Float64Array;
}

/**
 * The amplitudes of the entangled qubits, which it knows as wires: small numbers that the register picks. Each back
 * end has one. A control, like an outcome, is twice a wire plus the value that it must read; only the first `count`
 * items of their array count. No argument is kept.
 */
export interface Store {
  /** Adds a wire in a basis state. */
  add(wire: number, one: boolean): void;
  apply(matrix: Matrix, wire: number, controls: Int32Array, count: number): void;
  /** e^(i·angle·P), where a store does better than the register's ladder of two-qubit gates. */
  exp?(paulis: readonly Pauli[], angle: number, wires: readonly number[], controls: Int32Array, count: number): void;
  /** Multiplies by a factor from 0 to 1 the part in which one or more outcomes hold, and normalises. */
  damp(factor: number, outcomes: Int32Array, count: number): void;

  probabilityOf(wire: number, one: boolean): number;
  /** Projects, normalises and removes the wire. */
  collapse(wire: number, one: boolean): void;
  /** Collapses, and returns the other outcome; undefined, with no change, if memory is short. */
  split(wire: number, one: boolean): Store | undefined;

  /** These two are those of a `QuantumState`, with factors that name wires. */
  means(products: PauliProducts): Float64Array;
  attachSum(products: PauliProducts, coefficients: Float64Array, selector: number): number;

  isDense(): boolean;
  /** The weight of each joint outcome, for a dense store. The first wire is the high bit of an index. */
  distribution(wires: readonly number[]): Float64Array;
  /** A copy of a dense store that is collapsed on several wires; undefined if memory is short. */
  project(outcomes: Int32Array, count: number): Store | undefined;

  /** How many amplitudes are held. */
  size(): number;
  /** `wires` lists every wire. Undefined if there are more terms than `most`. */
  terms(wires: readonly number[], most: number): Terms | undefined;
  /** Undefined if memory is short. */
  clone(): Store | undefined;
  dispose(): void;
}
