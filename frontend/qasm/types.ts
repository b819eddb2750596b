// The types of OpenQASM, and how the VM holds their values.
//
// `bit` is a Result, and `bit[n]` an array of them with bit 0 first. An integer is an Int where every value of its type
// fits in one, and otherwise a BigInt. An `angle[n]` is held as the `uint[n]` with the same bits. Every `float` is a
// Double. A `complex` is a pair of Doubles, and so is a `duration`: its nanoseconds, and its samples of length `dt`.
import type { Shape } from "../../vm/bytecode/program";
import type { Node, Variable } from "../circuit/nodes";
import { Abort } from "../diagnostics";
import type { Span } from "../source";

export interface IntegerType {
  readonly kind: "int" | "uint" | "angle";
  readonly width: number;
  /** The program states the width. */
  readonly sized: boolean;
}

/** Registers are arrays too. The length of a slice or of a parameter may be unknown until the run. */
export interface ArrayType {
  readonly kind: "array";
  readonly item: Type;
  readonly length: number | undefined;
}

export type Type =
  { readonly kind: "bool" | "bit" | "float" | "complex" | "duration" | "qubit" | "void" } | IntegerType | ArrayType;

/** A checked expression. */
export interface Value {
  readonly type: Type;
  readonly node: Node;
  /** Makes the statement that assigns to it, if it can be assigned to. */
  readonly write?: (value: Node) => Node;
  /** It is all of this variable. */
  readonly variable?: Variable;
}

export const boolType: Type = { kind: "bool" };
export const bitType: Type = { kind: "bit" };
export const floatType: Type = { kind: "float" };
export const complexType: Type = { kind: "complex" };
export const durationType: Type = { kind: "duration" };
export const qubitType: Type = { kind: "qubit" };
export const voidType: Type = { kind: "void" };
export const intType: IntegerType = { kind: "int", width: 64, sized: false };
export const uintType: IntegerType = { kind: "uint", width: 63, sized: false };
export const angleType: IntegerType = { kind: "angle", width: 53, sized: false };

/** Of an integer or an angle. */
export const maxWidth = 65_536;
/** Of an array, over all its dimensions. */
export const maxItems = 2 ** 24;

/** Nothing relates `dt` to the other units. */
export const nanosecondsPer: ReadonlyMap<string, number | undefined> = new Map(
  Object.entries({ ns: 1, us: 1e3, "\u00b5s": 1e3, "\u03bcs": 1e3, ms: 1e6, s: 1e9, dt: undefined }),
);

export function arrayOf(item: Type, length: number | undefined): ArrayType {
  return { kind: "array", item, length };
}

export function unsigned(width: number): IntegerType {
  return { kind: "uint", width, sized: true };
}

export function isInteger(type: Type): type is IntegerType & { kind: "int" | "uint" } {
  return type.kind === "int" || type.kind === "uint";
}

export function hasWidth(type: Type): type is IntegerType {
  return "width" in type;
}

/** Its values are BigInts. */
export function isBig({ kind, width }: IntegerType): boolean {
  return width > (kind === "int" ? 64 : 63);
}

export function isBits(type: Type): type is ArrayType & { item: { kind: "bit" } } {
  return type.kind === "array" && type.item.kind === "bit";
}

/** `bool` and `bit`, which stand for each other in expressions. */
export function isTruth(type: Type): boolean {
  return type.kind === "bool" || type.kind === "bit";
}

export function baseOf(type: Type): Type {
  return type.kind === "array" ? baseOf(type.item) : type;
}

export function isQuantum(type: Type): boolean {
  return baseOf(type).kind === "qubit";
}

/** As a program writes it. */
export function typeText(type: Type): string {
  if (hasWidth(type)) return type.sized ? `${type.kind}[${type.width}]` : type.kind;
  if (type.kind !== "array") return type.kind;
  if (isBits(type) || isQuantum(type)) return `${type.item.kind}[${type.length ?? "…"}]`;
  const lengths = [];
  for (let level: Type = type; level.kind === "array"; level = level.item) lengths.push(level.length ?? "…");
  return `array[${typeText(baseOf(type))}, ${lengths.join(", ")}]`;
}

const complexShape: Shape = {
  kind: "udt",
  name: "Complex",
  base: { kind: "tuple", items: [{ kind: "Double" }, { kind: "Double" }] },
  fields: ["Real", "Imag"].map((name, i) => ({ name, path: [i] })),
};

/** The Q# type under which the host sees a value. An angle is in radians there. */
export function shapeOf(type: Type, span: Span): Shape {
  switch (type.kind) {
    case "bool":
      return { kind: "Bool" };
    case "bit":
      return { kind: "Result" };
    case "int":
    case "uint":
      return { kind: isBig(type) ? "BigInt" : "Int" };
    case "float":
    case "angle":
      return { kind: "Double" };
    case "complex":
      return complexShape;
    case "array":
      return { kind: "array", item: shapeOf(type.item, span) };
    case "void":
      return { kind: "tuple", items: [] };
    case "qubit":
      return { kind: "Qubit" };
    case "duration":
      throw refusal(span, "TypeMismatch", "a `duration` cannot enter or leave a program");
  }
}

export function refusal(span: Span, code: string, message: string, hint?: string): Abort {
  return new Abort(span, { code, message, hint });
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
