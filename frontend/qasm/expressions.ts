// Checks expressions and types, and builds their code.
import { helper, map, measure } from "../circuit/fold";
import { maxRegisterSize } from "../circuit/limits";
import { constant, constantOf, int, type Node, one, pack, zero } from "../circuit/nodes";
import type { Span } from "../source";
import { constantInt, convert } from "./casts";
import { unknownDuration } from "./complex";
import { openqasm2 } from "./dialects";
import { builtinFunctions } from "./functions";
import { checkIndex } from "./indexing";
import { fits, valueOf } from "./integers";
import { binary, integerConstant, onReals, prefix } from "./operators";
import type { Scope } from "./scope";
import { checkBlock } from "./statements";
import { checkCall } from "./subroutines";
import type { Expression, ExpressionOf, TypeSyntax } from "./tree";
import * as types from "./types";
import { arrayOf, bitType, counted, floatType, intType, isInteger, refusal, type Type, type Value } from "./types";

const measureEach = helper("measure", (qubits) => map(qubits, measure), "operation");

export function checkExpression(scope: Scope, expression: Expression): Value {
  const { span } = expression;
  switch (expression.kind) {
    case "name": {
      const value = scope.lookUp(expression);
      return value.write ? { type: value.type, node: value.node } : value;
    }
    case "int": {
      const { value } = expression;
      return typeof value === "number" ? { type: intType, node: int(value) } : integerConstant(value, span);
    }
    case "float":
      return { type: floatType, node: constant(expression.value) };
    case "index":
      return checkIndex(scope, expression);
    case "prefix":
      return prefix(expression.operator, checkExpression(scope, expression.operand), span);
    case "chain":
      return checkChain(scope, expression);
    case "call":
      return checkFunctionCall(scope, expression);
    case "bool":
      return { type: types.boolType, node: constant(expression.value) };
    case "imaginary":
      return { type: types.complexType, node: pack([constant(0), constant(expression.value)]) };
    case "duration": {
      const scale = types.nanosecondsPer.get(expression.unit);
      const parts = scale === undefined ? [0, expression.value] : [expression.value * scale, 0];
      return { type: types.durationType, node: pack(parts.map(constant)) };
    }
    case "durationof":
      checkBlock(scope, expression.body);
      return { type: types.durationType, node: unknownDuration };
    case "bits": {
      const length = checkedSize(expression.digits.length, maxRegisterSize, "bit", span);
      const bits = Array.from(expression.digits, (digit) => (digit === "1" ? one : zero));
      return { type: arrayOf(bitType, length), node: pack(bits.reverse()) };
    }
    case "cast": {
      const type = checkType(scope, expression.type);
      return { type, node: convert(checkNumber(scope, expression.operand, type), type, span, true) };
    }
    case "measure": {
      if (scope.frame.kind === "gate") throw refusal(span, "NotInGate", "a gate's definition cannot measure");
      const { type, node } = checkQubits(scope, expression.operand);
      if (type.kind !== "array") return { type: bitType, node: measure(node) };
      return { type: arrayOf(bitType, type.length), node: measureEach(node) };
    }
    case "list":
      throw refusal(
        span,
        "TypeMismatch",
        "a list in braces can only be an array's value, an index set or a loop's items",
      );
    case "range":
      throw refusal(span, "TypeMismatch", "a range can only be an index or a loop's items");
  }
}

/** A qubit, or a register of them. */
export function checkQubits(scope: Scope, expression: Expression): Value {
  const value = checkExpression(scope, expression);
  if (types.isQuantum(value.type)) return value;
  throw refusal(expression.span, "TypeMismatch", `expected qubits, found \`${types.typeText(value.type)}\``);
}

/** An expression whose value is to have this type. */
export function checkAs(scope: Scope, expression: Expression, type: Type): Node {
  const { span } = expression;
  if (expression.kind === "list" && type.kind === "array") {
    const { items } = expression;
    if (items.length === (type.length ?? items.length)) return pack(items.map((it) => checkAs(scope, it, type.item)));
    throw refusal(span, "TypeMismatch", `expected ${counted(type.length ?? 0, "item")}, found ${items.length}`);
  }
  const value = checkNumber(scope, expression, type);
  const node = convert(value, type, span);
  if (isInteger(type) && (isInteger(value.type) || value.type.kind === "float")) {
    const [given, held] = [constantOf(value.node), constantOf(node)];
    if (given !== undefined && held !== undefined && given != held) {
      scope.warn(span, "ValueChanged", `${given} becomes ${held} in \`${types.typeText(type)}\``);
    }
  }
  return node;
}

/** Warns of `1/2` where a fraction is wanted. */
function checkNumber(scope: Scope, expression: Expression, wanted: Type): Value {
  const value = checkExpression(scope, expression);
  if (wanted.kind === "float" || wanted.kind === "angle") warnOfRemainder(scope, value);
  return value;
}

/** The constant quotients of integers that left a remainder, with their places. */
const inexact = new WeakMap<Value, Span>();

