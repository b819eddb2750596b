import { shapeText } from "../../vm/bytecode/disassemble";
import type { Shape, UdtShape } from "../../vm/bytecode/program";
import { type Int, Range, Result, type Value } from "../../vm/values";
import { UsageError } from "../errors";
import { parseLiteral } from "./literal";
import { paulisByLetter } from "./state-dump";
import { namesEveryItem } from "./to-json";

/** Only a session has callables to give. */
type CallableReader = (input: unknown, shape: Shape, what: string) => Value;

/** Reads a JavaScript value, or Q# text, by its declared type. `what` names it in an error, as in "Argument n". */
export function fromJson(input: unknown, shape: Shape, what: string, readCallable?: CallableReader): Value {
  const value = convert(input, shape, what, readCallable);
  if (value !== undefined) return value;
  const example = examples[shape.kind];
  if (example === undefined)
    throw new UsageError(`${what} has the type ${shapeText(shape)}, which only Q# can supply.`);
  throw new UsageError(`${what} must have the type ${shapeText(shape)} (${example}), but it is ${describe(input)}.`);
}

const examples: Partial<Record<Shape["kind"], string>> = {
  Int: "a whole number of 64 bits",
  BigInt: "a whole number",
  Double: "a number such as 0.5",
  Bool: "true or false",
  String: "text",
  Result: "Zero or One",
  Pauli: "PauliI, PauliX, PauliY or PauliZ",
  Range: "such as 0..9 or 0..2..8",
  array: "items in square brackets, with commas between them",
  tuple: "items in brackets, with commas between them",
  udt: "its fields in braces or brackets",
};

const bools = new Map([
  ["true", true],
  ["false", false],
]);

const results = new Map([
  ["zero", Result.Zero],
  ["0", Result.Zero],
  ["one", Result.One],
  ["1", Result.One],
]);

function convert(input: unknown, shape: Shape, what: string, readCallable?: CallableReader): Value | undefined {
  const text = typeof input === "object" ? "" : String(input).trim();
  switch (shape.kind) {
    case "Int":
      return Number.isSafeInteger(input) ? (input as number) + 0 : readInt(typeof input === "number" ? "" : text);
    case "BigInt":
      return typeof input === "number" && !Number.isSafeInteger(input)
        ? undefined
        : readBigInt(text.replace(/l$/i, ""));
    case "Double":
      return typeof input === "number" ? input : readDouble(text);
    case "Bool":
      return bools.get(text.toLowerCase());
    case "String":
      return ["string", "number", "bigint", "boolean"].includes(typeof input) ? String(input) : undefined;
    case "Result":
      return results.get(text.toLowerCase());
    case "Pauli":
      return paulisByLetter.get(text.toUpperCase().replace(/^PAULI/, ""));
    case "Range":
      return readRange(text);
    case "array":
      return itemsOf(input)?.map((item, i) => fromJson(item, shape.item, `${what}[${i}]`, readCallable));
    case "tuple": {
      const items = itemsOf(input);
      if (items?.length !== shape.items.length) return undefined;
      return shape.items.map((item, i) => fromJson(items[i], item, `${what}[${i}]`, readCallable));
    }
    case "udt":
      return readUdt(input, shape, what, readCallable);
    case "callable":
      return readCallable?.(input, shape, what);
    case "Qubit":
    case "unknown":
      return undefined;
  }
}

function readBigInt(text: string): bigint | undefined {
  const match = /^([+-]?)(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.exec(text.replace(/(?<=[\da-f])_/gi, ""));
  return match ? BigInt(match[2]) * (match[1] === "-" ? -1n : 1n) : undefined;
}

function readInt(text: string): Int | undefined {
  const value = readBigInt(text);
  if (value === undefined || value !== BigInt.asIntN(64, value)) return undefined;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function readDouble(text: string): number | undefined {
  if (/^nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  const digits = text.replace(/(?<=\d)_/g, "");
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(digits) ? Number(digits) : undefined;
}

function readRange(text: string): Range | undefined {
  const parts = text.split("..").map((part) => readInt(part.trim()));
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (parts.length === 2) return new Range(parts[0], 1, parts[1]);
  return parts.length === 3 ? new Range(parts[0], parts[1], parts[2]) : undefined;
}

function itemsOf(input: unknown): unknown[] | undefined {
  const list = typeof input === "string" ? parseLiteral(input) : input;
  return Array.isArray(list) || ArrayBuffer.isView(list) ? Array.from(list as ArrayLike<unknown>) : undefined;
}

function readUdt(input: unknown, shape: UdtShape, what: string, readCallable?: CallableReader): Value | undefined {
  const record = typeof input === "string" ? parseLiteral(input) : input;
  if (typeof record !== "object" || record === null || itemsOf(record) || !namesEveryItem(shape)) {
    return convert(input, shape.base, what, readCallable);
  }
  const given = new Map(Object.entries(record));
  if (given.size !== shape.fields.length || !shape.fields.every(({ name }) => given.has(name))) {
    throw new UsageError(`${what} must have the fields ${shape.fields.map(({ name }) => name).join(", ")}.`);
  }
  const build = (part: Shape, path: readonly number[]): Value => {
    const field = shape.fields.find((candidate) => candidate.path.join() === path.join());
    if (field) return fromJson(given.get(field.name), part, `${what}.${field.name}`, readCallable);
    return part.kind === "tuple" ? part.items.map((item, i) => build(item, [...path, i])) : [];
  };
  return build(shape.base, []);
}

/** A user's value, short enough for a message. */
export function describe(input: unknown): string {
  if (Array.isArray(input)) return `a list of ${input.length}`;
  if (typeof input === "object" && input !== null) return "an object";
  const text = String(input);
  const short = text.length > 60 ? `${text.slice(0, 60)}...` : text;
  return typeof input === "string" ? `'${short}'` : short;
}
