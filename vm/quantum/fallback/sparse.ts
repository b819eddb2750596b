import { isAntidiagonal, isDiagonal, type Matrix, X } from "../matrix";
import { type Form, NEGLIGIBLE } from "./form";

const wordsFor = (terms: number): number => (terms + 31) >>> 5;
const bitOf = (column: Int32Array, term: number): number => (column[term >>> 5] >>> term) & 1;

export function sparseBytes(terms: number, width: number): number {
  return 16 * terms + 4 * wordsFor(terms) * width;
}

/**
 * The non-zero terms alone. Their basis states are held column by column, a bit vector for each qubit, so a Toffoli
 * gate handles 32 terms in one step. Bits past the last term mean nothing.
 */
export class SparseForm implements Form {
  private constructor(
    private columns: Int32Array[],
    /** Real and imaginary parts, interleaved. */
    private values: Float64Array,
  ) {}

  static from(form: Form): SparseForm {
    const terms = form.countTerms();
    const columns = Array.from({ length: form.width }, () => new Int32Array(wordsFor(terms)));
    const values = new Float64Array(2 * terms);
    let term = 0;
    form.forEachTerm((bit, re, im) => {
      for (let qubit = 0; qubit < columns.length; qubit++) columns[qubit][term >>> 5] |= bit(qubit) << term;
      values[2 * term] = re;
      values[2 * term + 1] = im;
      term++;
    });
    return new SparseForm(columns, values);
  }

  get width(): number {
    return this.columns.length;
  }

  get bytes(): number {
    return sparseBytes(this.countTerms(), this.width);
  }

  add(one: boolean): void {
    this.columns.push(new Int32Array(wordsFor(this.countTerms())).fill(one ? -1 : 0));
  }

  apply(m: Matrix, target: number, controls: readonly number[]): void {
    const column = this.columns[target];
    const chosen = this.choose(controls);
    if (isDiagonal(m)) return this.turn(chosen, column, m, 0, 6);
    if (!isAntidiagonal(m)) return this.branch(m, target, chosen);
    if (m !== X) this.turn(chosen, column, m, 4, 2);
    for (let word = 0; word < column.length; word++) column[word] ^= chosen[word];
  }

  weights(qubit: number): readonly [number, number] {
    const { values } = this;
    const weights: [number, number] = [0, 0];
    for (let term = 0; term < this.countTerms(); term++) {
      weights[bitOf(this.columns[qubit], term)] += values[2 * term] ** 2 + values[2 * term + 1] ** 2;
    }
    return weights;
  }

  part(qubit: number, one: boolean, scale: number, keepThis: boolean): Form {
    const kept = new Int32Array(this.countTerms());
    let count = 0;
    for (let term = 0; term < kept.length; term++) if (bitOf(this.columns[qubit], term) === +one) kept[count++] = term;
    const others = this.columns.filter((_, other) => other !== qubit);
    const values = new Float64Array(2 * count);
    for (let i = 0; i < values.length; i++) values[i] = this.values[2 * kept[i >> 1] + (i & 1)] * scale;
    const unchanged = count === kept.length && !keepThis;
    return new SparseForm(unchanged ? others : others.map((column) => gather(column, kept, count)), values);
  }

  countTerms(): number {
    return this.values.length / 2;
  }

  forEachTerm(visit: (bit: (qubit: number) => number, re: number, im: number) => void): void {
    let term = 0;
    const bit = (qubit: number): number => bitOf(this.columns[qubit], term);
    for (; term < this.countTerms(); term++) visit(bit, this.values[2 * term], this.values[2 * term + 1]);
  }

  clone(): Form {
    return new SparseForm(
      this.columns.map((column) => column.slice()),
      this.values.slice(),
    );
  }

  /** A bit for each term: whether the controls let a gate act on it. Valid until the next call. */
  private choose(controls: readonly number[]): Int32Array {
    const words = wordsFor(this.countTerms());
    if (chosenTerms.length < words) chosenTerms = new Int32Array(2 * words);
    const chosen = chosenTerms.fill(-1, 0, words);
    for (const control of controls) {
      const column = this.columns[control >> 1];
      const invert = (control & 1) - 1;
      for (let word = 0; word < words; word++) chosen[word] &= column[word] ^ invert;
    }
    return chosen;
  }

