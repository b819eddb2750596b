// The amplitudes of the active qubits. Shots that have the same vector form a class, and the vector is kept once.
import type { Bits } from "../../columns/bits";
import { EngineError } from "../../quantum/state";
import { Account, allocate } from "./account";
import { bitAt, type Lanes } from "./lanes";
import { parity, type PauliString } from "./pauli-string";
import type { ShotTable } from "./shot-table";

/** i^phase · X^x · Z^z on the bits of an index. */
export interface DensePauli {
  readonly x: number;
  readonly z: number;
  readonly phase: number;
}

/** A probability below this is rounding error. */
const IMPOSSIBLE = 1e-20;
/** Vectors whose squared distance is below this differ by rounding error. */
const SAME = 1e-26;
const REAL = [1, 0, -1, 0];
const IMAGINARY = [0, 1, 0, -1];

/** What a string does to the active qubits. */
export function restrict(string: PauliString, active: readonly number[]): DensePauli {
  const bitsOf = (kind: number): number => active.reduce((bits, q, i) => bits | (+string.has(2 * q + kind) << i), 0);
  return { x: bitsOf(0), z: bitsOf(1), phase: string.phase };
}

/** The bit that a measurement removes. */
export function pivotOf({ x, z }: DensePauli): number {
  return 31 - Math.clz32(x !== 0 ? x : z);
}

export class DensePart {
  /** The vectors one after another, with real and imaginary parts interleaved. */
  private data: Float64Array = Float64Array.of(1, 0);
  /** The amplitudes in a vector. */
  private size = 1;
  readonly account: Account;

  constructor(private readonly shots: ShotTable) {
    this.account = new Account(shots.resources);
  }

  get classCount(): number {
    return this.data.length / (2 * this.size);
  }

  clear(lanes: Lanes): void {
    if (this.classCount > 1) for (const lane of lanes.list) this.shots.classes[lane] = 0;
    this.replace(Float64Array.of(1, 0), 1);
  }

  /** Adds a highest bit, in the state cos(angle)·|0⟩ + i^phase·sin(angle)·|1⟩. */
  extend(angle: number, phase: number): void {
    const { data } = this;
    const length = 2 * this.size;
    const next = this.room(2 * data.length);
    const cos = Math.cos(angle);
    const re = REAL[phase] * Math.sin(angle);
    const im = IMAGINARY[phase] * Math.sin(angle);
    for (let start = 0; start < data.length; start += length) {
      for (let i = start; i < start + length; i += 2) {
        next[start + i] = cos * data[i];
        next[start + i + 1] = cos * data[i + 1];
        next[start + length + i] = re * data[i] - im * data[i + 1];
        next[start + length + i + 1] = re * data[i + 1] + im * data[i];
      }
    }
    this.replace(next, 2 * this.size);
  }

  /** cos(angle) + sin(angle)·G, for a G whose square is -1. The angle is negated in some shots. */
  rotate({ x, z, phase }: DensePauli, angle: number, lanes: Lanes, negated: Bits | undefined): void {
    const { data, size } = this;
    const sources = this.regroup(lanes, negated);
    const next = this.room(2 * size * sources.length);
    const cos = Math.cos(angle);
    sources.forEach((source, target) => {
      const sin = source & 1 ? -Math.sin(angle) : Math.sin(angle);
      const re = REAL[phase] * sin;
      const im = IMAGINARY[phase] * sin;
      const from = 2 * size * (source >> 1);
      for (let i = 0, to = 2 * size * target; i < size; i++, to += 2) {
        const partner = from + 2 * (i ^ x);
        const sign = 1 - 2 * parity(z & (i ^ x));
        next[to] = cos * data[from + 2 * i] + sign * (re * data[partner] - im * data[partner + 1]);
        next[to + 1] = cos * data[from + 2 * i + 1] + sign * (re * data[partner + 1] + im * data[partner]);
      }
    });
    this.replace(next, size);
  }

  /** The probabilities of the eigenvalues +1 and -1, for each class in turn. */
  odds(observable: DensePauli): Float64Array {
    this.shots.resources.announce(this.data.length);
    const odds = new Float64Array(2 * this.classCount);
    const half = allocate(this.size);
    for (let i = 0; i < odds.length; i += 2) {
      const plus = this.project(observable, i, half, 0);
      const minus = this.project(observable, i + 1, half, 0);
      const total = plus + minus;
      odds[i] = plus < IMPOSSIBLE * total ? 0 : minus < IMPOSSIBLE * total ? 1 : plus / total;
      odds[i + 1] = minus < IMPOSSIBLE * total ? 0 : plus < IMPOSSIBLE * total ? 1 : minus / total;
    }
    return odds;
  }

  /** Projects on the eigenvalue -1 in some shots and on +1 in the others, and removes the pivot. */
  collapse(observable: DensePauli, lanes: Lanes, minus: Bits): void {
    const { size } = this;
    const sources = this.regroup(lanes, minus);
    const next = this.room(size * sources.length);
    sources.forEach((source, target) => {
      const weight = this.project(observable, source, next, size * target);
      if (weight === 0) throw new EngineError("invalid", "A state was projected on an impossible outcome.");
      const scale = 1 / Math.sqrt(weight);
      for (let i = size * target; i < size * (target + 1); i++) next[i] *= scale;
    });
    this.replace(next, size / 2);
    if (this.size === 1) this.clear(lanes);
    else this.mergeEqual(lanes);
  }

