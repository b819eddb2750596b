// Operations on several qubits, in terms of controlled one-qubit gates.
import { Pauli } from "../values";
import { adjoint, H, IDENTITY, type Matrix, multiply, phaseShift, rotation, X, Y, Z } from "./matrix";
import { twoLevelGates } from "./two-level";

/** A product of Paulis without its identities and classical Zs, which leave only a sign. */
export interface Observable {
  readonly paulis: readonly Pauli[];
  readonly qubits: readonly number[];
  readonly negated: boolean;
}

/** What the operations are built on. Only `apply` takes classical bits as controls, here and in this whole file. */
export interface Primitives {
  /** The value of a qubit that is a classical bit. */
  bitOf(qubit: number): boolean | undefined;
  apply(matrix: Matrix, target: number, controls: readonly number[]): void;
  applyPhase(re: number, im: number, controls: readonly number[]): void;
  /** e^(i·angle·P) in one step, whatever the observable's sign; false if the back end has no such step. */
  tryExp(observable: Observable, angle: number, controls: readonly number[]): boolean;
  probabilityOf(qubit: number, one: boolean): number;
  collapse(qubit: number, one: boolean): void;
}

/** Both by `Pauli`. */
const PAULI_MATRICES = [IDENTITY, X, Z, Y];
const TO_Z_BASIS = [IDENTITY, H, IDENTITY, multiply(H, phaseShift(0, -1))];

export function applyExp(
  state: Primitives,
  paulis: readonly Pauli[],
  angle: number,
  qubits: readonly number[],
  controls: readonly number[],
): void {
  const observable = observableOf(state, paulis, qubits);
  const signed = observable.negated ? -angle : angle;
  if (observable.qubits.length === 0) return state.applyPhase(Math.cos(signed), Math.sin(signed), controls);
  if (observable.qubits.length > 1 && state.tryExp(observable, signed, controls)) return;
  const pivot = gather(state, observable);
  state.apply(rotation(PAULI_MATRICES[observable.paulis[pivot]], signed), observable.qubits[pivot], controls);
  gather(state, observable);
}

export function applyUnitary(
  state: Primitives,
  matrix: Float64Array,
  qubits: readonly number[],
  controls: readonly number[],
): void {
  if (qubits.length === 0) return state.applyPhase(matrix[0], matrix[1], controls);
  const qubitOf = [...qubits].reverse();
  for (const gate of twoLevelGates(matrix, qubits.length)) {
    const others = qubitOf.filter((_, bit) => bit !== gate.bit);
    const zeros = qubitOf.filter((_, bit) => bit !== gate.bit && ((gate.row >> bit) & 1) === 0);
    for (const qubit of zeros) state.apply(X, qubit, []);
    state.apply(gate.matrix, qubitOf[gate.bit], [...controls, ...others]);
    for (const qubit of zeros) state.apply(X, qubit, []);
  }
}

export function probabilityOfPauli(
  state: Primitives,
  paulis: readonly Pauli[],
  qubits: readonly number[],
  one: boolean,
): number {
  const observable = observableOf(state, paulis, qubits);
  if (observable.qubits.length === 0) return one === observable.negated ? 1 : 0;
  return asQubit(state, observable, (qubit) => state.probabilityOf(qubit, one !== observable.negated));
}

export function collapsePauli(
  state: Primitives,
  paulis: readonly Pauli[],
  qubits: readonly number[],
  one: boolean,
): void {
  const observable = observableOf(state, paulis, qubits);
  if (observable.qubits.length === 0) return;
  asQubit(state, observable, (qubit) => state.collapse(qubit, one !== observable.negated));
}

function observableOf(state: Primitives, paulis: readonly Pauli[], qubits: readonly number[]): Observable {
  const observable = { paulis: [] as Pauli[], qubits: [] as number[], negated: false };
  for (let i = 0; i < paulis.length; i++) {
    const bit = paulis[i] === Pauli.Z ? state.bitOf(qubits[i]) : undefined;
    if (bit === true) observable.negated = !observable.negated;
    if (bit !== undefined || paulis[i] === Pauli.I) continue;
    observable.paulis.push(paulis[i]);
    observable.qubits.push(qubits[i]);
  }
  return observable;
}

/**
 * Turns the observable into just one of its Paulis, whose index it returns. The gates make no new basis states, so a
 * sparse state stays as small as it is, and a second call undoes them.
 */
function gather(state: Primitives, { paulis, qubits }: Observable): number {
  const flipping = paulis.findIndex((pauli) => pauli !== Pauli.Z);
  const pivot = Math.max(flipping, 0);
  for (let i = 0; i < qubits.length; i++) {
    if (i === pivot) continue;
    if (flipping < 0) state.apply(X, qubits[pivot], [qubits[i]]);
    else state.apply(PAULI_MATRICES[paulis[i]], qubits[i], [qubits[pivot]]);
  }
  return pivot;
}

/** Runs `use` while the value of one qubit stands for the observable's. */
function asQubit<T>(state: Primitives, observable: Observable, use: (qubit: number) => T): T {
  const pivot = gather(state, observable);
  const qubit = observable.qubits[pivot];
  const toZ = TO_Z_BASIS[observable.paulis[pivot]];
  state.apply(toZ, qubit, []);
  const result = use(qubit);
  state.apply(adjoint(toZ), qubit, []);
  gather(state, observable);
  return result;
}
