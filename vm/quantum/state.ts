import type { Gate } from "../bytecode/gates";
import type { Pauli } from "../values";
import type { PauliProducts } from "./pauli-products";

export interface EngineOptions {
  readonly backend: "native" | "ts";
  readonly simulator: "auto" | "dense" | "sparse" | "stabilizer";
  readonly precision: "double" | "single";
  readonly threads: number;
  /** Bytes, for a state and all its live copies together. */
  readonly maxMemory: number;
  /** Forces a kernel set, for tests. */
  readonly instructionSet?: string;
  /** Word 0 turns non-zero, from any thread, when the run must stop. Long native work polls it. */
  readonly stopFlag?: Int32Array;
  /** Called, perhaps often, before work that may take a noticeable time: about so many updates of an amplitude. */
  readonly beforeLongWork?: (work: number) => void;
}

/** The non-zero amplitudes of a state, by rising label. */
export interface Amplitudes {
  /** One character a qubit, in the order asked for. */
  readonly labels: readonly string[];
  /** Real and imaginary parts, interleaved. */
  readonly values: Float64Array;
}

/**
 * The state of some qubits, named by small ids that the caller picks. The caller also sees to it that the qubits of
 * one call are live and distinct and that angles are finite. No argument is kept or changed, so the caller may reuse
 * its arrays. Gates may be queued until a result is needed. Any method can throw an EngineError, after which the
 * state may only be disposed of.
 */
export interface QuantumState {
  /** Adds a qubit in |0⟩. */
  allocate(qubit: number): void;
  /** Drops a qubit that has just been collapsed. */
  release(qubit: number): void;

  /** A gate with one target and no controls of its own. The angle of an adjoint is already negated. */
  gate(gate: Gate, adjoint: boolean, angle: number, target: number, controls: readonly number[]): void;
  swap(a: number, b: number, controls: readonly number[]): void;
  /** e^(i·angle·P). With no qubits, or identities alone, it is a phase. */
  exp(paulis: readonly Pauli[], angle: number, qubits: readonly number[], controls: readonly number[]): void;
  /** A unitary matrix, row by row with its parts interleaved. The first qubit is the high bit of a row number. */
  unitary(matrix: Float64Array, qubits: readonly number[], controls: readonly number[]): void;
  /**
   * Multiplies by a factor from 0 to 1 the part in which the qubits read `row`, whose high bit is the first qubit, and
   * normalises. Something must be left.
   */
  damp(factor: number, qubits: readonly number[], row: number): void;

  /** The value of a qubit that is held as a classical bit. It costs nothing to ask. */
  bitOf(qubit: number): boolean | undefined;
  probabilityOfOne(qubit: number): number;
  /** A rare outcome has all its digits, which 1 less the probability of the other has not. */
  probabilityOf(qubit: number, one: boolean): number;
  /** Projects on an outcome that is possible, and normalises. */
  collapse(qubit: number, one: boolean): void;
  /** Collapses this state to `one` and returns a new one with the other outcome; undefined, with no change, if memory is short. */
  split(qubit: number, one: boolean): QuantumState | undefined;
  /** The probability of the eigenvalue -1, or of +1 if `one` is false. */
  probabilityOfPauli(paulis: readonly Pauli[], qubits: readonly number[], one?: boolean): number;
  collapsePauli(paulis: readonly Pauli[], qubits: readonly number[], one: boolean): void;

  /** The mean of each product, whose factors are on `qubits`. Products share passes over the state. */
  means(products: PauliProducts, qubits: readonly number[]): Float64Array;
  /**
   * For a selector in |0⟩, and the sum H of the products times coefficients from -1 to 1, makes |0⟩|ψ⟩ + |1⟩H|ψ⟩.
   * Returns the squared norm of that, and normalises it.
   */
  attachSum(products: PauliProducts, coefficients: Float64Array, qubits: readonly number[], selector: number): number;

  /** The qubits in the vector, by rising id, if the state is dense now; else none. */
  denseQubits(): readonly number[];
  /** The probability of each joint outcome of up to 20 `denseQubits`, in one sweep. The first is an index's high bit. */
  distribution(qubits: readonly number[]): Float64Array;
  /** A copy that is collapsed to a possible outcome of some `denseQubits`; undefined if memory is short. */
  project(qubits: readonly number[], outcomes: readonly boolean[]): QuantumState | undefined;

  /** At least the number of terms that `amplitudes` would list. */
  size(): number;
  /** `order` lists every live qubit. */
  amplitudes(order: readonly number[]): Amplitudes;
  /** Undefined if memory is short. */
  clone(): QuantumState | undefined;
  /** Frees the memory. Nothing else does. */
  dispose(): void;
}

/** No dense state is wider. */
export const DENSE_WIDTH = 32;

export class EngineError extends Error {
  constructor(
    readonly reason: "memory" | "stopped" | "unsupported" | "invalid",
    message: string,
  ) {
    super(message);
  }
}

export function checkStop({ stopFlag }: EngineOptions): void {
  // A plain read costs far less than an atomic one, and a late sighting does no harm.
  if (stopFlag !== undefined && stopFlag[0] !== 0) throw new EngineError("stopped", "The run was stopped.");
}