  /** Takes the vectors that some shots have in another part, which may be this one. */
  select(other: DensePart, lanes: Lanes): void {
    if (other.size === 1) return;
    const sources = other.regroup(lanes, undefined);
    this.gather(
      other,
      sources.map((source) => source >> 1),
    );
  }

  absorb(other: DensePart, theirs: Lanes, all: Lanes): void {
    if (this.size === 1) return;
    const next = this.room(this.data.length + other.data.length);
    next.set(this.data);
    next.set(other.data, this.data.length);
    for (const lane of theirs.list) this.shots.classes[lane] += this.classCount;
    this.replace(next, this.size);
    this.mergeEqual(all);
  }

  /** Gives the shots new classes, by their old class and their bit. It lists twice the one plus the other for each. */
  private regroup(lanes: Lanes, row: Bits | undefined): number[] {
    const { classes } = this.shots;
    const sources: number[] = [];
    const targets = new Int32Array(2 * this.classCount).fill(-1);
    for (const lane of lanes.list) {
      const source = 2 * classes[lane] + (row === undefined ? 0 : bitAt(row, lane));
      if (targets[source] < 0) targets[source] = sources.push(source) - 1;
      classes[lane] = targets[source];
    }
    return sources;
  }

  /** Writes what is left of class `source >> 1` after the outcome `source & 1`, and gives its weight, up to a factor. */
  private project(observable: DensePauli, source: number, out: Float64Array, to: number): number {
    const { data, size } = this;
    const { x, z } = observable;
    const phase = (observable.phase + 2 * source) & 3;
    const pivot = 1 << pivotOf(observable);
    const from = 2 * size * (source >> 1);
    let weight = 0;
    for (let rest = 0; rest < size / 2; rest++, to += 2) {
      let i = rest + (rest & -pivot);
      if (x === 0 && parity(z & i) !== phase >> 1) i += pivot;
      const partner = from + 2 * (i ^ x);
      const sign = 1 - 2 * parity(z & (i ^ x));
      out[to] = data[from + 2 * i] + sign * (REAL[phase] * data[partner] - IMAGINARY[phase] * data[partner + 1]);
      out[to + 1] =
        data[from + 2 * i + 1] + sign * (REAL[phase] * data[partner + 1] + IMAGINARY[phase] * data[partner]);
      weight += out[to] ** 2 + out[to + 1] ** 2;
    }
    return weight;
  }

  private mergeEqual(lanes: Lanes): void {
    if (this.classCount === 1) return;
    const kept: number[] = [];
    const byFingerprint = new Map<number, number>();
    const targets = Array.from({ length: this.classCount }, (_, index) => {
      const fingerprint = this.fingerprint(index);
      const known = byFingerprint.get(fingerprint);
      if (known !== undefined && this.areEqual(kept[known], index)) return known;
      byFingerprint.set(fingerprint, kept.length);
      return kept.push(index) - 1;
    });
    if (kept.length === targets.length) return;
    for (const lane of lanes.list) this.shots.classes[lane] = targets[this.shots.classes[lane]];
    this.gather(this, kept);
  }

  /** The overlap with a fixed vector, rounded. A phase does not change it. */
  private fingerprint(index: number): number {
    const { data, size } = this;
    let re = 0;
    let im = 0;
    for (let i = 2 * size * index, random = 1; i < 2 * size * (index + 1); i += 2) {
      random = (Math.imul(random, 0x2c9277b5) + 0x9e3779b9) | 0;
      const a = (random >> 16) / 2 ** 15;
      const b = ((random << 16) >> 16) / 2 ** 15;
      re += a * data[i] - b * data[i + 1];
      im += a * data[i + 1] + b * data[i];
    }
    return Math.round((re * re + im * im) * 2 ** 28);
  }

  /** Up to a phase. */
  private areEqual(first: number, second: number): boolean {
    const { data } = this;
    const length = 2 * this.size;
    const offset = length * (second - first);
    let re = 0;
    let im = 0;
    for (let i = length * first; i < length * (first + 1); i += 2) {
      re += data[i] * data[i + offset] + data[i + 1] * data[i + offset + 1];
      im += data[i] * data[i + offset + 1] - data[i + 1] * data[i + offset];
    }
    let distance = 0;
    for (let i = length * first; i < length * (first + 1); i += 2) {
      distance += (re * data[i] - im * data[i + 1] - data[i + offset]) ** 2;
      distance += (re * data[i + 1] + im * data[i] - data[i + offset + 1]) ** 2;
    }
    return distance < SAME;
  }

  private gather({ data, size }: DensePart, indices: readonly number[]): void {
    const next = this.room(2 * size * indices.length);
    indices.forEach((index, i) => next.set(data.subarray(2 * size * index, 2 * size * (index + 1)), 2 * size * i));
    this.replace(next, size);
  }

  /** For the next vectors, beside the present ones. */
  private room(length: number): Float64Array {
    this.account.set(8 * (this.data.length + length));
    this.shots.resources.announce(length);
    return allocate(length);
  }

  private replace(data: Float64Array, size: number): void {
    this.data = data;
    this.size = size;
    this.account.set(size === 1 ? 0 : data.byteLength);
  }
}
