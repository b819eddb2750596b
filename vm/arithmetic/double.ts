import { divisionByZero } from "../errors";

export function modDouble(a: number, b: number): number {
  if (b === 0) throw divisionByZero();
  return a % b;
}

/** JavaScript gives NaN for 1^NaN and (±1)^∞, where IEEE 754 gives 1. */
export function powDouble(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}
