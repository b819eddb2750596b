import type { Span } from "../source";
import type { Cursor } from "./cursor";
import type { Expression, LiteralType } from "./tree";

/** Results and Paulis are the numbers that the VM uses for them. */
export const wordLiterals: ReadonlyMap<string, { type: LiteralType; value: number | boolean }> = new Map([
  ["true", { type: "Bool", value: true }],
  ["false", { type: "Bool", value: false }],
  ["Zero", { type: "Result", value: 0 }],
  ["One", { type: "Result", value: 1 }],
  ["PauliI", { type: "Pauli", value: 0 }],
  ["PauliX", { type: "Pauli", value: 1 }],
  ["PauliZ", { type: "Pauli", value: 2 }],
  ["PauliY", { type: "Pauli", value: 3 }],
]);

export function parseNumber(cursor: Cursor): Expression {
  const span = cursor.here();
  const { kind, text } = cursor.next();
  const { oldForms, modernForms } = cursor.dialect;
  if (text.includes("_")) cursor.requireForm(modernForms, span, "`_` in a number");
  const digits = text.replaceAll("_", "");
  if (kind === "double") {
    if (text.startsWith(".")) cursor.requireForm(oldForms, span, "a number that starts with `.`", `write \`0${text}\``);
    if (!text.endsWith("i")) return { kind: "literal", type: "Double", value: Number(digits), span };
    cursor.requireForm(modernForms, span, "an imaginary literal");
    return modernForms ? { kind: "imaginary", value: Number(digits.slice(0, -1)), span } : { kind: "error", span };
  }
  if (/^0[xbo]l?$/i.test(digits)) {
    cursor.reporter.error(span, "InvalidLiteral", "this number has no digits");
    return { kind: "error", span };
  }
  if (kind === "int") return { kind: "literal", type: "Int", value: intValue(cursor, digits, span), span };
  cursor.requireForm(cursor.dialect.bigIntLiterals, span, "a BigInt literal");
  if (text.endsWith("l")) cursor.requireForm(oldForms, span, "the suffix `l`", "write `L`");
  return { kind: "literal", type: "BigInt", value: BigInt(digits.slice(0, -1)), span };
}

function intValue(cursor: Cursor, digits: string, span: Span): number | bigint {
  const small = Number(digits);
  if (Number.isSafeInteger(small)) return small;
  const value = BigInt(digits);
  // 2^63 wraps, so that the smallest Int can be written. The older compilers took any 64 bits in hex or binary.
  const largest = cursor.dialect.oldForms && /^0[xbo]/i.test(digits) ? 2n ** 64n - 1n : 2n ** 63n;
  if (value > largest) {
    cursor.reporter.error(span, "InvalidLiteral", "this number does not fit in an Int", "add `L` to make it a BigInt");
  }
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? Number(wrapped) : wrapped;
}

const escapes: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };

/** A line break inside a string is a line feed, however the file was saved. */
export function plainLines(text: string): string {
  return text.replaceAll("\r\n", "\n");
}

export function unescape(cursor: Cursor, text: string, start: number): string {
  return text.replace(/\r\n|\\([^]?)/g, (whole, letter: string | undefined, offset: number) => {
    if (letter === undefined) return "\n";
    if (letter in escapes) return escapes[letter];
    if (cursor.dialect.oldForms) return letter === "{" || letter === "}" ? letter : whole;
    const span = { file: cursor.file, start: start + offset, end: start + offset + whole.length };
    cursor.reporter.error(span, "InvalidEscape", `unknown escape \`${whole}\``, "write `\\\\` for a backslash");
    return whole;
  });
}
