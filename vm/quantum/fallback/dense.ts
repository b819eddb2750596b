import { isDiagonal, type Matrix, X } from "../matrix";
import type { EngineOptions } from "../state";
import { addDenseImage, takeDenseMeans } from "./dense-sums";
import { type Form, NEGLIGIBLE, scaleFor, unlessRefused } from "./form";
import type { PauliGroup } from "./pauli-groups";

export type Parts = Float64Array | Float32Array;
type Precision = EngineOptions["precision"];

/** Indices must stay 32-bit integers. */
export const MOST_DENSE_QUBITS = 30;

export function denseBytes(width: number, precision: Precision): number {
  return 2 ** width * (precision === "double" ? 16 : 8);
}

/**
 * Bit q of an index is qubit q. The arrays may be longer than the state: a measurement shrinks it in place, and a large
 * state grows in place. The system gives an array its pages only as they are written, so the unused end costs nothing.
 */
export class DenseForm implements Form {
  /** The arrays have never been written past this index. */
  private written: number;
  private re: Parts;
  private im: Parts;

  constructor(
    public width: number,
    private readonly precision: Precision,
    /** The most qubits that the memory limit allows. */
    private readonly mostQubits: number,
  ) {
    this.written = 2 ** width;
    this.re = this.allocate(width);
    this.im = this.allocate(width);
  }

  get bytes(): number {
    return 2 * this.written * this.re.BYTES_PER_ELEMENT;
  }

  set(index: number, re: number, im: number): void {
    this.re[index] = re;
    this.im[index] = im;
  }

  add(one: boolean): void {
    this.re = this.doubled(this.re, one);
    this.im = this.doubled(this.im, one);
    this.written = Math.max(this.written, 2 ** ++this.width);
  }

  apply(m: Matrix, target: number, controls: readonly number[]): void {
    const { re, im } = this;
    const size = 1 << this.width;
    const bit = 1 << target;
    const fixed = maskOf(controls) | bit;
    const value = valueOf(controls);
    if (m === X) {
      exchange(re, size, fixed, value, bit);
      exchange(im, size, fixed, value, bit);
    } else if (isDiagonal(m)) {
      if (m[0] !== 1 || m[1] !== 0) turn(re, im, size, fixed, value, m[0], m[1]);
      if (m[6] !== 1 || m[7] !== 0) turn(re, im, size, fixed, value | bit, m[6], m[7]);
    } else {
      mix(re, im, size, fixed, value, bit, m);
    }
  }

  weights(qubit: number): readonly [number, number] {
    const { re, im } = this;
    const bit = 1 << qubit;
    let zero = 0;
    let one = 0;
    for (let i = 0, size = 1 << this.width; i < size; i = next(i, bit)) {
      zero += re[i] * re[i] + im[i] * im[i];
      one += re[i | bit] * re[i | bit] + im[i | bit] * im[i | bit];
    }
    return [zero, one];
  }

  part(qubit: number, one: boolean, scale: number, keepThis: boolean): Form {
    const width = this.width - 1;
    const inPlace = !keepThis && this.written <= Math.max(2 ** width * MOST_SLACK, SMALL);
    return this.gatherInto(inPlace ? this : this.empty(width), width, 1 << qubit, one ? 1 << qubit : 0, scale);
  }

  /** The first qubit is the high bit of an index. */
  distribution(qubits: readonly number[]): Float64Array {
    const { re, im } = this;
    const lowBits = this.width >> 1;
    const low = outcomeTable(qubits, 0, lowBits);
    const high = outcomeTable(qubits, lowBits, this.width - lowBits);
    const weights = new Float64Array(1 << qubits.length);
    for (let i = 0, size = 1 << this.width; i < size; i++) {
      weights[low[i & (low.length - 1)] | high[i >> lowBits]] += re[i] * re[i] + im[i] * im[i];
    }
    return weights;
  }

  /** The normalised part with these outcomes, which are written like controls, and without their qubits. */
  project(outcomes: readonly number[]): DenseForm {
    const { re, im } = this;
    const fixed = maskOf(outcomes);
    const value = valueOf(outcomes);
    let weight = 0;
    for (let free = 0, size = 1 << this.width; free < size; free = next(free, fixed)) {
      weight += re[free | value] * re[free | value] + im[free | value] * im[free | value];
    }
    const width = this.width - outcomes.length;
    return this.gatherInto(this.empty(width), width, fixed, value, scaleFor(weight));
  }

  takeMeans(groups: readonly PauliGroup[], means: Float64Array, beforePass: () => void): void {
    takeDenseMeans(this.re, this.im, this.width, groups, means, beforePass);
  }

