// The JavaScript for instructions that only compute. Operands are variables or literals, so they can be repeated, and
// `t` is scratch. `slow` is a call of the shared implementation, which covers whatever the fast path does not.
import { Op } from "../bytecode/opcodes";
import type { Rules } from "../bytecode/program";
import { RunError } from "../errors";
import { operations } from "../machine/operations";
import type { Int, Value } from "../values";

const maxSafe = Number.MAX_SAFE_INTEGER;

/** Those that JavaScript's operators implement in full. */
export const prefixOperators: Partial<Record<Op, string>> = {
  [Op.NegDouble]: "-",
  [Op.Not]: "false === ",
};

export const infixOperators: Partial<Record<Op, string>> = {
  [Op.AddDouble]: "+",
  [Op.SubDouble]: "-",
  [Op.MulDouble]: "*",
  [Op.DivDouble]: "/",
  [Op.Less]: "<",
  [Op.LessEqual]: "<=",
  [Op.Greater]: ">",
  [Op.GreaterEqual]: ">=",
  [Op.Equal]: "===",
  [Op.NotEqual]: "!==",
};

export function literal(value: number): string {
  return Object.is(value, -0) ? "(-0)" : value < 0 ? `(${value})` : String(value);
}

/** NaN unless the operand is a literal number. */
export function literalValue(operand: string): number {
  return Number(operand.replace(/[()]/g, ""));
}

function all(...conditions: string[]): string {
  return [...new Set(conditions)].filter((condition) => condition !== "true").join(" && ") || "true";
}

function isNumber(a: string): string {
  return Number.isNaN(literalValue(a)) ? `typeof ${a} === "number"` : "true";
}

/** For a number. */
function isInt32(a: string): string {
  const value = literalValue(a);
  return Number.isNaN(value) ? `(${a} | 0) === ${a}` : String((value | 0) === value);
}

function asInt32(a: string): string {
  return isInt32(a) === "true" ? a : `(${a} | 0)`;
}

function isPositive(a: string): string {
  return literalValue(a) > 0 ? "true" : `${a} > 0`;
}

/** An exact result of safe integers, provided that it is safe itself. `drift` is what a sum adds to `a`, if known. */
function whileSafe(a: string, b: string, expression: string, slow: string, drift = NaN): string {
  const result = `(t = ${expression})`;
  const above = drift < 0 ? "true" : `${result} <= ${maxSafe}`;
  const below = drift >= 0 ? "true" : `${drift < 0 ? result : "t"} >= -${maxSafe}`;
  return `${all(isNumber(a), isNumber(b), above, below)} ? t : ${slow}`;
}

function bitwise(a: string, operator: string, b: string, slow: string): string {
  const unsigned = (x: string): string => (literalValue(x) >>> 0 === literalValue(x) ? "true" : `${x} >>> 0 === ${x}`);
  const rest = `${all(unsigned(a), unsigned(b))} ? (${a} ${operator} ${b}) >>> 0 : ${slow}`;
  return `${all(isNumber(a), isNumber(b))} ? ${all(isInt32(a), isInt32(b))} ? ${a} ${operator} ${b} : ${rest} : ${slow}`;
}

/** JavaScript takes the low 32 bits of any number, so a narrow mask works on every safe integer. */
function and(a: string, b: string, slow: string): string {
  const [mask, other] = Number.isNaN(literalValue(b)) ? [a, b] : [b, a];
  const value = literalValue(mask);
  if (value >>> 0 !== value) return bitwise(a, "&", b, slow);
  return `${isNumber(other)} ? (${other} & ${mask})${value < 2 ** 31 ? "" : " >>> 0"} : ${slow}`;
}

function divide(a: string, b: string, narrow: string, wide: string, slow: string): string {
  return `${all(isNumber(a), isNumber(b), isPositive(b))} ? ${all(isInt32(a), isInt32(b))} ? ${narrow} : ${wide} : ${slow}`;
}

function shiftLeft(a: string, count: string, slow: string): string {
  const bits = literalValue(count);
  if (bits >= 0 && bits < 53) return whileSafe(a, count, `${a} * ${2 ** bits}`, slow);
  return `${count} >= 0 && ${count} < 31 ? ${whileSafe(a, count, `${a} * (1 << ${count})`, slow)} : ${slow}`;
}

function shiftRight(a: string, count: string, slow: string): string {
  const bits = literalValue(count);
  if (bits >= 0 && bits < 64) {
    return `${isNumber(a)} ? ${isInt32(a)} ? ${a} >> ${Math.min(bits, 31)} : Math.floor(${a} / ${2 ** bits}) : ${slow}`;
  }
  return `${all(isNumber(a), isInt32(a))} && ${count} >= 0 && ${count} < 32 ? ${a} >> ${count} : ${slow}`;
}

/** A bigint index fails one of the two comparisons. */
export function isInBounds(array: string, index: string): string {
  return `${index} >= 0 && ${index} < ${array}.length`;
}

/** The result of Int arithmetic on constants, such as a modulus `1 <<< 32`. What fails is left to fail when it runs. */
export function foldInts(op: Op, args: readonly (Int | undefined)[], rules: Rules): Value | undefined {
  if (op < Op.AddInt || op > Op.ShrInt || !args.every((arg) => arg !== undefined)) return undefined;
  try {
    return operations[op]?.run(...args, rules);
  } catch (error) {
    if (error instanceof RunError) return undefined;
    throw error;
  }
}

export function withFastPath(op: Op, [a, b]: readonly string[], slow: string): string {
  switch (op) {
    case Op.AddInt:
      return whileSafe(a, b, `${a} + ${b}`, slow, literalValue(b));
    case Op.SubInt:
      return whileSafe(a, b, `${a} - ${b}`, slow, -literalValue(b));
    case Op.MulInt:
      // Adding 0 turns -0 into 0.
      return whileSafe(a, b, `${a} * ${b} + 0`, slow);
    case Op.NegInt:
      return `${isNumber(a)} ? 0 - ${a} : ${slow}`;
    case Op.DivInt:
      return divide(a, b, `${asInt32(a)} / ${asInt32(b)} | 0`, `Math.trunc(${a} / ${b}) + 0`, slow);
    case Op.ModInt: {
      const wide = `(t = ${a} - Math.trunc(${a} / ${b}) * ${b}, ${isInt32(b)} ? t | 0 : t)`;
      return divide(a, b, `${asInt32(a)} % ${asInt32(b)} | 0`, wide, slow);
    }
    case Op.AndInt:
      return and(a, b, slow);
    case Op.OrInt:
      return bitwise(a, "|", b, slow);
    case Op.XorInt:
      return bitwise(a, "^", b, slow);
    case Op.ShlInt:
      return shiftLeft(a, b, slow);
    case Op.ShrInt:
      return shiftRight(a, b, slow);
    case Op.Index:
      return `${isInBounds(a, b)} ? ${a}[${b}] : ${slow}`;
    default:
      return slow;
  }
}
