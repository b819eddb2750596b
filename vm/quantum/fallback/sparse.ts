import { isAntidiagonal, isDiagonal, type Matrix, mixParts, X } from "../matrix";
import { BitTable, countBits, lowestBit, wordsFor } from "./bit-table";
import { type Form, NEGLIGIBLE } from "./form";
import type { PauliGroup } from "./pauli-groups";
import { sparseImage, takeSparseMeans } from "./sparse-sums";
import { hashOf } from "./term-index";

export function sparseBytes(terms: number, width: number): number {
  return 16 * terms + 4 * wordsFor(terms) * width;
}

/** Working space of at least the length asked for. Small arrays are kept: to allocate costs more than a small gate. */
function scratch(): (length: number) => Int32Array {
  let kept = new Int32Array(0);
  return (length) => {
    if (length > 2 ** 20) return new Int32Array(length);
    return length <= kept.length ? kept : (kept = new Int32Array(2 * length));
  };
}

const setSpace = scratch();
const keySpace = scratch();
const slotSpace = scratch();

/** The non-zero terms alone. Their basis states are the rows of a table, so a Toffoli gate handles 32 in one step. */
export class SparseForm implements Form {
  private constructor(
    private table: BitTable,
    /** Real and imaginary parts, interleaved. There may be room for more terms. */
    private values: Float64Array,
  ) {}

  static from(form: Form): SparseForm {
    const table = new BitTable(form.countTerms(), form.width);
    const values = new Float64Array(2 * table.rows);
    let term = 0;
    form.forEachTerm((bit, re, im) => {
      for (let qubit = 0; qubit < table.columns; qubit++) if (bit(qubit) === 1) table.flip(term, qubit);
      values[2 * term] = re;
      values[2 * term + 1] = im;
      term++;
    });
    return new SparseForm(table, values);
  }

  get width(): number {
    return this.table.columns;
  }

  get bytes(): number {
    return this.table.bits.byteLength + this.values.byteLength;
  }

  add(one: boolean): void {
    this.table.addColumn(one);
  }

  apply(m: Matrix, target: number, controls: readonly number[]): void {
    const chosen = this.choose(controls);
    if (isDiagonal(m)) return this.turn(chosen, target, m, 0, 6);
    if (!isAntidiagonal(m)) return this.branch(m, target, chosen);
    if (m !== X) this.turn(chosen, target, m, 4, 2);
    const { bits, stride, words } = this.table;
    for (let word = 0; word < words; word++) bits[target * stride + word] ^= chosen[word];
  }

  weights(qubit: number): readonly [number, number] {
    const { table, values } = this;
    let zero = 0;
    let one = 0;
    for (let term = 0; term < table.rows; term++) {
      if (table.bit(term, qubit) === 0) zero += weightOf(values, term);
      else one += weightOf(values, term);
    }
    return [zero, one];
  }

  part(qubit: number, one: boolean, scale: number, keepThis: boolean): Form {
    const part = this.withTerms(this.choose([2 * qubit + Number(one)]), scale, keepThis);
    part.table.removeColumn(qubit);
    return part;
  }

  takeMeans(groups: readonly PauliGroup[], means: Float64Array, checkRoom: (terms: number) => void): void {
    takeSparseMeans(this.table, this.values, groups, means, checkRoom);
  }

  /** Adds the sum's image of the terms, in all of which the selector is 0, with the selector flipped. */
  addImage(
    groups: readonly PauliGroup[],
    coefficients: Float64Array,
    selector: number,
    checkRoom: (terms: number) => void,
  ): void {
    const index = sparseImage(this.table, this.values, groups, coefficients, selector, checkRoom);
    this.table = index.toTable();
    this.values = index.values;
    this.dropNegligible();
  }

  scale(factor: number): void {
    for (let i = 0; i < 2 * this.table.rows; i++) this.values[i] *= factor;
  }

  countTerms(): number {
    return this.table.rows;
  }

  forEachTerm(visit: (bit: (qubit: number) => number, re: number, im: number) => void): void {
    let term = 0;
    const bit = (qubit: number): number => this.table.bit(term, qubit);
    for (; term < this.table.rows; term++) visit(bit, this.values[2 * term], this.values[2 * term + 1]);
  }

  clone(): Form {
    return new SparseForm(this.table.copy(), this.values.slice(0, 2 * this.table.rows));
  }

  /** The set of terms that the controls let a gate act on. Valid until the next call. */
  private choose(controls: readonly number[]): Int32Array {
    const { bits, stride, rows, words } = this.table;
    const chosen = setSpace(words);
    for (let word = 0; word < words; word++) chosen[word] = -1;
    chosen[words - 1] >>>= 32 * words - rows;
    for (const control of controls) {
      const start = (control >> 1) * stride;
      const invert = (control & 1) - 1;
      for (let word = 0; word < words; word++) chosen[word] &= bits[start + word] ^ invert;
    }
    return chosen;
  }

  private count(set: Int32Array): number {
    let count = 0;
    for (let word = this.table.words; word-- > 0;) count += countBits(set[word]);
    return count;
  }

