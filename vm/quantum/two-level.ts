import { adjoint, type Matrix, matrix, mixParts, multiply, phaseShift } from "./matrix";

/** A matrix on the two basis states that equal `row` but for `bit`. */
export interface TwoLevelGate {
  readonly matrix: Matrix;
  readonly bit: number;
  readonly row: number;
}

const gray = (index: number): number => index ^ (index >> 1);

/**
 * Factors a unitary into gates on one qubit controlled by all the others, in the order in which they apply. Givens
 * rotations reduce its adjoint to the identity; rows are taken in Gray-code order, so that neighbours differ in one bit.
 */
export function* twoLevelGates(unitary: Float64Array, qubits: number): Generator<TwoLevelGate> {
  const size = 2 ** qubits;
  const rest = new Float64Array(unitary.length);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const from = 2 * (gray(column) * size + gray(row));
      rest[2 * (row * size + column)] = unitary[from];
      rest[2 * (row * size + column) + 1] = -unitary[from + 1];
    }
  }
  for (let column = 0; column < size - 2; column++) {
    for (let row = size - 2; row >= column; row--) {
      const upper = 2 * (row * size + column);
      const lower = upper + 2 * size;
      const [ar, ai, cr, ci] = [rest[upper], rest[upper + 1], rest[lower], rest[lower + 1]];
      // The last rotation of a column also takes the phase off the diagonal.
      if (Math.hypot(cr, ci) < 1e-15 && (row > column || (ar === 1 && ai === 0))) continue;
      const norm = Math.hypot(ar, ai, cr, ci);
      const m = matrix(ar / norm, -ai / norm, cr / norm, -ci / norm, -cr / norm, -ci / norm, ar / norm, ai / norm);
      for (let offset = 0; offset < 2 * (size - column); offset += 2) mixParts(m, rest, upper + offset, lower + offset);
      yield onRows(m, row);
    }
  }
  const upper = 2 * ((size - 2) * size + size - 2);
  yield onRows(adjoint(madeUnitary([...rest.subarray(upper, upper + 4), ...rest.subarray(-4)])), size - 2);
}

/** Keeps the direction of the first column and the phase of the determinant. A program's matrix may have few digits. */
function madeUnitary([ar, ai, br, bi, cr, ci, dr, di]: Matrix): Matrix {
  const norm = Math.hypot(ar, ai, cr, ci);
  const re = ar * dr - ai * di - (br * cr - bi * ci);
  const im = ar * di + ai * dr - (br * ci + bi * cr);
  const size = Math.hypot(re, im);
  const turn = matrix(ar / norm, ai / norm, -cr / norm, ci / norm, cr / norm, ci / norm, ar / norm, -ai / norm);
  return multiply(turn, phaseShift(re / size, im / size));
}

/** The gate for a matrix on Gray-code rows `index` and `index + 1`. */
function onRows(m: Matrix, index: number): TwoLevelGate {
  const row = gray(index);
  const bit = 31 - Math.clz32(row ^ gray(index + 1));
  const reversed = ((row >> bit) & 1) === 1;
  return { matrix: reversed ? matrix(m[6], m[7], m[4], m[5], m[2], m[3], m[0], m[1]) : m, bit, row };
}
