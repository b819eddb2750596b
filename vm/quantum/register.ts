import { Gate } from "../bytecode/gates";
import { Pauli } from "../values";
import { type Factor, listAmplitudes } from "./amplitudes";
import {
  applyExp,
  applyUnitary,
  collapsePauli,
  type Observable,
  type Primitives,
  probabilityOfPauli,
} from "./composite";
import {
  adjoint,
  branches,
  compose,
  damped,
  IDENTITY,
  isAntidiagonal,
  isDiagonal,
  type Matrix,
  matrixOf,
  meanIn,
  multiply,
  phaseShift,
  X,
  Z,
} from "./matrix";
import { OpenBranches } from "./open-branches";
import { type PauliProducts, restrict, type Restricted } from "./pauli-products";
import { type Amplitudes, DENSE_WIDTH, type QuantumState } from "./state";
import type { Store } from "./store";

/** Where a qubit is: the low two bits of its cell. The rest of the cell is its wire. */
const ZERO = 0;
const ONE = 1;
/** In superposition but entangled with nothing: its state is its pending matrix applied to |0⟩. */
const LOOSE = 2;
const STORED = 3;
const PLACE = 3;

/** The controls of the gate in hand, as the store wants them. */
let storeControls = new Int32Array(64);

/**
 * What both back ends share: it keeps out of the store whatever need not be there. Qubits in basis states are bits,
 * unentangled qubits are two amplitudes, SWAP exchanges names, and one-qubit gates are multiplied together until
 * something that does not commute with them comes along.
 */
export class Register implements QuantumState, Primitives {
  private store: Store | undefined = undefined;
  private openBranches: OpenBranches | undefined = undefined;
  private phaseRe = 1;
  private phaseIm = 0;

  constructor(
    private readonly createStore: () => Store,
    private readonly cells: number[] = [],
    /** By qubit, the product of the one-qubit gates that the store has not seen. */
    private readonly pending: (Matrix | undefined)[] = [],
  ) {}

  allocate(qubit: number): void {
    while (this.cells.length <= qubit) {
      this.cells.push(this.cells.length << 2);
      this.pending.push(undefined);
    }
  }

  release(qubit: number): void {
    // A joint measurement can collapse a qubit and leave it in the store.
    if ((this.cells[qubit] & PLACE) >= LOOSE) this.collapse(qubit, this.probabilityOfOne(qubit) > 0.5);
    this.place(qubit, ZERO);
  }

  gate(gate: Gate, isAdjoint: boolean, angle: number, target: number, controls: readonly number[]): void {
    const cells = this.cells;
    let classical = true;
    for (let i = 0; i < controls.length; i++) {
      const place = cells[controls[i]] & PLACE;
      if (place === ZERO) return;
      if (place !== ONE) classical = false;
    }
    if (!classical) this.applyControlled(matrixOf(gate, isAdjoint, angle), target, controls);
    else if (gate === Gate.X && (cells[target] & PLACE) < LOOSE) cells[target] ^= 1;
    else this.applyAlone(matrixOf(gate, isAdjoint, angle), target);
  }

  swap(a: number, b: number, controls: readonly number[]): void {
    const { cells, pending } = this;
    const quantum = controls.length === 0 ? controls : this.quantumControls(controls);
    if (quantum === undefined) return;
    if (quantum.length === 0) {
      const cell = cells[a];
      const matrix = pending[a];
      cells[a] = cells[b];
      pending[a] = pending[b];
      cells[b] = cell;
      pending[b] = matrix;
      return;
    }
    if ((cells[a] & PLACE) < LOOSE && (cells[a] & PLACE) === (cells[b] & PLACE)) return;
    this.apply(X, a, [b]);
    this.apply(X, b, [...quantum, a]);
    this.apply(X, a, [b]);
  }

  exp(paulis: readonly Pauli[], angle: number, qubits: readonly number[], controls: readonly number[]): void {
    const quantum = this.quantumControls(controls);
    if (quantum !== undefined) applyExp(this, paulis, angle, qubits, quantum);
  }

  unitary(matrix: Float64Array, qubits: readonly number[], controls: readonly number[]): void {
    const quantum = this.quantumControls(controls);
    if (quantum !== undefined) applyUnitary(this, matrix, qubits, quantum);
  }

