// Conversions between types: those that a program spells out, and those that an assignment or a call implies.
import { Op } from "../../vm/bytecode/opcodes";
import { and, compare, helper, isOne, item, lengthOf, map, op, or, reduce } from "../circuit/fold";
import { bind, choose, constant, constantOf, fail, int, isFixed, type Node, one, pack, zero } from "../circuit/nodes";
import { unit } from "../circuit/nodes";
import type { Span } from "../source";
import * as integers from "./integers";
import { fits, literal, resize, valueOf } from "./integers";
import { type ArrayType, arrayOf, baseOf, boolType, counted, floatType, hasWidth, type IntegerType } from "./types";
import { intType, isBig, isBits, isInteger, isTruth, refusal, type Type, typeText, unsigned } from "./types";
import type { Value } from "./types";

const anySet = helper("bits as a bool", (bits) => reduce(bits, constant(false), (sofar, bit) => or(sofar, isOne(bit))));

/** `explicit` is for a cast that the program spells out. */
export function convert(value: Value, to: Type, span: Span, explicit = false): Node {
  const node = converted(value, to, explicit);
  if (node) return node;
  const [found, wanted] = [typeText(value.type), typeText(to)];
  if (explicit) throw refusal(span, "InvalidCast", `\`${found}\` cannot be cast to \`${wanted}\``);
  const hint = converted(value, to, true) && `cast it, as in \`${wanted}(…)\``;
  throw refusal(span, "TypeMismatch", `expected \`${wanted}\`, found \`${found}\``, hint);
}

function converted(value: Value, to: Type, explicit: boolean): Node | undefined {
  const { type: from, node } = value;
  if (from === to) return node;
  if (to.kind === "array") return asArray(value, to, explicit);
  if (from.kind === "array" && from.length === 1 && from.item.kind === to.kind && !hasWidth(to)) return item(node, 0);
  switch (to.kind) {
    case "bool":
      return asBool(value);
    case "bit": {
      if (from.kind === "bit") return node;
      const isLossy = isInteger(from) ? !fits(valueOf(node) ?? 0n, unsigned(1)) : from.kind !== "bool";
      const truth = isLossy && !explicit ? undefined : asBool(value);
      return truth && choose(truth, one, zero);
    }
    case "int":
    case "uint":
      return asInteger(value, to);
    case "angle": {
      if (from.kind === "angle") return integers.rescale(node, from, to);
      if (isBits(from)) return from.length === to.width ? integers.fromBits(node, to.width) : undefined;
      const radians = isTruth(from) ? undefined : asReal(value);
      return radians && integers.realAsAngle(radians, to);
    }
    case "float":
      return asReal(value);
    case "complex": {
      const part = asReal(value);
      return from.kind === "complex" ? node : part && pack([part, constant(0)]);
    }
    default:
      return from.kind === to.kind ? node : undefined;
  }
}

function asBool({ type, node }: Value): Node | undefined {
  if (isTruth(type)) return type.kind === "bit" ? isOne(node) : node;
  if (hasWidth(type)) return compare("!=", node, literal(0n, isBig(type)));
  if (type.kind === "float") return compare("!=", node, constant(0));
  return isBits(type) ? anySet(node) : undefined;
}

function asReal(value: Value): Node | undefined {
  const { type, node } = value;
  if (type.kind === "float") return node;
  if (hasWidth(type)) return (type.kind === "angle" ? integers.angleAsReal : integers.toReal)(node, type);
  return isTruth(type) ? choose(asBool(value) as Node, constant(1), constant(0)) : undefined;
}

function asInteger(value: Value, to: IntegerType): Node | undefined {
  const { type: from, node } = value;
  if (isInteger(from)) return resize(node, from, to);
  if (isTruth(from)) return choose(asBool(value) as Node, literal(1n, isBig(to)), literal(0n, isBig(to)));
  if (from.kind === "float") return resize(integers.truncate(node), intType, to);
  if (!isBits(from) || (from.length ?? 0) > to.width) return undefined;
  const width = from.length ?? to.width;
  const bits = from.length === undefined ? withLength(node, "<=", width) : node;
  return resize(integers.fromBits(bits, width), unsigned(width), to);
}

