// Exact 64-bit arithmetic. Each operation first tries plain numbers, and otherwise works in registers.
import type { Rules } from "../bytecode/program";
import { divisionByZero, intTooLarge, negativeInt } from "../errors";
import type { Int } from "../values";
import { createRegisters } from "./registers";

export const minInt = -(2n ** 63n);
export const maxInt = 2n ** 63n - 1n;

const { wide, load, read } = createRegisters(2);

function loadBoth(a: Int, b: Int): void {
  load(0, a);
  load(1, b);
}

/** A sum or product of safe integers is exact whenever it is safe itself. */
function isSafe(value: number): boolean {
  return value <= 9007199254740991 && value >= -9007199254740991;
}

export function isInt32(value: Int): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** Wraps at 64 bits. */
export function toInt(value: bigint): Int {
  wide[0] = value;
  return read(0);
}

export function addInt(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && isSafe(a + b)) return a + b;
  loadBoth(a, b);
  wide[0] += wide[1];
  return read(0);
}

export function subInt(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && isSafe(a - b)) return a - b;
  loadBoth(a, b);
  wide[0] -= wide[1];
  return read(0);
}

export function mulInt(a: Int, b: Int): Int {
  // Adding 0 turns -0 into 0.
  if (typeof a === "number" && typeof b === "number" && isSafe(a * b)) return a * b + 0;
  loadBoth(a, b);
  wide[0] *= wide[1];
  return read(0);
}

export function divInt(a: Int, b: Int, rules: Rules): Int {
  checkDivision(a, b, rules);
  // A quotient of safe integers is never near enough to the next integer to be rounded to it.
  if (typeof a === "number" && typeof b === "number") return Math.trunc(a / b) + 0;
  loadBoth(a, b);
  wide[0] /= wide[1];
  return read(0);
}

export function modInt(a: Int, b: Int, rules: Rules): Int {
  checkDivision(a, b, rules);
  if (isInt32(a) && isInt32(b)) return ((a | 0) % (b | 0)) | 0;
  // Several times faster than `%`, which is a library call for numbers past 32 bits.
  if (typeof a === "number" && typeof b === "number") return narrowed(a - Math.trunc(a / b) * b);
  loadBoth(a, b);
  wide[0] %= wide[1];
  return read(0);
}

/** The same number, but held as a small integer where it is one, which keeps the code that uses it on integers. */
function narrowed(value: number): number {
  return (value | 0) === value ? value | 0 : value;
}

function checkDivision(a: Int, b: Int, rules: Rules): void {
  if (b === 0) throw divisionByZero();
  if (b === -1 && rules.checkedDivision && a === minInt) throw intTooLarge(`${a} divided by -1 overflows`);
}

export function negInt(a: Int): Int {
  return subInt(0, a);
}

export function powInt(base: Int, exponent: Int, rules: Rules): Int {
  if (exponent < 0) throw negativeInt("an exponent", exponent);
  if (typeof base === "number" && typeof exponent === "number" && exponent < 53) {
    let small = 1;
    for (let rest = exponent, square = base; rest > 0; rest >>= 1, square *= square) if (rest & 1) small *= square;
    if (isSafe(small)) return narrowed(small);
  }
  return widePower(base, exponent, rules);
}

function widePower(base: Int, exponent: Int, rules: Rules): Int {
  let power: Int = 1;
  let square = base;
  for (let rest = exponent; rest !== 0; rest = shiftRight(rest, 1)) {
    if (andInt(rest, 1) === 1) power = mulInt(power, square);
    if (rest !== 1) square = mulInt(square, square);
  }
  if (!rules.wrappingPower) {
    // A power that wrapped is at most 2^63 in size, so it is far from the estimate or has the wrong sign.
    const estimate = Number(base) ** Number(exponent);
    const isExact = Math.abs(estimate - Number(power)) <= Math.abs(Number(power)) / 2 ** 20;
    if (!isExact || exponent >= 2 ** 32) throw intTooLarge(`${base} to the power ${exponent} overflows`);
  }
  return power;
}

export function andInt(a: Int, b: Int): Int {
  if (isInt32(a) && isInt32(b)) return a & b;
  loadBoth(a, b);
  wide[0] &= wide[1];
  return read(0);
}

export function orInt(a: Int, b: Int): Int {
  if (isInt32(a) && isInt32(b)) return a | b;
  loadBoth(a, b);
  wide[0] |= wide[1];
  return read(0);
}

export function xorInt(a: Int, b: Int): Int {
  if (isInt32(a) && isInt32(b)) return a ^ b;
  loadBoth(a, b);
  wide[0] ^= wide[1];
  return read(0);
}

export function notInt(a: Int): Int {
  return subInt(-1, a);
}

export function shlInt(a: Int, count: Int, rules: Rules): Int {
  const bits = shiftCount(count, rules);
  return bits < 0 ? shiftRight(a, -bits) : shiftLeft(a, bits);
}

export function shrInt(a: Int, count: Int, rules: Rules): Int {
  const bits = shiftCount(count, rules);
  return bits < 0 ? shiftLeft(a, -bits) : shiftRight(a, bits);
}

/** From -63 to 63. */
function shiftCount(count: Int, rules: Rules): number {
  if (typeof count === "number" && count >= 0 && count < 64) return count;
  checkNarrow("a shift count", count, rules);
  if (rules.maskedShifts) return Number(andInt(count, 63));
  if (count < -63 || count > 63) throw intTooLarge(`an Int cannot be shifted by ${count} bits`);
  return Number(count);
}

export function checkNarrow(what: string, count: Int, rules: Rules): void {
  if (rules.narrowCounts && !isInt32(count)) throw intTooLarge(`${what} must fit in 32 bits, but is ${count}`);
}

function shiftLeft(a: Int, bits: number): Int {
  loadBoth(a, bits);
  wide[0] <<= wide[1];
  return read(0);
}

function shiftRight(a: Int, bits: number): Int {
  if (isInt32(a)) return a >> Math.min(bits, 31);
  loadBoth(a, bits);
  wide[0] >>= wide[1];
  return read(0);
}
