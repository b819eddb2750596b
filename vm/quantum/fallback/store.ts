import { branches, type Matrix, matrix } from "../matrix";
import { outOfMemory, type Shortfall } from "../memory";
import type { PauliProducts } from "../pauli-products";
import { checkStop, EngineError, type EngineOptions } from "../state";
import type { Store, Terms } from "../store";
import { denseBytes, DenseForm, MOST_DENSE_QUBITS } from "./dense";
import { type Form, scaleFor, unlessRefused } from "./form";
import { groupByFlips, type PauliGroup } from "./pauli-groups";
import { sparseBytes, SparseForm } from "./sparse";

/** A state goes dense with one amplitude in 16 non-zero, and sparse with one in 64. The gap prevents thrashing. */
const DENSE_ABOVE = 1 / 16;
const SPARSE_BELOW = 1 / 64;
/** To count the terms of a dense state costs about as much as a gate. */
const GATES_PER_COUNT = 64;
/** A branching gate may move the state to arrays of twice the length, and needs a table of partners. */
const BRANCH_ROOM = 4;
/** The VM looks at the clock only once in many gates, and with a state this large those take a noticeable time. */
const LONG_WORK_BYTES = 2 ** 20;

/** What a state and its copies share. */
interface Family {
  readonly options: EngineOptions;
  usedBytes: number;
}

export function fallbackStores(options: EngineOptions): () => Store {
  const family = { options, usedBytes: 0 };
  return () => {
    const empty = emptyDense(0, options);
    empty.set(0, 1, 0);
    return new FallbackStore(family, options.simulator === "sparse" ? SparseForm.from(empty) : empty, []);
  };
}

function emptyDense(width: number, { precision, maxMemory }: EngineOptions): DenseForm {
  const mostQubits = Math.floor(Math.log2(maxMemory / denseBytes(0, precision)));
  return new DenseForm(width, precision, Math.min(mostQubits, MOST_DENSE_QUBITS));
}

/** The TypeScript engine: plain loops over a dense or a sparse form, and the switch between the two. */
class FallbackStore implements Store {
  private bytes = 0;
  private denseGates = 0;

  constructor(
    private readonly family: Family,
    private form: Form,
    /** The wire of each of the form's qubits. */
    private wires: number[],
  ) {
    this.hold(form);
  }

  add(wire: number, one: boolean): void {
    const qubits = this.form.width + 1;
    if (this.form instanceof DenseForm) this.considerSparse(qubits);
    const need =
      this.form instanceof DenseForm ? this.denseNeed(qubits) : this.sparseNeed(this.form.countTerms(), qubits, 1);
    this.grow(need, () => (this.form.add(one), this.form));
    this.wires.push(wire);
  }

  apply(matrix: Matrix, wire: number, controls: Int32Array, count: number): void {
    const { simulator } = this.family.options;
    this.beforeWork();
    const renumbered = this.renumber(controls, count);
    const target = this.wires.indexOf(wire);
    if (this.form instanceof SparseForm && branches(matrix)) {
      const { width } = this.form;
      const terms = this.form.countTerms();
      if (simulator === "auto" && terms >= 2 ** width * DENSE_ABOVE && this.denseFits(width)) {
        this.grow(this.denseNeed(width), () => this.toDense());
      } else {
        const need = this.sparseNeed(2 * terms, width, BRANCH_ROOM / 2);
        return this.grow(need, () => (this.form.apply(matrix, target, renumbered), this.form));
      }
    }
    this.form.apply(matrix, target, renumbered);
    // The one-qubit gates that the register holds back until a distribution is asked for must leave the state dense.
    if (this.form instanceof DenseForm && ++this.denseGates >= GATES_PER_COUNT && count > 0) {
      this.denseGates = 0;
      this.considerSparse(this.form.width);
    }
  }

  damp(factor: number, outcomes: Int32Array, count: number): void {
    this.beforeWork();
    const [first, ...others] = this.renumber(outcomes, count);
    const [ofZero, ofOne] = first & 1 ? [1, factor] : [factor, 1];
    this.form.apply(matrix(ofZero, 0, 0, 0, 0, 0, ofOne, 0), first >> 1, others);
    const [zero, one] = this.form.weights(first >> 1);
    this.form.scale(scaleFor(zero + one));
  }

