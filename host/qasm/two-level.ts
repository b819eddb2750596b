import type { Complex } from "../types";

/** Rz(last) Ry(middle) Rz(first) on two basis states that differ in one bit, `zero` playing |0⟩. */
export interface TwoLevelRotation {
  readonly zero: number;
  readonly one: number;
  readonly angles: readonly [first: number, middle: number, last: number];
}

export interface Factors {
  /** Applied first: a phase for each basis state. */
  readonly phases: readonly number[];
  readonly rotations: readonly TwoLevelRotation[];
}

const negligible = 1e-14;

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const argument = ([re, im]: Complex): number => Math.atan2(im, re);

/** Clears a unitary below its diagonal with Givens rotations, in Gray-code order so that each acts on one qubit. */
export function factorUnitary(matrix: Float64Array): Factors {
  const size = Math.sqrt(matrix.length / 2);
  const item = (index: number): Complex => [matrix[2 * index], matrix[2 * index + 1]];
  const rows = Array.from({ length: size }, (_, r) => Array.from({ length: size }, (_, c) => item(r * size + c)));
  const gray = (i: number): number => i ^ (i >> 1);
  const rotations: TwoLevelRotation[] = [];
  for (let column = 0; column < size; column++) {
    for (let row = size - 1; row > column; row--) {
      const [zero, one] = [gray(row - 1), gray(row)];
      const [upper, lower] = [rows[zero], rows[one]];
      const [a, b] = [upper[gray(column)], lower[gray(column)]];
      if (Math.hypot(...b) < negligible) continue;
      const norm = Math.hypot(...a, ...b);
      const mix = (x: Complex, y: Complex): Complex[] =>
        upper.map((top, c) => times([1 / norm, 0], plus(times(x, top), times(y, lower[c]))));
      rows[zero] = mix([a[0], -a[1]], [b[0], -b[1]]);
      rows[one] = mix([-b[0], -b[1]], a);
      const middle = 2 * Math.atan2(Math.hypot(...b), Math.hypot(...a));
      rotations.push({ zero, one, angles: [-argument(a) - argument(b), middle, argument(b) - argument(a)] });
    }
  }
  return { phases: rows.map((row, i) => argument(row[i])), rotations: rotations.reverse() };
}
