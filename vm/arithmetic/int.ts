// Exact 64-bit arithmetic. Each operation first tries plain numbers, and otherwise works in two 64-bit registers:
// V8 compiles arithmetic between items of a BigInt64Array to machine instructions that allocate nothing.
import type { Rules } from "../bytecode/program";
import { divisionByZero, intTooLarge, negativeInt } from "../errors";
import type { Int } from "../values";

export const minInt = -(2n ** 63n);
export const maxInt = 2n ** 63n - 1n;

const registers = BigInt64Array.of(1n, 0n);
const halves = new Int32Array(registers.buffer);
/** Where each half of a register lies, by the machine's byte order. */
const low = halves[1];
const high = halves[0];

function load(register: number, value: Int): void {
  if (typeof value === "number") {
    halves[2 * register + low] = value;
    halves[2 * register + high] = Math.floor(value / 2 ** 32);
  } else {
    registers[register] = value;
  }
}

function loadBoth(a: Int, b: Int): void {
  load(0, a);
  load(1, b);
}

/** The first register, as an Int. */
function result(): Int {
  const lowHalf = halves[low];
  const highHalf = halves[high];
  if (highHalf === lowHalf >> 31) return lowHalf;
  const value = highHalf * 2 ** 32 + (lowHalf >>> 0);
  return isSafe(value) ? value : registers[0];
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
  registers[0] = value;
  return result();
}

export function addInt(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && isSafe(a + b)) return a + b;
  loadBoth(a, b);
  registers[0] += registers[1];
  return result();
}

export function subInt(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && isSafe(a - b)) return a - b;
  loadBoth(a, b);
  registers[0] -= registers[1];
  return result();
}

export function mulInt(a: Int, b: Int): Int {
  // Adding 0 turns -0 into 0.
  if (typeof a === "number" && typeof b === "number" && isSafe(a * b)) return a * b + 0;
  loadBoth(a, b);
  registers[0] *= registers[1];
  return result();
}

export function divInt(a: Int, b: Int, rules: Rules): Int {
  checkDivision(a, b, rules);
  // A quotient of safe integers is never near enough to the next integer to be rounded to it.
  if (typeof a === "number" && typeof b === "number") return Math.trunc(a / b) + 0;
  loadBoth(a, b);
  registers[0] /= registers[1];
  return result();
}

export function modInt(a: Int, b: Int, rules: Rules): Int {
  checkDivision(a, b, rules);
  if (isInt32(a) && isInt32(b)) return ((a | 0) % (b | 0)) | 0;
  // Several times faster than `%`, which is a library call for numbers past 32 bits.
  if (typeof a === "number" && typeof b === "number") return narrowed(a - Math.trunc(a / b) * b);
  loadBoth(a, b);
  registers[0] %= registers[1];
  return result();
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
  halves[0] &= halves[2];
  halves[1] &= halves[3];
  return result();
}

export function orInt(a: Int, b: Int): Int {
  if (isInt32(a) && isInt32(b)) return a | b;
  loadBoth(a, b);
  halves[0] |= halves[2];
  halves[1] |= halves[3];
  return result();
}

export function xorInt(a: Int, b: Int): Int {
  if (isInt32(a) && isInt32(b)) return a ^ b;
  loadBoth(a, b);
  halves[0] ^= halves[2];
  halves[1] ^= halves[3];
  return result();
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
  if (bits === 0) return a;
  load(0, a);
  const lowHalf = halves[low];
  halves[high] = bits < 32 ? (halves[high] << bits) | (lowHalf >>> (32 - bits)) : lowHalf << (bits - 32);
  halves[low] = bits < 32 ? lowHalf << bits : 0;
  return result();
}

function shiftRight(a: Int, bits: number): Int {
  if (bits === 0) return a;
  load(0, a);
  const highHalf = halves[high];
  halves[low] = bits < 32 ? (halves[low] >>> bits) | (highHalf << (32 - bits)) : highHalf >> (bits - 32);
  halves[high] = highHalf >> Math.min(bits, 31);
  return result();
}
