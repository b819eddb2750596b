// What the stabilizer engine offers to the runtime. docs/stabilizer.md has the mathematics.
import type { Gate } from "../bytecode/gates";
import type { Bits } from "../columns/bits";
import type { Channel } from "../noise/channel";
import type { Pauli } from "../values";

/** Shots `firstShot .. firstShot + lanes - 1` of a seed. */
export interface Block {
  readonly seed: number;
  readonly firstShot: number;
  readonly lanes: number;
}

/** A Boolean exactly if all the state's shots agree. Otherwise a new row, which is 0 in all other lanes. */
export type LaneBits = boolean | Bits;

/** The probability of the eigenvalue -1: one for all shots, 0 or 1 by lane, or any number by lane. */
export type LaneProbability = number | Bits | Float64Array;

/**
 * Some shots of a block, which share one tableau. The states that split from one another share the block's Pauli
 * frames, each in its own lanes. Each shot takes the draws of vm/shots/random.ts, just as it would alone.
 *
 * Qubits are the caller's ids, live and distinct in each call. One that has not been named yet is in |0⟩ and costs
 * nothing, so there is no call to allocate or to release. A `where` is a row that is set only in lanes of this state,
 * and is not empty. No argument is kept or changed. Global phases are dropped. Any method can throw an EngineError,
 * after which the state and its kin may only be disposed of.
 */
export interface StabilizerState {
  /** A gate with no controls of its own. The angle of an adjoint is already negated; `second` is -1 for one target. */
  gate(gate: Gate, adjoint: boolean, angle: number, target: number, second: number, controls: readonly number[]): void;
  /** e^(i·angle·P), with no identities among the Paulis. With no qubits it is a phase on the controls. */
  exp(paulis: readonly Pauli[], angle: number, qubits: readonly number[], controls: readonly number[]): void;
  /** As `QuantumState.unitary`. */
  unitary(matrix: Float64Array, qubits: readonly number[]): void;
  /** A Pauli gate in some shots. */
  pauli(pauli: Pauli, qubit: number, where: Bits): void;

  /** A noise site on one qubit, for all shots. The channel raises no events. */
  site(channel: Channel, qubit: number): void;
  /** Any noise site, for all shots or some. Applies the faults' Paulis, and tells in which shots each event is raised. */
  strike(channel: Channel, qubits: readonly number[], where?: Bits): readonly LaneBits[];

  /**
   * Takes one draw in each shot, even where the outcome is certain. True is the eigenvalue -1, which a shot gets if its
   * draw is below that probability. Identities may be among the Paulis. `reset` goes only with one Z, and leaves |0⟩.
   */
  measure(paulis: readonly Pauli[], qubits: readonly number[], reset: boolean): LaneBits;
  probability(paulis: readonly Pauli[], qubits: readonly number[]): LaneProbability;
  /** Projects every shot on an outcome that is possible in all of them. It takes no draw. */
  project(paulis: readonly Pauli[], qubits: readonly number[], one: boolean): void;
  /** Returns every qubit to |0⟩. It takes no draw, and the counts of draws and sites go on. */
  clear(): void;

  /** Takes one draw in all shots or some, and tells where it is below the probability. Other shots give false. */
  drawBelow(probability: number, where?: Bits): LaneBits;
  /** Takes one draw in all shots or some, and gives it by lane. The other lanes hold any number. */
  drawUniform(where?: Bits): Float64Array;
  /** How many draws the shot in a lane has taken. */
  drawCount(lane: number): number;

  /** Moves some of the shots, but not all, to a new state. */
  split(where: Bits): StabilizerState;
  /** Equal for states that `absorb` can join, and almost never for others. Undefined if it is not worth finding. */
  signature(): string | undefined;
  /**
   * Takes in the shots of a state of the same block, and disposes of it, if the two stabilizer groups are equal up to
   * signs. Otherwise it gives false, and both stand for the same shots as before.
   */
  absorb(other: StabilizerState): boolean;

  /** For a block of one lane, as an exact run has: a copy with frames of its own, under the same memory limit. */
  clone(): StabilizerState;
  /** For a block of one lane: equal only for states that are equal up to a phase. Undefined if it cannot tell. */
  exactSignature(): string | undefined;

  /** About how much memory it holds beside the frames. */
  readonly bytes: number;
  /** Frees the memory. Nothing else does. */
  dispose(): void;
}

export interface StabilizerLimits {
  /** The most qubits that the dense part may have. Work that needs more throws an EngineError, "unsupported". */
  activeQubits: number;
}
