// .NET's number formats, in the invariant culture. An Int comes as a bigint and a Double as a number.
import { RunError } from "../errors";
import { formatDouble } from "../format";
import { limits, stringTooLong } from "../limits";
import { concatStrings } from "../strings";
import { formatCustom } from "./dotnet-custom-format";
import { fixedDigits, groupSeparatorAfter, type Numeric, signOf, significantDigits, splitDigits } from "./fixed-point";

/** An escaped brace, a placeholder `{0,width:format}`, a stray brace, or plain text. */
const pieces = /\{\{|\}\}|\{0 *(?:, *(-?\d{1,6}) *)?(?::([^{}]*))?\}|[{}]|[^{}]+/g;

/** A format as `ToString` takes it, such as `F2` or `0.##`, or as `String.Format` does, such as `x = {0:F2}`. */
export function formatNumber(value: Numeric, format: string): string {
  const parts = /[{}]/.test(format) ? [...format.matchAll(pieces)] : [];
  if (parts.length === 0 || parts.some(([piece]) => piece === "{" || piece === "}")) return formatOne(value, format);
  let text = "";
  for (const [piece, width = "0", inner = ""] of parts) {
    let part = piece === "{{" || piece === "}}" ? piece[0] : piece;
    if (piece.startsWith("{0")) part = formatOne(value, inner).padStart(Number(width)).padEnd(-Number(width));
    text = concatStrings(text, part);
  }
  return text;
}

function formatOne(value: Numeric, format: string): string {
  if (typeof value === "number" && !Number.isFinite(value)) return formatDouble(value, true);
  const standard = /^([a-z])(\d*)$/i.exec(format || "G");
  if (standard === null) return formatCustom(value, format);
  const [, letter, digits] = standard;
  const text = formatStandard(value, letter, digits === "" ? undefined : Number(digits));
  if (text !== undefined) return text;
  const type = typeof value === "number" ? "a Double" : "an Int";
  throw new RunError("InvalidFormat", `"${format}" is not a valid format for ${type}`);
}

function formatStandard(value: Numeric, letter: string, precision: number | undefined): string | undefined {
  if (precision !== undefined && precision > limits.stringLength) throw stringTooLong();
  const isUpper = letter === letter.toUpperCase();
  const mark = isUpper ? "E" : "e";
  const sign = signOf(value);
  switch (letter.toUpperCase()) {
    case "F":
      return sign + pointed(...fixedDigits(value, precision ?? 2, 0));
    case "N":
      return sign + grouped(value, precision ?? 2, 0);
    case "P":
      return `${sign}${grouped(value, precision ?? 2, 2)} %`;
    case "C": {
      const amount = `¤${grouped(value, precision ?? 2, 0)}`;
      return sign === "" ? amount : `(${amount})`;
    }
    case "E": {
      const [digits, exponent] = significantDigits(value, (precision ?? 6) + 1);
      return sign + pointed(digits[0], digits.slice(1).padEnd(precision ?? 6, "0")) + mark + exponentText(exponent, 3);
    }
    case "G":
    case "R":
      if (precision && letter.toUpperCase() === "G") return sign + general(value, precision, mark);
      return typeof value === "number" ? formatDouble(value, true).replace("E", mark) : String(value);
  }
  if (typeof value === "number") return undefined;
  const padded = (digits: string): string => digits.padStart(precision ?? 0, "0");
  const bits = BigInt.asUintN(64, value);
  switch (letter.toUpperCase()) {
    case "D":
      return sign + padded(String(value).slice(sign.length));
    case "X":
      return padded(isUpper ? bits.toString(16).toUpperCase() : bits.toString(16));
    case "B":
      return padded(bits.toString(2));
  }
  return undefined;
}

function pointed(whole: string, fraction: string): string {
  return fraction === "" ? whole : `${whole}.${fraction}`;
}

function grouped(value: Numeric, decimals: number, shift: number): string {
  const [whole, fraction] = fixedDigits(value, decimals, shift);
  return pointed([...whole].map((digit, i) => digit + groupSeparatorAfter(whole.length - 1 - i)).join(""), fraction);
}

function exponentText(exponent: number, digits: number): string {
  return (exponent < 0 ? "-" : "+") + String(Math.abs(exponent)).padStart(digits, "0");
}

function general(value: Numeric, precision: number, mark: string): string {
  const [digits, exponent] = significantDigits(value, precision);
  const isPlain = exponent > -5 && exponent < precision;
  const [whole, fraction] = splitDigits(BigInt(digits), digits.length - 1 - (isPlain ? exponent : 0));
  return pointed(whole, fraction.replace(/0+$/, "")) + (isPlain ? "" : mark + exponentText(exponent, 2));
}