function asArray(value: Value, to: ArrayType, explicit: boolean): Node | undefined {
  const { type: from, node } = value;
  if (from.kind === "array") {
    if (from.length !== undefined && to.length !== undefined && from.length !== to.length) return undefined;
    if ((isBits(from) || isBits(to)) && from.item.kind !== to.item.kind) return undefined;
    const probe = op(Op.Dup);
    const change = (each: Node): Node | undefined => converted({ type: from.item, node: each }, to.item, explicit);
    const changed = change(probe);
    const array = from.length === undefined && to.length !== undefined ? withLength(node, "==", to.length) : node;
    return changed === probe ? array : changed && map(array, (each) => change(each) as Node);
  }
  if (to.item.kind === "qubit") return from.kind === "qubit" && to.length === 1 ? pack([node]) : undefined;
  const { length } = to;
  if (!isBits(to) || length === undefined) return undefined;
  if (from.kind === "bit" && length === 1) return pack([node]);
  if (isTruth(from)) {
    return explicit || length === 1 ? integers.toBits(asInteger(value, intType) as Node, intType, length) : undefined;
  }
  if (!hasWidth(from) || (from.sized && from.width !== length)) return undefined;
  if (from.kind === "angle") {
    const sized = { ...from, width: length };
    return integers.toBits(integers.rescale(node, from, sized), sized, length);
  }
  const known = valueOf(node) ?? 0n;
  const isTooWide = !fits(known, { ...intType, kind: known < 0n ? "int" : "uint", width: length });
  return isTooWide && !explicit ? undefined : integers.toBits(node, from, length);
}

/** Fails at run time unless the array has this length. */
export function withLength(array: Node, test: "==" | "<=", length: number, what = "this slice or array"): Node {
  const message = `${what} must have ${test === "<=" ? "at most " : ""}${counted(length, "item")}`;
  return bind([array], (it) => choose(compare(test, lengthOf(it), int(length)), it, fail(message)));
}

export function toBool(value: Value, span: Span): Node {
  return convert(value, boolType, span);
}

/** An index, a count or a size, as an Int. */
export function toInt(value: Value, span: Span): Node {
  if (value.type === intType) return value.node;
  if (value.type.kind === "float") throw refusal(span, "TypeMismatch", "expected an integer, found `float`");
  const known = isInteger(value.type) ? valueOf(value.node) : undefined;
  if (known !== undefined && !fits(known, intType)) throw refusal(span, "TooLarge", "this number is too large");
  return convert(value, intType, span);
}

export function constantInt(value: Value, span: Span, what: string): number {
  const node = toInt(value, span);
  if (isFixed(node)) return Number(constantOf(node));
  throw refusal(span, "NotConstant", `${what} must be known before the run`, "declare its variables with `const`");
}

/** What a variable holds until it is assigned to. */
export function defaultOf(type: Type): Node {
  if (hasWidth(type)) return literal(0n, isBig(type));
  if (type.kind === "array") return op(Op.FillArray, defaultOf(type.item), int(type.length ?? 0));
  if (type.kind === "complex" || type.kind === "duration") return pack([constant(0), constant(0)]);
  return type.kind === "void" ? unit : type.kind === "bit" ? zero : constant(type.kind === "bool" ? false : 0);
}

/** The type with its angles in radians, as the host sees them. */
function outerType(type: Type): Type {
  if (baseOf(type).kind !== "angle") return type;
  return type.kind === "array" ? arrayOf(outerType(type.item), type.length) : floatType;
}

export function toHost(value: Value, span: Span): Node {
  return convert(value, outerType(value.type), span);
}

/** Checks the lengths and ranges that the host's types do not hold. `what` names the value in a failure. */
export function fromHost(node: Node, type: Type, what: string): Node {
  if (type.kind === "array") {
    const array = type.length === undefined ? node : withLength(node, "==", type.length, what);
    return map(array, (each) => fromHost(each, type.item, `each item of ${what}`));
  }
  if (type.kind === "angle") return integers.realAsAngle(node, type);
  if (!isInteger(type) || (type.kind === "int" && type.width === 64)) return node;
  const [least, greatest] = integers.boundsOf(type).map((bound) => literal(bound, isBig(type)));
  const outside = fail(`${what} must fit in \`${typeText(type)}\``);
  return bind([node], (it) => choose(and(compare(">=", it, least), compare("<=", it, greatest)), it, outside));
}