  probabilityOf(wire: number, one: boolean): number {
    this.beforeWork();
    const weights = this.form.weights(this.wires.indexOf(wire));
    return weights[one ? 1 : 0] / (weights[0] + weights[1]);
  }

  collapse(wire: number, one: boolean): void {
    const qubit = this.wires.indexOf(wire);
    this.hold(this.part(qubit, one, false));
    this.wires.splice(qubit, 1);
  }

  split(wire: number, one: boolean): Store | undefined {
    const qubit = this.wires.indexOf(wire);
    const other = this.copy(
      this.form instanceof DenseForm ? this.denseNeed(this.form.width - 1).bytes : this.bytes,
      () => this.part(qubit, !one, true),
      this.wires.filter((kept) => kept !== wire),
    );
    if (other !== undefined) this.collapse(wire, one);
    return other;
  }

  means(products: PauliProducts): Float64Array {
    const means = new Float64Array(products.starts.length - 1);
    const groups = this.groupsOf(products);
    if (this.form instanceof DenseForm) this.form.takeMeans(groups, means, () => this.beforeWork());
    else this.withSparseRoom((checkRoom) => this.sparseForm().takeMeans(groups, means, checkRoom));
    return means;
  }

  attachSum(products: PauliProducts, coefficients: Float64Array, selector: number): number {
    const qubit = this.wires.indexOf(selector);
    const groups = this.groupsOf(products);
    if (this.form instanceof DenseForm) this.form.addImage(groups, coefficients, qubit, () => this.beforeWork());
    else this.withSparseRoom((checkRoom) => this.sparseForm().addImage(groups, coefficients, qubit, checkRoom));
    this.hold(this.form);
    const [zero, one] = this.form.weights(qubit);
    this.form.scale(scaleFor(zero + one));
    return (zero + one) / zero;
  }

  isDense(): boolean {
    return this.form instanceof DenseForm;
  }

  distribution(wires: readonly number[]): Float64Array {
    return this.denseForm().distribution(wires.map((wire) => this.wires.indexOf(wire)));
  }

  project(outcomes: Int32Array, count: number): Store | undefined {
    const renumbered = this.renumber(outcomes, count);
    const kept = this.wires.filter((_, qubit) => !renumbered.some((outcome) => outcome >> 1 === qubit));
    return this.copy(this.denseNeed(kept.length).bytes, () => this.denseForm().project(renumbered), kept);
  }

  size(): number {
    return this.form instanceof DenseForm ? 1 << this.form.width : this.form.countTerms();
  }

  terms(wires: readonly number[], most: number): Terms | undefined {
    const count = this.form.countTerms();
    if (count > most) return undefined;
    const qubits = wires.map((wire) => this.wires.indexOf(wire));
    const digits = new Uint8Array(count * qubits.length);
    const values = new Float64Array(2 * count);
    let term = 0;
    this.form.forEachTerm((bit, re, im) => {
      for (let i = 0; i < qubits.length; i++) digits[term * qubits.length + i] = bit(qubits[i]);
      values[2 * term] = re;
      values[2 * term++ + 1] = im;
    });
    return { digits, values };
  }

  clone(): Store | undefined {
    return this.copy(this.bytes, () => this.form.clone(), this.wires.slice());
  }

  dispose(): void {
    this.family.usedBytes -= this.bytes;
    this.bytes = 0;
  }

  /** Goes sparse if the state is thin for so many qubits. */
  private considerSparse(qubits: number): void {
    const { form } = this;
    if (this.family.options.simulator !== "auto" || 2 ** qubits <= 1 / SPARSE_BELOW) return;
    const terms = form.countTerms();
    const thin = terms < 2 ** qubits * (this.denseFits(qubits) ? SPARSE_BELOW : DENSE_ABOVE);
    if (!thin || !this.fits(this.sparseNeed(terms, qubits, 1))) return;
    this.hold(unlessRefused(() => SparseForm.from(form)) ?? form);
  }