  damp(factor: number, qubits: readonly number[], row: number): void {
    const open: number[] = [];
    const ones: boolean[] = [];
    for (let i = 0; i < qubits.length; i++) {
      const one = ((row >> (qubits.length - 1 - i)) & 1) === 1;
      const bit = this.bitOf(qubits[i]);
      if (bit === !one) return;
      if (bit !== undefined) continue;
      open.push(qubits[i]);
      ones.push(one);
    }
    if (open.length === 0) return;
    if (open.length === 1 && factor === 0) return this.collapse(open[0], !ones[0]);
    if (open.length === 1 && (this.cells[open[0]] & PLACE) === LOOSE) {
      const preparation = damped(this.preparation(open[0]), factor, ones[0]);
      this.place(open[0], ZERO);
      return this.applyAlone(preparation, open[0]);
    }
    const count = this.enterControls(open);
    for (let i = 0; i < count; i++) if (!ones[i]) storeControls[i] ^= 1;
    this.openStore().damp(factor, storeControls, count);
  }

  probabilityOfOne(qubit: number): number {
    return this.probabilityOf(qubit, true);
  }

  probabilityOf(qubit: number, one: boolean): number {
    const cell = this.cells[qubit];
    if ((cell & PLACE) < LOOSE) return ((cell & PLACE) === ONE) === one ? 1 : 0;
    if ((cell & PLACE) === LOOSE) {
      const m = this.pending[qubit] ?? IDENTITY;
      const ofOne = m[4] * m[4] + m[5] * m[5];
      return (one ? ofOne : m[0] * m[0] + m[1] * m[1]) / (ofOne + m[0] * m[0] + m[1] * m[1]);
    }
    const flipped = this.exposeValue(qubit);
    return this.openStore().probabilityOf(cell >> 2, one !== flipped);
  }

  collapse(qubit: number, one: boolean): void {
    const cell = this.cells[qubit];
    if ((cell & PLACE) < LOOSE) return;
    if ((cell & PLACE) === STORED) {
      const flipped = this.exposeValue(qubit);
      this.openStore().collapse(cell >> 2, one !== flipped);
    }
    this.settle(qubit, one);
  }

  split(qubit: number, one: boolean): QuantumState | undefined {
    const cell = this.cells[qubit];
    let other: Register | undefined;
    if ((cell & PLACE) === STORED) {
      const flipped = this.exposeValue(qubit);
      const store = this.openStore().split(cell >> 2, one !== flipped);
      other = store && this.copyWith(store);
    } else {
      other = this.clone();
    }
    if (other === undefined) return undefined;
    this.settle(qubit, one);
    other.settle(qubit, !one);
    return other;
  }

  probabilityOfPauli(paulis: readonly Pauli[], qubits: readonly number[], one = true): number {
    return probabilityOfPauli(this, paulis, qubits, one);
  }

  collapsePauli(paulis: readonly Pauli[], qubits: readonly number[], one: boolean): void {
    collapsePauli(this, paulis, qubits, one);
  }

  means(products: PauliProducts, qubits: readonly number[]): Float64Array {
    const means = new Float64Array(products.starts.length - 1).fill(1);
    const { stored, origins } = this.restrictToStore(products, qubits, means);
    if (origins.length === 0 || this.store === undefined) return means;
    const ofStored = this.store.means(stored);
    for (let i = 0; i < origins.length; i++) means[origins[i]] *= ofStored[i];
    return means;
  }

  attachSum(products: PauliProducts, coefficients: Float64Array, qubits: readonly number[], selector: number): number {
    // Only a Z on a bit leaves its qubit unentangled.
    for (const factor of products.factors) {
      const qubit = qubits[factor >> 2];
      if ((factor & 3) !== Pauli.Z || this.bitOf(qubit) === undefined) this.enter(qubit);
    }
    const scaled = coefficients.slice();
    const { stored, origins } = this.restrictToStore(products, qubits, scaled);
    const kept = Float64Array.from(origins, (origin) => scaled[origin]);
    return this.openStore().attachSum(stored, kept, this.enter(selector));
  }

  denseQubits(): readonly number[] {
    return this.store?.isDense() ? this.cells.flatMap((cell, qubit) => ((cell & PLACE) === STORED ? [qubit] : [])) : [];
  }

  distribution(qubits: readonly number[]): Float64Array {
    for (const qubit of qubits) if (this.exposeValue(qubit)) this.flush(qubit);
    const weights = this.openStore().distribution(qubits.map((qubit) => this.cells[qubit] >> 2));
    let total = 0;
    for (let i = 0; i < weights.length; i++) total += weights[i];
    for (let i = 0; i < weights.length; i++) weights[i] /= total;
    return weights;
  }

  project(qubits: readonly number[], outcomes: readonly boolean[]): QuantumState | undefined {
    if (qubits.length === 0) return this.clone();
    const count = this.enterControls(qubits);
    for (let i = 0; i < count; i++) if (!outcomes[i]) storeControls[i] ^= 1;
    const store = this.openStore().project(storeControls, count);
    const part = store && this.copyWith(store);
    for (let i = 0; i < count; i++) part?.settle(qubits[i], outcomes[i]);
    return part;
  }

