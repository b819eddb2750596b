// The operators. Integers of up to 64 bits are computed in 64, as C promotes narrow ones, and wrap when they are stored.
// Shifts and bitwise operators keep the width of their operand.
import { and, compare, type Comparison, concat, integer, type IntegerOperator, isOne, item } from "../circuit/fold";
import { negated, not, or, real, type RealOperator } from "../circuit/fold";
import { bind, constant, isFixed, type Node, pack } from "../circuit/nodes";
import type { Span } from "../source";
import { convert, defaultOf, toBool, toInt } from "./casts";
import * as pairs from "./complex";
import { fits, literal, resize, shift, toBits, valueOf, widen, wrap } from "./integers";
import { arrayOf, baseOf, boolType, complexType, floatType, hasWidth, type IntegerType, intType } from "./types";
import { isBig, isBits, isInteger, isQuantum, isTruth, maxItems, maxWidth, refusal, type Type } from "./types";
import { typeText, uintType, unsigned, type Value } from "./types";

type Integer = Value & { readonly type: IntegerType };

const arithmetic: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "**"]);
const bitwise: ReadonlySet<string> = new Set(["&", "|", "^"]);

/** A register up to this long is compared with a constant bit by bit. */
const shortRegister = 8;

/** A constant of `int` or, if that is too narrow, of the narrowest type that holds it. */
export function integerConstant(value: bigint, span: Span): Value {
  if (fits(value, intType)) return { type: intType, node: literal(value, false) };
  const width = value.toString(2).length;
  if (width > maxWidth) throw refusal(span, "TooLarge", `this number has more than ${maxWidth} bits`);
  return { type: { kind: value < 0n ? "int" : "uint", width, sized: false }, node: constant(value) };
}

export function prefix(operator: string, operand: Value, span: Span): Value {
  const { type, node } = operand;
  if (operator === "!" || (operator === "~" && isTruth(type))) return truth(not(toBool(operand, span)));
  if (operator === "~" && (hasWidth(type) || isBits(type))) {
    return onBitsOf(operand, span, (raw, as) => wrap(integer("^", raw, literal(-1n, isBig(as)), isBig(as)), as));
  }
  if (operator === "~" || type.kind === "void" || isQuantum(type) || (type.kind === "array" && !isBits(type))) {
    throw refusal(span, "TypeMismatch", `\`${operator}\` does not apply to \`${typeText(type)}\``);
  }
  if (operator === "+") return { type, node };
  if (type.kind === "float") return { type, node: negated(node) };
  const zeroType = type.kind === "angle" || type.kind === "duration" ? type : intType;
  return binary("-", { type: zeroType, node: defaultOf(zeroType) }, operand, span);
}

export function binary(operator: string, left: Value, right: Value, span: Span): Value {
  const result = apply(operator, left, right, span);
  if (result) return result;
  const types = `\`${typeText(left.type)}\` and \`${typeText(right.type)}\``;
  throw refusal(span, "TypeMismatch", `\`${operator}\` does not apply to ${types}`);
}

function apply(operator: string, left: Value, right: Value, span: Span): Value | undefined {
  if (operator === "++") return joined(left, right, span);
  if (operator === "&&" || operator === "||") {
    return truth((operator === "&&" ? and : or)(toBool(left, span), toBool(right, span)));
  }
  if (operator === "<<" || operator === ">>") return shifted(operator, left, right, span);
  if (bitwise.has(operator)) return onBits(operator as IntegerOperator, left, right, span);
  const has = (kind: Type["kind"]): boolean => left.type.kind === kind || right.type.kind === kind;
  if (has("duration")) return onDurations(operator, left, right, span);
  if (!isNumber(left.type) || !isNumber(right.type)) return undefined;
  if (has("complex")) return onComplex(operator, convert(left, complexType, span), convert(right, complexType, span));
  const angular = has("angle") ? onAngles(operator, left, right, span) : undefined;
  if (angular) return angular;
  if (has("float") || has("angle")) return onReals(operator, left, right, span);
  if (arithmetic.has(operator)) {
    return onIntegers(operator as IntegerOperator, asInteger(left, span), asInteger(right, span), span);
  }
  return truth(compared(operator as Comparison, left, right, span));
}

function isNumber(type: Type): boolean {
  return hasWidth(type) || isTruth(type) || isBits(type) || type.kind === "float" || type.kind === "complex";
}

function truth(node: Node): Value {
  return { type: boolType, node };
}

/** A register of bits counts as the `uint` of its length. */
export function asInteger(value: Value, span: Span): Integer {
  const { type: from } = value;
  if (isInteger(from)) return value as Integer;
  const type = isBits(from) && from.length ? unsigned(from.length) : uintType;
  if (from.kind === "float") toInt(value, span);
  return { type, node: convert(value, type, span) };
}

