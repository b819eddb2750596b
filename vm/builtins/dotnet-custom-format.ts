// .NET's custom numeric formats, such as `#,##0.00;(#,##0.00);nil`. Up to three sections serve positive numbers, negative
// numbers and zero. In a section, `0` and `#` stand for digits, and the rest is text that may lie anywhere among them.
import { concatStrings } from "../strings";
import { groupSeparatorAfter, type Numeric, scaled, signOf, significantDigits, splitDigits } from "./fixed-point";

/** An exponent, quoted text, an escaped character, or any one character. */
const tokenPattern = /[eE][+-]?0+|'[^']*'?|"[^"]*"?|\\.?|./gs;

/** A custom format sees only this many digits of a Double. */
const doubleDigits = 15;

/** The size of a number: `units` times 10^`power`. */
interface Decimal {
  readonly units: bigint;
  readonly power: number;
}

interface Section {
  readonly tokens: readonly string[];
  /** The index of the token that is the decimal point, or the length if none is. */
  readonly point: number;
  /** The placeholders before the point, and those after it. */
  readonly whole: string;
  readonly fraction: string;
  readonly inGroups: boolean;
  /** The power of ten that `%`, `‰` and trailing commas multiply the number by. */
  readonly shift: number;
}

interface Digits {
  /** With no leading zero, so it is empty for a number below 1. */
  readonly whole: string;
  /** With no trailing zero. */
  readonly fraction: string;
  readonly exponent: number;
}

const isPlaceholder = (token: string): boolean => token === "0" || token === "#";
const isExponent = (token: string): boolean => /^[eE]./.test(token);

export function formatCustom(value: Numeric, format: string): string {
  const sections: string[][] = [[]];
  for (const [token] of format.matchAll(tokenPattern)) {
    if (token === ";") sections.push([]);
    else sections[sections.length - 1].push(token);
  }
  const present = (index: number): number => (sections[index]?.length ? index : 0);
  let index = present(value < 0 ? 1 : 0);
  let digits = round(decimalOf(value), readSection(sections[index]));
  if (digits.whole + digits.fraction === "") {
    index = present(2);
    digits = { whole: "", fraction: "", exponent: 0 };
  }
  const text = write(digits, readSection(sections[index]));
  const hasSign = index === 0 && text !== "" && (typeof value === "number" || digits.whole + digits.fraction !== "");
  return concatStrings(hasSign ? signOf(value) : "", text);
}

function decimalOf(value: Numeric): Decimal {
  if (typeof value === "bigint") return { units: value < 0n ? -value : value, power: 0 };
  const [digits, exponent] = significantDigits(value, doubleDigits);
  return { units: BigInt(digits), power: exponent + 1 - doubleDigits };
}

function readSection(tokens: readonly string[]): Section {
  const point = tokens.includes(".") ? tokens.indexOf(".") : tokens.length;
  const marks = tokens.slice(0, point).filter((token) => isPlaceholder(token) || token === ",");
  const first = marks.findIndex(isPlaceholder);
  const last = marks.findLastIndex(isPlaceholder);
  const count = (sign: string): number => tokens.filter((token) => token === sign).length;
  return {
    tokens,
    point,
    whole: marks.filter(isPlaceholder).join(""),
    fraction: tokens.slice(point).filter(isPlaceholder).join(""),
    inGroups: marks.slice(first, last).includes(","),
    shift: 2 * count("%") + 3 * count("‰") - (last < 0 ? 0 : 3 * (marks.length - 1 - last)),
  };
}

function round({ units, power }: Decimal, section: Section): Digits {
  const decimals = section.fraction.length;
  let rounded = scaled(units, power + section.shift + decimals, "up");
  let exponent = 0;
  if (section.tokens.some(isExponent)) {
    // The significand fills every placeholder.
    const [digits, first] = significantDigits(units, section.whole.length + decimals);
    rounded = BigInt(digits);
    exponent = first + power + section.shift + 1 - section.whole.length;
  }
  const [whole, fraction] = splitDigits(rounded, decimals);
  return { whole: whole === "0" ? "" : whole, fraction: fraction.replace(/0+$/, ""), exponent };
}

function write(digits: Digits, section: Section): string {
  const exponentAt = section.tokens.findIndex(isExponent);
  const required = exponentAt < 0 ? section.whole.replace(/^#+/, "") : section.whole;
  const whole = digits.whole.padStart(required.length, "0");
  const fraction = digits.fraction.padEnd(section.fraction.lastIndexOf("0") + 1, "0");
  let text = "";
  let placeholders = 0;
  let unwritten = whole.length;
  const writeWhole = (leave: number): void => {
    for (; unwritten > leave; unwritten--) {
      text += whole[whole.length - unwritten] + (section.inGroups ? groupSeparatorAfter(unwritten - 1) : "");
    }
  };
  section.tokens.forEach((token, at) => {
    if (at === section.point) {
      writeWhole(0);
      if (fraction !== "") text += ".";
    } else if (isPlaceholder(token)) {
      // The first placeholder takes all the digits that the others have no room for.
      const toPoint = section.whole.length - ++placeholders;
      if (toPoint >= 0) writeWhole(toPoint);
      else text += fraction.charAt(-toPoint - 1);
    } else {
      text += at === exponentAt ? exponentText(token, digits.exponent) : literal(token);
    }
  });
  return text;
}

function exponentText(token: string, exponent: number): string {
  const sign = exponent < 0 ? "-" : token[1] === "+" ? "+" : "";
  return token[0] + sign + String(Math.abs(exponent)).padStart(token.length - token.indexOf("0"), "0");
}

function literal(token: string): string {
  if (token === "." || token === ",") return "";
  if (token[0] === "\\") return token.slice(1);
  return token[0] === "'" || token[0] === '"' ? token.replaceAll(token[0], "") : token;
}
