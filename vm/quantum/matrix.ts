import { Gate, type GateRow, gateTable } from "../bytecode/gates";
import { Pauli } from "../values";

/** The one-qubit unitary [a b; c d] as aRe, aIm, bRe, bIm, cRe, cIm, dRe, dIm. Entries that vanish are exactly zero. */
export type Matrix = readonly number[];

/** Parts this small are rounding error, such as cos(π/2). Dropping them keeps basis states recognisable. */
const ROUNDING = 1e-15;

/** By gate, the matrix of each fixed gate and that of its adjoint. */
const FIXED: (readonly [Matrix, Matrix] | undefined)[] = [];
for (const { base, matrix: parts, inverse } of Object.values(gateTable)) {
  if (parts === undefined) continue;
  const forward = matrix(...(parts as Parameters<typeof matrix>));
  FIXED[base] = [forward, inverse === "self" ? forward : adjoint(forward)];
}

export const [IDENTITY, X, Y, Z, H] = [Gate.I, Gate.X, Gate.Y, Gate.Z, Gate.H].map((gate) => matrixOf(gate, false, 0));

function snap(part: number): number {
  return Math.abs(part) < ROUNDING ? 0 : part;
}

/** Every matrix is made here, so that V8 stores them all alike, as unboxed doubles. */
export function matrix(
  ar: number,
  ai: number,
  br: number,
  bi: number,
  cr: number,
  ci: number,
  dr: number,
  di: number,
): Matrix {
  const m = [0.5, 0, 0, 0, 0, 0, 0, 0];
  m[0] = snap(ar);
  m[1] = snap(ai);
  m[2] = snap(br);
  m[3] = snap(bi);
  m[4] = snap(cr);
  m[5] = snap(ci);
  m[6] = snap(dr);
  m[7] = snap(di);
  return m;
}

/** diag(1, re + i·im). */
export function phaseShift(re: number, im: number): Matrix {
  return matrix(1, 0, 0, 0, 0, 0, re, im);
}

/** For a gate on one qubit. The angle of an adjoint is already negated. */
export function matrixOf(gate: Gate, isAdjoint: boolean, angle: number): Matrix {
  const known = FIXED[gate];
  if (known !== undefined) return known[isAdjoint ? 1 : 0];
  const { axis, phased } = gateTable[gate].rotation as NonNullable<GateRow["rotation"]>;
  if (phased) return phaseShift(Math.cos(angle), Math.sin(angle));
  return rotation(axis === "Z" ? Z : axis === "X" ? X : Y, -angle / 2);
}

/** e^(i·angle·P) for the matrix P of a Pauli. */
export function rotation(p: Matrix, angle: number): Matrix {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return matrix(cos, sin * p[0], -sin * p[3], sin * p[2], -sin * p[5], sin * p[4], cos, sin * p[6]);
}

export function adjoint(m: Matrix): Matrix {
  return matrix(m[0], -m[1], m[4], -m[5], m[2], -m[3], m[6], -m[7]);
}

/** `n` first, then `m`. */
export function multiply(m: Matrix, n: Matrix): Matrix {
  return matrix(
    m[0] * n[0] - m[1] * n[1] + (m[2] * n[4] - m[3] * n[5]),
    m[0] * n[1] + m[1] * n[0] + (m[2] * n[5] + m[3] * n[4]),
    m[0] * n[2] - m[1] * n[3] + (m[2] * n[6] - m[3] * n[7]),
    m[0] * n[3] + m[1] * n[2] + (m[2] * n[7] + m[3] * n[6]),
    m[4] * n[0] - m[5] * n[1] + (m[6] * n[4] - m[7] * n[5]),
    m[4] * n[1] + m[5] * n[0] + (m[6] * n[5] + m[7] * n[4]),
    m[4] * n[2] - m[5] * n[3] + (m[6] * n[6] - m[7] * n[7]),
    m[4] * n[3] + m[5] * n[2] + (m[6] * n[7] + m[7] * n[6]),
  );
}

/** Applies the matrix to the two complex numbers whose interleaved parts start at `i` and `j`. */
export function mixParts(m: Matrix, values: Float64Array, i: number, j: number): void {
  const xr = values[i];
  const xi = values[i + 1];
  const yr = values[j];
  const yi = values[j + 1];
  values[i] = m[0] * xr - m[1] * xi + m[2] * yr - m[3] * yi;
  values[i + 1] = m[0] * xi + m[1] * xr + m[2] * yi + m[3] * yr;
  values[j] = m[4] * xr - m[5] * xi + m[6] * yr - m[7] * yi;
  values[j + 1] = m[4] * xi + m[5] * xr + m[6] * yi + m[7] * yr;
}

/** The mean of X, Y or Z in the state that the matrix makes of |0⟩. */
export function meanIn(m: Matrix, pauli: Pauli): number {
  const zero = m[0] * m[0] + m[1] * m[1];
  const one = m[4] * m[4] + m[5] * m[5];
  if (pauli === Pauli.Z) return (zero - one) / (zero + one);
  return (2 * (pauli === Pauli.X ? m[0] * m[4] + m[1] * m[5] : m[0] * m[5] - m[1] * m[4])) / (zero + one);
}

/** A matrix that makes of |0⟩ what `m` does, but with one of the two amplitudes scaled, and both normalised. */
export function damped(m: Matrix, factor: number, one: boolean): Matrix {
  const [ofZero, ofOne] = one ? [1, factor] : [factor, 1];
  const length = Math.hypot(ofZero * m[0], ofZero * m[1], ofOne * m[4], ofOne * m[5]);
  const [a, c] = [ofZero / length, ofOne / length];
  return matrix(a * m[0], a * m[1], -c * m[4], c * m[5], c * m[4], c * m[5], a * m[0], -a * m[1]);
}

export function isDiagonal(m: Matrix): boolean {
  return m[4] === 0 && m[5] === 0;
}

export function isAntidiagonal(m: Matrix): boolean {
  return m[0] === 0 && m[1] === 0;
}

/** Whether it makes a sum of two basis states out of one. */
export function branches(m: Matrix): boolean {
  return !isDiagonal(m) && !isAntidiagonal(m);
}

function isNear(m: Matrix, n: Matrix): boolean {
  for (let i = 0; i < 8; i++) if (Math.abs(m[i] - n[i]) >= ROUNDING) return false;
  return true;
}

/**
 * The product as `multiply` gives it, but undefined for the identity, and the constants X and Z themselves where it
 * equals them: the gates that have fast paths are recognised by reference.
 */
export function compose(m: Matrix, n: Matrix): Matrix | undefined {
  const product = multiply(m, n);
  if (isDiagonal(product)) return isNear(product, IDENTITY) ? undefined : isNear(product, Z) ? Z : product;
  return isAntidiagonal(product) && isNear(product, X) ? X : product;
}