  /** Adds the sum's image of the half where the selector is 0 to the other half. */
  addImage(groups: readonly PauliGroup[], coefficients: Float64Array, selector: number, beforePass: () => void): void {
    addDenseImage(this.re, this.im, this.width, groups, coefficients, selector, beforePass);
  }

  scale(factor: number): void {
    this.gatherInto(this, this.width, 0, 0, factor);
  }

  countTerms(): number {
    const { re, im } = this;
    const negligible = NEGLIGIBLE[this.precision];
    let count = 0;
    for (let i = 0, size = 1 << this.width; i < size; i++) if (re[i] * re[i] + im[i] * im[i] > negligible) count++;
    return count;
  }

  forEachTerm(visit: (bit: (qubit: number) => number, re: number, im: number) => void): void {
    const { re, im } = this;
    const negligible = NEGLIGIBLE[this.precision];
    let i = 0;
    const bit = (qubit: number): number => (i >> qubit) & 1;
    for (; i < 1 << this.width; i++) if (re[i] * re[i] + im[i] * im[i] > negligible) visit(bit, re[i], im[i]);
  }

  clone(): Form {
    return this.gatherInto(this.empty(this.width), this.width, 0, 0, 1);
  }

  private empty(width: number): DenseForm {
    return new DenseForm(width, this.precision, this.mostQubits);
  }

  private allocate(width: number): Parts {
    const Parts = this.precision === "double" ? Float64Array : Float32Array;
    const roomy = width >= GROWS_IN_PLACE ? unlessRefused(() => new Parts(2 ** this.mostQubits)) : undefined;
    return roomy ?? new Parts(2 ** width);
  }

  private gatherInto(part: DenseForm, width: number, fixed: number, value: number, scale: number): DenseForm {
    const { re, im } = this;
    for (let to = 0, from = 0, size = 1 << width; to < size; to++, from = next(from, fixed)) {
      part.re[to] = re[from | value] * scale;
      part.im[to] = im[from | value] * scale;
    }
    part.width = width;
    return part;
  }

  private doubled(parts: Parts, one: boolean): Parts {
    const size = 1 << this.width;
    if (parts.length < 2 * size) {
      const grown = this.allocate(this.width + 1);
      grown.set(parts, one ? size : 0);
      return grown;
    }
    return one
      ? parts.copyWithin(size, 0, size).fill(0, 0, size)
      : parts.fill(0, size, Math.min(2 * size, this.written));
  }
}

/** Arrays up to this length are not worth giving back. */
const SMALL = 1024;
/** A smaller state moves to new arrays. Until the old ones are collected both are held, so it must be much smaller. */
const MOST_SLACK = 32;
/** From so many qubits on, arrays are made as long as they may ever have to be. */
const GROWS_IN_PLACE = 22;

function maskOf(controls: readonly number[]): number {
  return controls.reduce((mask, control) => mask | (1 << (control >> 1)), 0);
}

function valueOf(controls: readonly number[]): number {
  return controls.reduce((value, control) => value | ((control & 1) << (control >> 1)), 0);
}

/** For each value of some consecutive bits of an index, what they add to the joint outcome of `qubits`. */
function outcomeTable(qubits: readonly number[], firstBit: number, bits: number): Int32Array {
  return new Int32Array(1 << bits).map((_, i) =>
    qubits.reduce((outcome, qubit) => 2 * outcome + (((i << firstBit) >> qubit) & 1), 0),
  );
}

/** The next index that has none of the `fixed` bits. */
function next(index: number, fixed: number): number {
  return ((index | fixed) + 1) & ~fixed;
}

function exchange(parts: Parts, size: number, fixed: number, value: number, bit: number): void {
  for (let free = 0; free < size; free = next(free, fixed)) {
    const i = free | value;
    const held = parts[i];
    parts[i] = parts[i | bit];
    parts[i | bit] = held;
  }
}

function turn(re: Parts, im: Parts, size: number, fixed: number, value: number, cos: number, sin: number): void {
  for (let free = 0; free < size; free = next(free, fixed)) {
    const i = free | value;
    const r = re[i];
    re[i] = r * cos - im[i] * sin;
    im[i] = r * sin + im[i] * cos;
  }
}

function mix(re: Parts, im: Parts, size: number, fixed: number, value: number, bit: number, m: Matrix): void {
  const [ar, ai, br, bi, cr, ci, dr, di] = m;
  for (let free = 0; free < size; free = next(free, fixed)) {
    const i = free | value;
    const j = i | bit;
    const xr = re[i];
    const xi = im[i];
    const yr = re[j];
    const yi = im[j];
    re[i] = ar * xr - ai * xi + (br * yr - bi * yi);
    im[i] = ar * xi + ai * xr + (br * yi + bi * yr);
    re[j] = cr * xr - ci * xi + (dr * yr - di * yi);
    im[j] = cr * xi + ci * xr + (dr * yi + di * yr);
  }
}