  /** Also goes dense, if the state is full enough for that to be quicker. */
  private groupsOf(products: PauliProducts): PauliGroup[] {
    const { form, wires } = this;
    const isFull = form instanceof SparseForm && form.countTerms() >= 2 ** form.width * DENSE_ABOVE;
    if (isFull && this.family.options.simulator === "auto" && this.denseFits(form.width)) {
      this.grow(this.denseNeed(form.width), () => this.toDense());
    }
    return groupByFlips(products, new Map(wires.map((wire, qubit) => [wire, qubit])));
  }

  /** Runs work on a sparse form that calls `checkRoom` often, with the number of terms that it is about to index. */
  private withSparseRoom(work: (checkRoom: (terms: number) => void) => void): void {
    let need = this.sparseNeed(this.size(), this.form.width, BRANCH_ROOM);
    const checkRoom = (terms: number): void => {
      this.beforeWork();
      need = this.sparseNeed(terms, this.form.width, BRANCH_ROOM);
      if (!this.fits(need)) throw outOfMemory(need, this.family.options);
    };
    if (unlessRefused(() => (work(checkRoom), true)) === undefined) throw outOfMemory(need, this.family.options);
  }

  private sparseForm(): SparseForm {
    return this.form as SparseForm;
  }

  private beforeWork(): void {
    if (this.bytes >= LONG_WORK_BYTES) this.family.options.beforeLongWork?.(this.size());
    checkStop(this.family.options);
  }

  private renumber(controls: Int32Array, count: number): number[] {
    const renumbered: number[] = [];
    for (let i = 0; i < count; i++) renumbered.push(2 * this.wires.indexOf(controls[i] >> 1) + (controls[i] & 1));
    return renumbered;
  }

  private denseForm(): DenseForm {
    if (this.form instanceof DenseForm) return this.form;
    throw new EngineError("invalid", "The state is not dense.");
  }

  private hold(form: Form): void {
    this.form = form;
    this.family.usedBytes += form.bytes - this.bytes;
    this.bytes = form.bytes;
  }

  private part(qubit: number, one: boolean, keepThis: boolean): Form {
    return this.form.part(qubit, one, scaleFor(this.form.weights(qubit)[one ? 1 : 0]), keepThis);
  }

  private copy(bytes: number, make: () => Form, wires: number[]): Store | undefined {
    const { family } = this;
    const form = family.usedBytes + bytes <= family.options.maxMemory ? unlessRefused(make) : undefined;
    return form && new FallbackStore(family, form, wires);
  }

  private denseNeed(qubits: number): Shortfall {
    const bytes = denseBytes(qubits, this.family.options.precision);
    return { form: "dense", qubits, terms: 2 ** qubits, bytes, heldByCopies: this.family.usedBytes - this.bytes };
  }

  private sparseNeed(terms: number, qubits: number, room: number): Shortfall {
    const bytes = room * sparseBytes(terms, qubits);
    return { form: "sparse", qubits, terms, bytes, heldByCopies: this.family.usedBytes - this.bytes };
  }

  private fits({ form, qubits, bytes, heldByCopies }: Shortfall): boolean {
    return bytes + heldByCopies <= this.family.options.maxMemory && (form === "sparse" || qubits <= MOST_DENSE_QUBITS);
  }

  private denseFits(qubits: number): boolean {
    return this.fits(this.denseNeed(qubits));
  }

  private grow(need: Shortfall, make: () => Form): void {
    const form = this.fits(need) ? unlessRefused(make) : undefined;
    if (form === undefined) throw outOfMemory(need, this.family.options);
    this.hold(form);
  }

  private toDense(): DenseForm {
    const { width } = this.form;
    const dense = emptyDense(width, this.family.options);
    this.form.forEachTerm((bit, re, im) => {
      let index = 0;
      for (let qubit = 0; qubit < width; qubit++) index |= bit(qubit) << qubit;
      dense.set(index, re, im);
    });
    return dense;
  }
}