  /** Just the terms of a set, scaled. */
  private withTerms(set: Int32Array, scale: number, keepThis: boolean): SparseForm {
    const { table, values } = this;
    const count = this.count(set);
    const inPlace = !keepThis && values.length <= 8 * count + 1024;
    const kept = inPlace ? values : new Float64Array(2 * count);
    for (let word = 0, next = 0; next < 2 * count; word++) {
      for (let rest = set[word]; rest !== 0; rest &= rest - 1) {
        const term = 32 * word + lowestBit(rest);
        kept[next++] = values[2 * term] * scale;
        kept[next++] = values[2 * term + 1] * scale;
      }
    }
    return new SparseForm(inPlace && count === table.rows ? table : table.withRows(set, count, inPlace), kept);
  }

  /** Multiplies each chosen term by one of two entries of the matrix, according to its bit in the target. */
  private turn(chosen: Int32Array, target: number, m: Matrix, ifZero: number, ifOne: number): void {
    const { bits, stride, words } = this.table;
    for (let invert = -1; invert <= 0; invert++) {
      const entry = invert === 0 ? ifOne : ifZero;
      if (m[entry] === 1 && m[entry + 1] === 0) continue;
      for (let word = 0; word < words; word++) {
        for (let rest = chosen[word] & (bits[target * stride + word] ^ invert); rest !== 0; rest &= rest - 1) {
          const term = 32 * word + lowestBit(rest);
          setProduct(this.values, term, term, m, entry);
        }
      }
    }
  }

  private branch(m: Matrix, target: number, chosen: Int32Array): void {
    const { table } = this;
    const { rows, words } = table;
    this.mixPairs(m, target, chosen);

    // A term with no partner gets one: a copy of its row at the end, with the target flipped.
    const added = this.count(chosen);
    if (this.values.length < 2 * (rows + added)) {
      const values = new Float64Array(2 * (rows + added));
      values.set(this.values);
      this.values = values;
    }
    table.repeatRows(chosen, added);
    for (let word = 0, next = rows; word < words; word++) {
      for (let rest = chosen[word]; rest !== 0; rest &= rest - 1) {
        const term = 32 * word + lowestBit(rest);
        const bit = table.bit(term, target);
        table.flip(next, target);
        setProduct(this.values, next++, term, m, bit === 0 ? 4 : 2);
        setProduct(this.values, term, term, m, bit === 0 ? 0 : 6);
      }
    }
    this.dropNegligible();
  }

  /** Applies the gate to the chosen terms that differ from another in the target alone, and takes them off the set. */
  private mixPairs(m: Matrix, target: number, chosen: Int32Array): void {
    const { table, values } = this;
    const { bits, stride, words } = table;
    let zeros = 0;
    for (let word = 0; word < words; word++) zeros += countBits(chosen[word] & ~bits[target * stride + word]);
    if (zeros === 0 || zeros === this.count(chosen)) return;

    const length = wordsFor(table.columns);
    const keys = keySpace(32 * words * length);
    table.writeRows(keys, target);
    const shift = Math.clz32(zeros) - 1;
    const last = -1 >>> shift;
    const slots = slotSpace(last + 1).fill(-1, 0, last + 1);
    // The terms that read 0 fill the slots, and then those that read 1 look there.
    for (let invert = -1; invert <= 0; invert++) {
      for (let word = 0; word < words; word++) {
        for (let rest = chosen[word] & (bits[target * stride + word] ^ invert); rest !== 0; rest &= rest - 1) {
          const term = 32 * word + lowestBit(rest);
          let slot = hashOf(keys, term, length) >>> shift;
          while (slots[slot] >= 0 && (invert < 0 || differ(keys, slots[slot], term, length))) slot = (slot + 1) & last;
          const partner = slots[slot];
          if (invert < 0) slots[slot] = term;
          if (partner < 0) continue;
          mixParts(m, values, 2 * partner, 2 * term);
          chosen[partner >>> 5] ^= 1 << partner;
          chosen[word] ^= 1 << term;
        }
      }
    }
  }

  private dropNegligible(): void {
    const kept = this.choose([]);
    let dropped = false;
    for (let term = 0; term < this.table.rows; term++) {
      if (weightOf(this.values, term) > NEGLIGIBLE.double) continue;
      kept[term >>> 5] ^= 1 << term;
      dropped = true;
    }
    if (dropped) ({ table: this.table, values: this.values } = this.withTerms(kept, 1, false));
  }
}

function weightOf(values: Float64Array, term: number): number {
  return values[2 * term] * values[2 * term] + values[2 * term + 1] * values[2 * term + 1];
}

/** Sets one term to another times an entry of the matrix. */
function setProduct(values: Float64Array, to: number, from: number, m: Matrix, entry: number): void {
  const re = values[2 * from];
  const im = values[2 * from + 1];
  values[2 * to] = re * m[entry] - im * m[entry + 1];
  values[2 * to + 1] = re * m[entry + 1] + im * m[entry];
}

function differ(keys: Int32Array, a: number, b: number, length: number): boolean {
  for (let part = 0; part < length; part++) if (keys[a * length + part] !== keys[b * length + part]) return true;
  return false;
}
