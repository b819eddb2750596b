// The few steps that a back end must know. lowering.ts turns every gate into them.
import type { Bits } from "../columns/bits";
import type { Channel } from "../noise/channel";
import type { Pauli } from "../values";
import type { LaneBits, LaneProbability } from "./state";

/** A Pauli on a wire: four times the wire, plus the `Pauli`. Wires number a block's qubits in the order of first use. */
export type Factor = number;
/** Factors on distinct wires, none of them an identity. */
export type Product = readonly Factor[];
/** A `Pauli`, plus `MINUS` if it is negated. */
export type SignedPauli = number;

export const MINUS = 4;

export const factorOf = (pauli: Pauli, wire: number): Factor => 4 * wire + pauli;
export const wireOf = (factor: Factor): number => factor >> 2;
export const pauliOf = (factor: Factor): Pauli => factor & 3;

/** Methods that share a name with those of `StabilizerState` do the same, on wires. */
export interface Backend {
  /** The gate U for which U†·X·U and U†·Z·U are these. */
  clifford(wire: number, ofX: SignedPauli, ofZ: SignedPauli): void;
  /** Negates the part of the state in which both read -1. Each is an X or a Z: CNOT is Z and X. */
  couple(a: Factor, b: Factor): void;
  swap(a: number, b: number): void;
  /** e^(i·angle·P), with the angle negated in some shots. */
  rotate(product: Product, angle: number, negated: Bits | undefined): void;
  pauli(factor: Factor, where: Bits): void;

  site(channel: Channel, wire: number): void;
  strike(channel: Channel, wires: readonly number[], where: Bits | undefined): readonly LaneBits[];

  /** Where it reads -1, if the tableau shows that to be certain. It never adds to the dense part. */
  peek(factor: Factor): LaneBits | undefined;
  measure(product: Product, reset: boolean): LaneBits;
  probability(product: Product): LaneProbability;
  project(product: Product, one: boolean): void;
  clear(): void;

  drawBelow(probability: number, where: Bits | undefined): LaneBits;
  drawUniform(where: Bits | undefined): Float64Array;
  drawCount(lane: number): number;
  /** Passes over some draws in every shot. */
  skipDraws(count: number): void;

  split(where: Bits): Backend;
  signature(): string | undefined;
  absorb(other: this): boolean;
  clone(): Backend;
  exactSignature(): string | undefined;
  readonly bytes: number;
  dispose(): void;
}
