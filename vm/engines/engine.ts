// The one interface between the runtime and an engine. It speaks of named gates on qubit ids, which are live and distinct
// in each call. No argument is kept. Any method can throw an EngineError, after which the engine may only be disposed of.
import type { Gate } from "../bytecode/gates";
import type { BitColumn, Column } from "../columns/column";
import type { Mask } from "../columns/mask";
import type { Channel } from "../noise/channel";
import type { Kraus } from "../noise/kraus";
import type { QuantumState } from "../quantum/state";
import { Pauli, type Value } from "../values";
import type { Answer, Chance, Draw, RandomEvent } from "./chance";

export type Ids = readonly number[];

export const NO_QUBITS: Ids = [];
/** The Paulis of an ordinary measurement. Engines know this very array. */
export const ONE_Z: readonly Pauli[] = [Pauli.Z];

/** The shots or the weight on one side of a split. */
export interface Side {
  /** How much work it stands for, counted in shots. */
  readonly shots: number;
  /** Absent where the engine takes the draws itself. */
  readonly chance: Chance | undefined;
  /** Present while its shots run in lockstep. */
  readonly mask: Mask | undefined;
  /** What all of it answers to the question that it was last divided on, if there is one such answer. */
  readonly answer: Answer | undefined;
}

/** The quantum state of one path. */
export interface Engine {
  readonly sampler: Sampler;

  /** Adds a qubit in |0⟩. */
  allocate(qubit: number): void;
  /** Drops a qubit that is in |0⟩, or within rounding of it. */
  release(qubit: number): void;
  /** Drops every qubit, whatever its state. */
  clear(): void;

  /** A gate with no controls of its own. The angle of an adjoint is already negated; `second` is -1 for one target. */
  gate(gate: Gate, adjoint: boolean, angle: number, target: number, second: number, controls: Ids): void;
  /** e^(i·angle·P), with no identities among the Paulis. With no qubits it is a phase. */
  exp(paulis: readonly Pauli[], angle: number, qubits: Ids, controls: Ids): void;
  /** As `QuantumState.unitary`. */
  unitary(matrix: Float64Array, qubits: Ids): void;
  /** A Pauli gate in some shots. False, with no change, if that cannot be done. */
  pauliWhere(pauli: Pauli, qubit: number, mask: Mask): boolean;

  /** Of the eigenvalue -1. */
  probability(paulis: readonly Pauli[], qubits: Ids): number | Column;
  /** Projects on an outcome that is possible in every shot. */
  project(paulis: readonly Pauli[], qubits: Ids, one: boolean): void;
  /** These qubits are about to be reset, and no global phase is shown. The engine may make the outcomes certain. */
  prepareReset(qubits: Ids, live: Ids): void;
  /** For what needs amplitudes. An engine that has none throws an EngineError, "unsupported". */
  amplitudeState(): QuantumState;

  /** Whether it has measured a dense register in lockstep, and so can do little but measure on. */
  readonly holdsOutcomes: boolean;
  /** Ends that, if the shots agree in all those outcomes. Otherwise it gives one in which they differ. */
  settleOutcomes(): BitColumn | undefined;

  /** The engine of the side that leaves in a split; this one is left with the other. Undefined if memory is short. */
  fork(staying: Side, leaving: Side): Engine | undefined;
  /** About how many bytes a path that waits holds here. Infinity for a state that is too large to compare. */
  joinSize(): number;
  /** Equal for states that `absorb` is likely to join. Undefined if there is no telling. */
  signature(live: Ids, keepsPhase: boolean): string | undefined;
  /** Takes over the shots of an engine with the same signature. False, with no change, if it cannot. */
  absorb(other: Engine, both: Mask | undefined): boolean;
  dispose(): void;
}

/**
 * What is random in an engine. A method that gives undefined has changed nothing: the shots must first be divided on
 * `question`, and it is then called again. A result may be a column.
 */
export interface Sampler {
  readonly question: RandomEvent | undefined;
  /** It takes a `mask`, which says that a call is for only some shots. */
  readonly takesMasks: boolean;

  /** A `Result`. `reset` goes only with `ONE_Z`. */
  measure(paulis: readonly Pauli[], qubits: Ids, reset: boolean): Value | undefined;
  /** A `bit` comes as a Bool. */
  draw(draw: Draw, mask?: Mask): Value | undefined;
  /** Passes noise sites of this total hazard, and then some certain measurements, if no fault can strike there. */
  skips(hazard: number, draws: number): boolean;
  /** A noise site on one qubit, for a sampler that `takesMasks` and a channel that raises no events. */
  site(channel: Channel, qubit: number): void;
  /** Any noise site. Gives a Bool for each of the channel's events. */
  strike(channel: Channel, qubits: Ids, mask?: Mask): readonly Value[] | undefined;
  /** A site of Kraus operators, which needs amplitudes. False where the others give undefined. */
  jump(kraus: Kraus, qubits: Ids): boolean;
  /** As `Chance.neglect`. */
  neglect(probability: number): void;
}