function warnOfRemainder(scope: Scope, value: Value): void {
  const span = value.type === intType ? inexact.get(value) : undefined;
  if (span)
    scope.warn(span, "IntegerDivision", "this divides integers, so it drops the remainder", "write `1.0` for `1`");
}

function checkChain(scope: Scope, { first, steps, span: whole }: ExpressionOf<"chain">): Value {
  let left = checkExpression(scope, first);
  let leftSyntax: Expression | undefined = first;
  for (const { operator, operand, span } of steps) {
    const right = checkExpression(scope, operand);
    if (whole.file.dialect === openqasm2 && (operator === "/" || operator === "**")) {
      left = onReals(operator, left, right, span);
      continue;
    }
    const isEquality = operator === "==" || operator === "!=";
    const other = isEquality && leftSyntax ? asPatternOf(leftSyntax, left, right) : right;
    const result = binary(operator, left, other, span);
    if (result.type.kind === "float") [left, right].forEach((value) => warnOfRemainder(scope, value));
    const divides = operator === "/" && result.type === intType && left.type === intType && right.type === intType;
    if (divides && (valueOf(left.node) ?? 0n) % (valueOf(right.node) ?? 1n) !== 0n) inexact.set(result, span);
    [left, leftSyntax] = [result, undefined];
  }
  return left;
}

/** `int[2](c) == 3` could never hold, so 3 there means the bits 11, which the cast reads as -1. */
export function asPatternOf(syntax: Expression, { type }: Value, other: Value): Value {
  const value = isInteger(other.type) ? valueOf(other.node) : undefined;
  if (syntax.kind !== "cast" || type.kind !== "int" || value === undefined || fits(value, type)) return other;
  return fits(value, types.unsigned(type.width)) ? { type, node: convert(other, type, syntax.span) } : other;
}

function checkFunctionCall(scope: Scope, { name, args, span }: ExpressionOf<"call">): Value {
  const subroutine = scope.subroutines.get(name.text);
  if (subroutine) return checkCall(scope, subroutine, name, args, span);
  const builtin = builtinFunctions.get(name.text);
  if (!builtin) {
    const hint = scope.gates.has(name.text) ? "a gate needs qubits after its angles" : undefined;
    throw scope.unknown(name, "function", [...scope.subroutines.keys(), ...builtinFunctions.keys()], hint);
  }
  if (!builtin.arities.includes(args.length)) {
    const takes = counted(builtin.arities[0], "argument");
    throw refusal(span, "WrongArgumentCount", `\`${name.text}\` takes ${takes}, not ${args.length}`);
  }
  const values = args.map((arg) => checkExpression(scope, arg));
  const result = builtin.call(values, span);
  if (result.type.kind === "float") values.forEach((value) => warnOfRemainder(scope, value));
  return result;
}

function checkedSize(size: number, limit: number, noun: string, span: Span, least = 0): number {
  if (size < least) throw refusal(span, "InvalidSize", `this size is ${size}, but must be at least ${least}`);
  if (size > limit) throw refusal(span, "TooLarge", `this is too large: the limit is ${counted(limit, noun)}`);
  return size;
}

export function checkType(scope: Scope, syntax: TypeSyntax): Type {
  const { name, item, span } = syntax;
  const sizes = syntax.sizes.map((size) => constantInt(checkExpression(scope, size), size.span, "a size"));
  const size = (limit: number, noun: string, least = 0): number =>
    checkedSize(sizes[0], limit, noun, syntax.sizes[0].span, least);
  switch (name) {
    case "qubit":
    case "bit": {
      const type = name === "bit" ? bitType : types.qubitType;
      return sizes.length === 0 ? type : arrayOf(type, size(maxRegisterSize, name));
    }
    case "int":
    case "uint":
    case "angle":
      if (sizes.length > 0) return { kind: name, width: size(types.maxWidth, "bit", 1), sized: true };
      return { int: intType, uint: types.uintType, angle: types.angleType }[name];
    case "float":
      if (sizes.length > 0) size(types.maxWidth, "bit", 1);
      return floatType;
    case "complex":
      if (item && checkType(scope, item) !== floatType) {
        throw refusal(item.span, "TypeMismatch", "the parts of a `complex` must be `float`");
      }
      return types.complexType;
    case "array": {
      const base = checkType(scope, item as TypeSyntax);
      if (item?.name === "array" || types.isQuantum(base)) {
        throw refusal(span, "TypeMismatch", `an array cannot hold \`${types.typeText(base)}\``);
      }
      const rank = syntax.rank ? constantInt(checkExpression(scope, syntax.rank), span, "`#dim`") : sizes.length;
      if (syntax.rank && !syntax.access) throw refusal(span, "Syntax", "only a parameter can have `#dim`");
      const lengths = Array.from({ length: checkedSize(rank, 7, "dimension", span, 1) }, (_, i) => sizes.at(i));
      sizes.reduce((total, each) => Math.max(1, checkedSize(total * each, types.maxItems, "item", span)), 1);
      return lengths.reduceRight<Type>(arrayOf, base);
    }
    default:
      return name === "bool" ? types.boolType : types.durationType;
  }
}
