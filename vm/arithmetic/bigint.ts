// BigInt arithmetic within the size limit.
import type { Rules } from "../bytecode/program";
import { divisionByZero, intTooLarge, negativeInt } from "../errors";
import { bigIntTooLarge, limits } from "../limits";
import { reserve } from "../meter";
import type { Int } from "../values";
import { checkNarrow } from "./int";

const smallBits = 2 ** 12;
const smallAbove = 1n << BigInt(smallBits);
const smallBelow = -smallAbove;
/** 2^bits and its negative, by bits. Comparing with them sizes a value without reading its digits. */
const bounds = new Map<number, readonly [bigint, bigint]>();

/** Passes a new value through, after counting its memory and checking its size. */
export function sized(value: bigint): bigint {
  return value < smallAbove && value > smallBelow ? value : sizedLarge(value);
}

function sizedLarge(value: bigint): bigint {
  for (let bits = smallBits * 4; bits <= limits.bigIntBits; bits *= 4) {
    let bound = bounds.get(bits);
    if (bound === undefined) bounds.set(bits, (bound = [1n << BigInt(bits), -1n << BigInt(bits)]));
    if (value < bound[0] && value > bound[1]) {
      // More than its words, since the time to multiply grows faster than the size.
      reserve(bits / 16);
      return value;
    }
  }
  throw bigIntTooLarge();
}

/** The bits of its magnitude; 0 for 0. */
export function bitLength(value: bigint): number {
  const digits = (value < 0n ? -value : value).toString(16);
  return digits.length * 4 - (Math.clz32(parseInt(digits[0], 16)) - 28);
}

export function divBig(a: bigint, b: bigint): bigint {
  if (b === 0n) throw divisionByZero();
  return sized(a / b);
}

export function modBig(a: bigint, b: bigint): bigint {
  if (b === 0n) throw divisionByZero();
  return sized(a % b);
}

export function powBig(base: bigint, exponent: Int, rules: Rules): bigint {
  if (exponent < 0) throw negativeInt("an exponent", exponent);
  checkNarrow("an exponent", exponent, rules);
  if (exponent >= 2 ** 32) throw intTooLarge(`an exponent must fit in 32 bits, but is ${exponent}`);
  if ((bitLength(base) - 1) * Number(exponent) > limits.bigIntBits) throw bigIntTooLarge();
  return sized(base ** BigInt(exponent));
}

export function shlBig(a: bigint, count: Int, rules: Rules): bigint {
  checkNarrow("a shift count", count, rules);
  return shift(a, count);
}

export function shrBig(a: bigint, count: Int, rules: Rules): bigint {
  checkNarrow("a shift count", count, rules);
  return shift(a, -count);
}

function shift(a: bigint, leftwards: Int): bigint {
  if (a === 0n) return a;
  if (leftwards > limits.bigIntBits) throw bigIntTooLarge();
  return sized(a << BigInt(leftwards));
}
