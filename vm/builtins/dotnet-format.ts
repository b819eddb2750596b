// .NET's String.Format with one number, in the invariant culture. An Int comes as a bigint and a Double as a number.
import { RunError } from "../errors";
import { formatDouble } from "../format";
import { concatStrings } from "../strings";
import { scaled, signOf, splitDigits } from "./fixed-point";

type Numeric = number | bigint;

/** An escaped brace, a placeholder `{0,width:specifier}`, a stray brace, or plain text. */
const pieces = /\{\{|\}\}|\{0 *(?:, *(-?\d{1,6}) *)?(?::([^{}]*))?\}|[{}]|[^{}]+/g;

function invalid(format: string): RunError {
  return new RunError("InvalidFormat", `"${format}" is not a valid format for this number`);
}

export function formatComposite(format: string, value: Numeric): string {
  let text = "";
  for (const [piece, width = "0", specifier = ""] of format.matchAll(pieces)) {
    if (piece === "{" || piece === "}") throw invalid(format);
    let part = piece === "{{" || piece === "}}" ? piece[0] : piece;
    if (piece.startsWith("{0")) part = formatNumber(value, specifier).padStart(Number(width)).padEnd(-Number(width));
    text = concatStrings(text, part);
  }
  return text;
}

function formatNumber(value: Numeric, specifier: string): string {
  if (typeof value === "number" && !Number.isFinite(value)) return formatDouble(value, true);
  const standard = /^([a-z])(\d{0,3})$/i.exec(specifier || "G");
  if (standard === null) return signOf(value) + custom(value, specifier);
  const [, letter, digits] = standard;
  const precision = digits === "" ? undefined : Number(digits);
  const mark = letter === letter.toUpperCase() ? "E" : "e";
  const sign = signOf(value);
  switch (letter.toUpperCase()) {
    case "F":
      return sign + fixed(value, precision ?? 2, 0, false);
    case "N":
      return sign + fixed(value, precision ?? 2, 0, true);
    case "P":
      return `${sign}${fixed(value, precision ?? 2, 2, true)} %`;
    case "E": {
      const [significand, exponent] = significant(value, (precision ?? 6) + 1);
      return sign + pointed(significand[0], significand.slice(1)) + mark + exponentText(exponent, 3);
    }
    case "G":
    case "R":
      if (precision) return sign + general(value, precision, mark);
      return typeof value === "number" ? formatDouble(value, true).replace("E", mark) : String(value);
    case "D":
      if (typeof value !== "bigint") break;
      return sign + String(scaled(value, 0, "up")).padStart(precision ?? 0, "0");
    case "X": {
      if (typeof value !== "bigint") break;
      const hexadecimal = BigInt.asUintN(64, value).toString(16);
      return (letter === "X" ? hexadecimal.toUpperCase() : hexadecimal).padStart(precision ?? 0, "0");
    }
  }
  throw invalid(specifier);
}

function pointed(whole: string, fraction: string): string {
  return fraction === "" ? whole : `${whole}.${fraction}`;
}

function grouped(whole: string): string {
  return whole.replace(/\B(?=(\d{3})+$)/g, ",");
}

function exponentText(exponent: number, digits: number): string {
  return (exponent < 0 ? "-" : "+") + String(Math.abs(exponent)).padStart(digits, "0");
}

function fixed(value: Numeric, decimals: number, shift: number, inGroups: boolean): string {
  const [whole, fraction] = splitDigits(scaled(value, decimals + shift, "up"), decimals);
  return pointed(inGroups ? grouped(whole) : whole, fraction);
}

/** The first `count` digits, rounded, and the power of ten of the first. */
function significant(value: Numeric, count: number): [digits: string, exponent: number] {
  if (Number(value) === 0) return ["0".repeat(count), 0];
  for (let exponent = Math.floor(Math.log10(Math.abs(Number(value)))) - 1; ; exponent++) {
    const digits = String(scaled(value, count - 1 - exponent, "up"));
    if (digits.length <= count) return [digits, exponent];
  }
}

function general(value: Numeric, precision: number, mark: string): string {
  const [digits, exponent] = significant(value, precision);
  const isPlain = exponent > -5 && exponent < precision;
  const [whole, fraction] = splitDigits(BigInt(digits), precision - 1 - (isPlain ? exponent : 0));
  return pointed(whole, fraction.replace(/0+$/, "")) + (isPlain ? "" : mark + exponentText(exponent, 2));
}

/** A picture such as `#,##0.00`, `0.#%` or `0.00E+0`, with any text around it. */
function custom(value: Numeric, picture: string): string {
  const parts = /^([^0#.]*)([0#,]{0,999})(?:\.([0#]{0,999}))?(?:([eE])([+-]?)(0+))?(.*)$/s.exec(picture) ?? [];
  const [, before = "", wholePart = "", fractionPart = "", mark, plus, zeros, after = ""] = parts;
  if (wholePart + fractionPart === "") return picture;
  const wholeDigits = wholePart.replaceAll(",", "");
  let shift = picture.includes("%") ? 2 : 0;
  let suffix = after;
  if (mark !== undefined) {
    const exponent = significant(value, wholeDigits.length + fractionPart.length)[1] + 1 - wholeDigits.length;
    suffix = mark + exponentText(exponent + shift, zeros.length).replace("+", plus === "+" ? "+" : "") + after;
    shift = -exponent;
  }
  const [whole, fraction] = splitDigits(scaled(value, fractionPart.length + shift, "up"), fractionPart.length);
  const padded = whole.replace(/^0/, "").padStart(wholeDigits.replace(/^#+/, "").length, "0");
  const trimmed = fraction.replace(/0+$/, "").padEnd(fractionPart.lastIndexOf("0") + 1, "0");
  return before + pointed(wholePart.includes(",") ? grouped(padded) : padded, trimmed) + suffix;
}