export function onReals(operator: string, left: Value, right: Value, span: Span): Value {
  const asReal = (value: Value): Node => convert(isBits(value.type) ? asInteger(value, span) : value, floatType, span);
  if (!arithmetic.has(operator)) return truth(compare(operator as Comparison, asReal(left), asReal(right)));
  return { type: floatType, node: real(operator as RealOperator, asReal(left), asReal(right)) };
}

function commonType(a: IntegerType, b: IntegerType): IntegerType {
  if (!isBig(a) && !isBig(b)) return intType;
  return a.width > b.width || (a.width === b.width && a.kind !== "int") ? a : b;
}

function onIntegers(operator: IntegerOperator, left: Integer, right: Integer, span: Span): Value {
  const second = valueOf(right.node);
  if (second === 0n && (operator === "/" || operator === "%"))
    throw refusal(span, "DivisionByZero", "division by zero");
  if (operator === "**" && second !== undefined && second < 0n) return onReals(operator, left, right, span);
  const type = commonType(left.type, right.type);
  // Constants with no stated width are exact, so that `pi / 2**70` means what it says.
  if (isFixed(left.node) && isFixed(right.node) && !type.sized) {
    const exact = valueOf(integer(operator, left.node, right.node, true));
    if (exact === undefined) throw refusal(span, "TooLarge", `this number has more than ${maxWidth} bits`);
    return integerConstant(exact, span);
  }
  const other = operator === "**" ? toInt(right, span) : resize(right.node, right.type, type);
  return { type, node: wrap(integer(operator, resize(left.node, left.type, type), other, isBig(type)), type) };
}

function compared(operator: Comparison, left: Value, right: Value, span: Span): Node {
  if (operator === "==" || operator === "!=") {
    const equal = equalsConstant(left, right, span) ?? equalsConstant(right, left, span);
    if (equal) return operator === "==" ? equal : not(equal);
    if (isTruth(left.type) && isTruth(right.type)) return compare(operator, toBool(left, span), toBool(right, span));
  }
  const [a, b] = [asInteger(left, span), asInteger(right, span)];
  if (!isBig(a.type) && !isBig(b.type)) return compare(operator, a.node, b.node);
  return compare(operator, widen(a.node, a.type), widen(b.node, b.type));
}

/** The usual condition of a circuit, as plain tests of bits. */
function equalsConstant(value: Value, other: Value, span: Span): Node | undefined {
  const { type } = value;
  const length = isTruth(type) ? 1 : isBits(type) ? type.length : undefined;
  if (length === undefined || length > shortRegister || !isFixed(other.node)) return undefined;
  const wanted = valueOf(asInteger(other, span).node);
  if (wanted === undefined || !fits(wanted, unsigned(length))) return undefined;
  const expect = (isSet: Node, place: number): Node => ((wanted >> BigInt(place)) & 1n ? isSet : not(isSet));
  if (isTruth(type)) return expect(toBool(value, span), 0);
  return bind([value.node], (bits) => {
    const tests = Array.from({ length }, (_, place) => expect(isOne(item(bits, place)), place));
    return tests.length === 0 ? constant(true) : tests.reduceRight((rest, test) => and(test, rest));
  });
}

/** Changes the bits of an integer, an angle or a register, and keeps its type. */
export function onBitsOf(value: Value, span: Span, change: (raw: Node, as: IntegerType) => Node): Value {
  const { type } = value;
  if (hasWidth(type)) return { type, node: change(value.node, type) };
  if (!isBits(type) || type.length === undefined) {
    throw refusal(
      span,
      "TypeMismatch",
      `expected bits whose number is known before the run, found \`${typeText(type)}\``,
    );
  }
  const raw = asInteger(value, span);
  return { type, node: toBits(change(raw.node, raw.type), raw.type, type.length) };
}

function shifted(operator: "<<" | ">>", left: Value, right: Value, span: Span): Value {
  const count = toInt(right, span);
  if ((valueOf(count) ?? 0n) < 0n) throw refusal(span, "InvalidShift", "the count of a shift cannot be negative");
  const value = isTruth(left.type) ? asInteger(left, span) : left;
  if (value.type === intType && isFixed(value.node) && isFixed(count)) {
    return onIntegers(operator, value as Integer, { type: intType, node: count }, span);
  }
  return onBitsOf(value, span, (raw, as) => shift(operator, raw, as, count));
}