  /** Multiplies each chosen term by one of two entries of the matrix, according to its bit in the column. */
  private turn(chosen: Int32Array, column: Int32Array, m: Matrix, ifZero: number, ifOne: number): void {
    const { values } = this;
    for (let term = 0; term < this.countTerms(); term++) {
      if (bitOf(chosen, term) === 0) continue;
      const entry = bitOf(column, term) === 0 ? ifZero : ifOne;
      const re = values[2 * term];
      const im = values[2 * term + 1];
      values[2 * term] = re * m[entry] - im * m[entry + 1];
      values[2 * term + 1] = re * m[entry + 1] + im * m[entry];
    }
  }

  private branch(m: Matrix, target: number, chosen: Int32Array): void {
    const terms = this.countTerms();
    const partners = this.findPartners(target, chosen);
    const old = this.values;
    const values = new Float64Array(4 * terms);
    const sources = new Int32Array(2 * terms);
    const targetColumn = new Int32Array(wordsFor(2 * terms));
    let count = 0;
    const emit = (source: number, bit: number, re: number, im: number): void => {
      if (re * re + im * im <= NEGLIGIBLE.double) return;
      values[2 * count] = re;
      values[2 * count + 1] = im;
      targetColumn[count >>> 5] |= bit << count;
      sources[count++] = source;
    };
    for (let term = 0; term < terms; term++) {
      const bit = bitOf(this.columns[target], term);
      const partner = partners[term];
      if (bitOf(chosen, term) === 0) {
        emit(term, bit, old[2 * term], old[2 * term + 1]);
      } else if (bit === 0 || partner < 0) {
        const zero = bit === 0 ? term : -1;
        const one = bit === 0 ? partner : term;
        const xr = zero < 0 ? 0 : old[2 * zero];
        const xi = zero < 0 ? 0 : old[2 * zero + 1];
        const yr = one < 0 ? 0 : old[2 * one];
        const yi = one < 0 ? 0 : old[2 * one + 1];
        emit(term, 0, m[0] * xr - m[1] * xi + m[2] * yr - m[3] * yi, m[0] * xi + m[1] * xr + m[2] * yi + m[3] * yr);
        emit(term, 1, m[4] * xr - m[5] * xi + m[6] * yr - m[7] * yi, m[4] * xi + m[5] * xr + m[6] * yi + m[7] * yr);
      }
    }
    this.columns = this.columns.map((column, qubit) =>
      qubit === target ? targetColumn.slice(0, wordsFor(count)) : gather(column, sources, count),
    );
    this.values = values.slice(0, 2 * count);
  }

  /** For each chosen term, the one that differs from it in the target alone, or -1. */
  private findPartners(target: number, chosen: Int32Array): Int32Array {
    const terms = this.countTerms();
    const others = this.columns.filter((_, qubit) => qubit !== target);
    const hashes = new Int32Array(terms);
    for (const column of others) {
      for (let term = 0; term < terms; term++) hashes[term] = Math.imul(hashes[term] + bitOf(column, term), 0x9e3779b1);
    }
    const shift = Math.clz32(terms) - 1;
    const table = new Int32Array(2 ** (32 - shift)).fill(-1);
    const partners = new Int32Array(terms).fill(-1);
    const differ = (a: number, b: number): boolean =>
      hashes[a] !== hashes[b] || others.some((column) => bitOf(column, a) !== bitOf(column, b));
    for (let term = 0; term < terms; term++) {
      if (bitOf(chosen, term) === 0) continue;
      let slot = hashes[term] >>> shift;
      while (table[slot] >= 0 && differ(table[slot], term)) slot = (slot + 1) & (table.length - 1);
      if (table[slot] < 0) table[slot] = term;
      else partners[(partners[term] = table[slot])] = term;
    }
    return partners;
  }
}

let chosenTerms = new Int32Array(0);

/** The column of the first `count` of these terms. */
function gather(column: Int32Array, terms: Int32Array, count: number): Int32Array {
  const gathered = new Int32Array(wordsFor(count));
  for (let i = 0; i < count; i++) gathered[i >>> 5] |= bitOf(column, terms[i]) << i;
  return gathered;
}
