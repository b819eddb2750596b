// Exact decimal rounding. JavaScript's toFixed stops at 100 digits and at 1e21, and rounds ties away from zero.
import { negativeInt } from "../errors";
import { formatDouble } from "../format";
import { limits, stringTooLong } from "../limits";
import type { Int } from "../values";

/** An Int is a bigint, and a Double a number. */
export type Numeric = number | bigint;

/** No Double has more decimals than this. */
const mostDecimals = 1074;

/** The size of a finite number times 10^shift, rounded to an integer. */
export function scaled(value: Numeric, shift: number, ties: "even" | "up"): bigint {
  let whole = value < 0 ? -value : value;
  let denominator = 10n ** BigInt(Math.max(-shift, 0));
  for (; typeof whole === "number" && !Number.isInteger(whole); whole *= 2) denominator *= 2n;
  const numerator = BigInt(whole) * 10n ** BigInt(Math.max(shift, 0));
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && (ties === "up" || quotient % 2n === 1n)) ? quotient + 1n : quotient;
}

/** The digits before the point and after it, of a number that has been scaled by 10^decimals. */
export function splitDigits(units: bigint, decimals: number): [whole: string, fraction: string] {
  const digits = String(units).padStart(decimals + 1, "0");
  return [digits.slice(0, digits.length - decimals), digits.slice(digits.length - decimals)];
}

function dotnetTies(value: Numeric): "even" | "up" {
  return typeof value === "number" ? "even" : "up";
}

/** The digits of a number's size times 10^shift, with exactly that many decimals. */
export function fixedDigits(value: Numeric, decimals: number, shift: number): [whole: string, fraction: string] {
  const computed = Math.min(decimals, mostDecimals);
  const [whole, fraction] = splitDigits(scaled(value, computed + shift, dotnetTies(value)), computed);
  return [whole, fraction.padEnd(decimals, "0")];
}

/** The first `count` digits, rounded, and the power of ten of the first. Fewer come only where the rest are zeros. */
export function significantDigits(value: Numeric, count: number): [digits: string, exponent: number] {
  const computed = Math.min(count, mostDecimals);
  if (Number(value) === 0 || count === 0) return ["0".repeat(computed), 0];
  for (let exponent = Math.floor(Math.log10(Math.abs(Number(value)))) - 1; ; exponent++) {
    const digits = String(scaled(value, computed - 1 - exponent, dotnetTies(value)));
    if (digits.length <= computed) return [digits, exponent];
  }
}

/** What follows the digit for 10^place, when digits are grouped in threes. */
export function groupSeparatorAfter(place: number): string {
  return place > 0 && place % 3 === 0 ? "," : "";
}

export function signOf(value: Numeric): string {
  return value < 0 || Object.is(value, -0) ? "-" : "";
}

/** With no decimals the text still ends in a point. */
export function formatWithPrecision(value: number, precision: Int): string {
  if (precision < 0) throw negativeInt("a precision", precision);
  if (precision > limits.stringLength) throw stringTooLong();
  if (!Number.isFinite(value)) return formatDouble(value, false) + (precision === 0 ? "." : "");
  const decimals = Math.min(Number(precision), mostDecimals);
  const [whole, fraction] = splitDigits(scaled(value, decimals, "even"), decimals);
  return `${signOf(value)}${whole}.${fraction.padEnd(Number(precision), "0")}`;
}