function onBits(operator: IntegerOperator, left: Value, right: Value, span: Span): Value | undefined {
  if (isTruth(left.type) && isTruth(right.type)) {
    const truths = [toBool(left, span), toBool(right, span)];
    return truth(operator === "^" ? compare("!=", truths[0], truths[1]) : bind(truths, operator === "&" ? and : or));
  }
  if (left.type.kind === "angle" || (isBits(left.type) && isBits(right.type))) {
    const other = { type: left.type, node: convert(right, left.type, span) };
    const bits = hasWidth(other.type) ? other.node : asInteger(other, span).node;
    return onBitsOf(left, span, (raw, as) => integer(operator, raw, bits, isBig(as)));
  }
  if (![left.type, right.type].every((type) => isInteger(type) || isTruth(type) || isBits(type))) return undefined;
  const [a, b] = [asInteger(left, span), asInteger(right, span)];
  const holds = ({ type }: Integer, { type: other, node }: Integer): boolean =>
    isFixed(node) && !other.sized
      ? fits(valueOf(node) as bigint, type)
      : other.kind === type.kind && other.width <= type.width;
  const type = a.type.sized && holds(a, b) ? a.type : b.type.sized && holds(b, a) ? b.type : commonType(a.type, b.type);
  return { type, node: integer(operator, resize(a.node, a.type, type), resize(b.node, b.type, type), isBig(type)) };
}

/** Undefined for what angles do not define, such as a product with a float. That is computed in radians. */
function onAngles(operator: string, left: Value, right: Value, span: Span): Value | undefined {
  const angles = [left.type, right.type].filter((type): type is IntegerType => type.kind === "angle");
  const type = angles.reduce((a, b) => (a.width >= b.width ? a : b));
  const big = isBig(type);
  const compute = (a: Node, b: Node): Node => wrap(integer(operator as IntegerOperator, a, b, big), type);
  if (operator === "+" || operator === "-" || !arithmetic.has(operator) || (operator === "/" && angles.length === 2)) {
    const [a, b] = [convert(left, type, span), convert(right, type, span)];
    if (!arithmetic.has(operator)) return truth(compare(operator as Comparison, a, b));
    return { type: operator === "/" ? { ...type, kind: "uint" } : type, node: compute(a, b) };
  }
  const [angle, factor] = operator === "*" && right.type.kind === "angle" ? [right, left] : [left, right];
  if (operator === "%" || operator === "**" || factor.type.kind === "float" || factor.type.kind === "angle") return;
  const by = asInteger(factor, span);
  return { type, node: compute(angle.node, big ? widen(by.node, by.type) : resize(by.node, by.type, intType)) };
}

function onComplex(operator: string, a: Node, b: Node): Value | undefined {
  if (operator === "==") return truth(pairs.pairEquals(a, b));
  if (operator === "!=") return truth(not(pairs.pairEquals(a, b)));
  const { pairSum, pairDifference, complexProduct, complexQuotient, complexPower } = pairs;
  const compute = { "+": pairSum, "-": pairDifference, "*": complexProduct, "/": complexQuotient, "**": complexPower }[
    operator
  ];
  return compute && { type: complexType, node: compute(a, b) };
}

function onDurations(operator: string, left: Value, right: Value, span: Span): Value | undefined {
  if (left.type.kind !== right.type.kind) {
    const [{ type, node }, factor] = left.type.kind === "duration" ? [left, right] : [right, left];
    if (operator !== "*" && (operator !== "/" || factor !== right)) return undefined;
    const scale = (pair: Node, by: Node): Node => pack([0, 1].map((part) => real(operator, item(pair, part), by)));
    return { type, node: bind([node, convert(factor, floatType, span)], scale) };
  }
  if (operator === "+" || operator === "-") {
    return { type: left.type, node: (operator === "+" ? pairs.pairSum : pairs.pairDifference)(left.node, right.node) };
  }
  if (operator !== "/" && arithmetic.has(operator)) return undefined;
  const part = (both: Node, index: number): Value => ({ type: floatType, node: item(both, index) });
  const compute = (both: Node): Node => onReals(operator, part(both, 0), part(both, 1), span).node;
  return {
    type: operator === "/" ? floatType : boolType,
    node: bind([pairs.inOneUnit(left.node, right.node)], compute),
  };
}

/** A lone bit or qubit joins as a register of one. */
export function asRegister(value: Value): Value {
  const { type, node, write } = value;
  if (type.kind !== "bit" && type.kind !== "qubit") return value;
  return { type: arrayOf(type, 1), node: pack([node]), write: write && ((bits) => write(item(bits, 0))) };
}

function joined(left: Value, right: Value, span: Span): Value | undefined {
  const [{ type: a, node: first }, { type: b, node: second }] = [asRegister(left), asRegister(right)];
  if (a.kind !== "array" || b.kind !== "array" || baseOf(a).kind !== baseOf(b).kind) return undefined;
  if (typeText(a.item) !== typeText(b.item)) return undefined;
  const length = a.length === undefined || b.length === undefined ? undefined : a.length + b.length;
  if ((length ?? 0) > maxItems) throw refusal(span, "TooLarge", `this array has more than ${maxItems} items`);
  return { type: arrayOf(a.item, length), node: concat(first, second) };
}