  size(): number {
    let size = this.store?.size() ?? 1;
    let most = 1;
    for (let qubit = 0; qubit < this.cells.length; qubit++) {
      if ((this.cells[qubit] & PLACE) < LOOSE) continue;
      most *= 2;
      if (this.pending[qubit] !== undefined) size *= 2;
    }
    return Math.min(size, most);
  }

  amplitudes(order: readonly number[]): Amplitudes {
    const wires: number[] = [];
    const factors = order.map((qubit): Factor => {
      const place = this.cells[qubit] & PLACE;
      if (place < LOOSE) return place === ONE ? "1" : "0";
      if (place === LOOSE) return this.preparation(qubit);
      this.flush(qubit);
      wires.push(this.cells[qubit] >> 2);
      return "stored";
    });
    return listAmplitudes(factors, this.store, wires, this.phaseRe, this.phaseIm);
  }

  clone(): Register | undefined {
    if (this.store === undefined) return this.copyWith(undefined);
    const store = this.store.clone();
    return store && this.copyWith(store);
  }

  dispose(): void {
    this.store?.dispose();
    this.store = undefined;
  }

  bitOf(qubit: number): boolean | undefined {
    const place = this.cells[qubit] & PLACE;
    return place < LOOSE ? place === ONE : undefined;
  }

  wireOf(qubit: number): number {
    const cell = this.cells[qubit];
    return (cell & PLACE) === STORED ? cell >> 2 : -1;
  }

  adopt(store: Store, qubit: number, gate: Matrix): void {
    this.store?.dispose();
    this.store = store;
    this.pending[qubit] = compose(this.pending[qubit] ?? IDENTITY, adjoint(gate));
  }

  apply(matrix: Matrix, target: number, controls: readonly number[]): void {
    const quantum = this.quantumControls(controls);
    if (quantum === undefined) return;
    if (quantum.length === 0) this.applyAlone(matrix, target);
    else this.applyControlled(matrix, target, quantum);
  }

  applyPhase(re: number, im: number, controls: readonly number[]): void {
    if (controls.length === 0) return this.turnPhase(re, im);
    // A phase that is kicked back carries the drift in its target's norm, which the controls would gain at every gate.
    const norm = Math.sqrt(re * re + im * im);
    if (im !== 0) this.apply(phaseShift(re / norm, im / norm), controls[0], controls.slice(1));
    else if (re < 0) this.apply(Z, controls[0], controls.slice(1));
  }

  tryExp({ paulis, qubits }: Observable, angle: number, controls: readonly number[]): boolean {
    const store = this.openStore();
    if (store.exp === undefined) return false;
    const wires: number[] = [];
    for (let i = 0; i < qubits.length; i++) {
      wires.push(this.enter(qubits[i]));
      if (paulis[i] !== Pauli.Z) this.flush(qubits[i]);
      else if (this.exposeValue(qubits[i])) angle = -angle;
    }
    const count = this.enterControls(controls);
    store.exp(paulis, angle, wires, storeControls, count);
    return true;
  }

  /** Leaves the factors on stored qubits, whose pending gates it applies. The others' means go into `scales`. */
  private restrictToStore(products: PauliProducts, qubits: readonly number[], scales: Float64Array): Restricted {
    return restrict(
      products,
      scales,
      (index) => {
        const wire = this.wireOf(qubits[index]);
        if (wire >= 0) this.flush(qubits[index]);
        return wire;
      },
      (index, pauli) => meanIn(this.preparation(qubits[index]), pauli),
    );
  }

  private copyWith(store: Store | undefined): Register {
    const copy = new Register(this.createStore, this.cells.slice(), this.pending.slice());
    copy.store = store;
    copy.phaseRe = this.phaseRe;
    copy.phaseIm = this.phaseIm;
    return copy;
  }

  private openStore(): Store {
    return (this.store ??= this.createStore());
  }

  private place(qubit: number, place: number): void {
    this.cells[qubit] = (this.cells[qubit] & ~PLACE) | place;
  }

  private turnPhase(re: number, im: number): void {
    const { phaseRe, phaseIm } = this;
    this.phaseRe = phaseRe * re - phaseIm * im;
    this.phaseIm = phaseRe * im + phaseIm * re;
  }

  /** The controls that are not classical ones; undefined if one is a classical zero. */
  private quantumControls(controls: readonly number[]): readonly number[] | undefined {
    let ones = 0;
    for (let i = 0; i < controls.length; i++) {
      const place = this.cells[controls[i]] & PLACE;
      if (place === ZERO) return undefined;
      if (place === ONE) ones++;
    }
    return ones === 0 ? controls : controls.filter((qubit) => (this.cells[qubit] & PLACE) !== ONE);
  }

  /** The matrix that takes |0⟩ to the state of a qubit outside the store. */
  private preparation(qubit: number): Matrix {
    return this.pending[qubit] ?? ((this.cells[qubit] & PLACE) === ONE ? X : IDENTITY);
  }

  private applyAlone(matrix: Matrix, qubit: number): void {
    const place = this.cells[qubit] & PLACE;
    if (place === STORED) {
      const before = this.pending[qubit];
      this.pending[qubit] = before === undefined ? matrix : compose(matrix, before);
      return;
    }
    const after = place === ZERO ? matrix : multiply(matrix, this.preparation(qubit));
    this.pending[qubit] = after;
    this.place(qubit, LOOSE);
    if (isDiagonal(after)) this.settle(qubit, false);
    else if (isAntidiagonal(after)) this.settle(qubit, true);
  }

  /** No control is a classical zero, and at least one is not classical. */
  private applyControlled(matrix: Matrix, target: number, controls: readonly number[]): void {
    if ((this.cells[target] & PLACE) !== STORED) {
      const preparation = this.preparation(target);
      const seen = preparation === IDENTITY ? matrix : multiply(adjoint(preparation), multiply(matrix, preparation));
      // The target is an eigenvector, so it only kicks its eigenvalue back to the controls.
      if (isDiagonal(seen)) return this.applyPhase(seen[0], seen[1], this.quantumControls(controls) ?? []);
    }
    const count = this.enterControls(controls);
    const wire = this.enter(target);
    const before = this.pending[target];
    if (before !== undefined && !(isDiagonal(before) && isDiagonal(matrix))) {
      // Where the gate is a plain one in the basis of the pending gates, they can go on waiting.
      const seen = compose(adjoint(before), multiply(matrix, before));
      if (seen === X || seen === Z) matrix = seen;
      else this.flush(target);
    }
    const store = this.openStore();
    store.apply(matrix, wire, storeControls, count);
    this.openBranches?.close(store, this.pending, this);
  }

  /** Puts a qubit in the store, unless it is there, and returns its wire. */
  private enter(qubit: number): number {
    const cell = this.cells[qubit];
    if ((cell & PLACE) !== STORED) {
      this.openStore().add(cell >> 2, (cell & PLACE) === ONE);
      this.place(qubit, STORED);
    }
    return cell >> 2;
  }

  /** Fills `storeControls`, and returns how many there are. */
  private enterControls(controls: readonly number[]): number {
    if (controls.length > storeControls.length) storeControls = new Int32Array(2 * controls.length);
    let count = 0;
    for (let i = 0; i < controls.length; i++) {
      const qubit = controls[i];
      if ((this.cells[qubit] & PLACE) === ONE) continue;
      const wire = this.enter(qubit);
      storeControls[count++] = 2 * wire + (this.exposeValue(qubit) ? 0 : 1);
    }
    return count;
  }

  private flush(qubit: number): void {
    const matrix = this.pending[qubit];
    if (matrix === undefined) return;
    this.pending[qubit] = undefined;
    this.openStore().apply(matrix, this.cells[qubit] >> 2, storeControls, 0);
    if (this.cells.length > DENSE_WIDTH && branches(matrix)) (this.openBranches ??= new OpenBranches()).branched(qubit);
  }

  /** Sees to it that the wire of a stored qubit holds its value, or else, and then it returns true, the opposite. */
  private exposeValue(qubit: number): boolean {
    const matrix = this.pending[qubit];
    if (matrix === undefined || isDiagonal(matrix)) return false;
    if (isAntidiagonal(matrix)) return true;
    this.flush(qubit);
    return false;
  }

  /** Makes a bit of a qubit that is loose, or that the store has just dropped. Its pending matrix leaves a phase. */
  private settle(qubit: number, one: boolean): void {
    const matrix = this.pending[qubit];
    if (matrix !== undefined) {
      const fromOne = (this.cells[qubit] & PLACE) === STORED && one !== isAntidiagonal(matrix);
      const entry = (one ? 4 : 0) + (fromOne ? 2 : 0);
      const re = matrix[entry];
      const im = matrix[entry + 1];
      const norm = Math.sqrt(re * re + im * im);
      this.turnPhase(re / norm, im / norm);
      this.pending[qubit] = undefined;
    }
    this.place(qubit, one ? ONE : ZERO);
  }
}
