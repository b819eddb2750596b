// Builds expressions, and computes those whose arguments are fixed. What would fail is left for the run to report.
import { Op } from "../../vm/bytecode/opcodes";
import type { BuiltinInfo, CallableInfo, Constant, PrimitiveName, Shape } from "../../vm/bytecode/program";
import { libraryCode } from "./dialect";
import { maxFoldedItems } from "./limits";
import * as nodes from "./nodes";
import { block, choose, constant, constantOf, int, isFixed, load, type Node, pack, type Routine } from "./nodes";

type Fold<T, R = T> = (a: T, b: T) => R | undefined;

/** The instruction for Ints, the one for BigInts, and what both compute. */
const integerOps = {
  "+": [Op.AddInt, Op.AddBig, (a, b) => a + b],
  "-": [Op.SubInt, Op.SubBig, (a, b) => a - b],
  "*": [Op.MulInt, Op.MulBig, (a, b) => a * b],
  "/": [Op.DivInt, Op.DivBig, (a, b) => (b === 0n ? undefined : a / b)],
  "%": [Op.ModInt, Op.ModBig, (a, b) => (b === 0n ? undefined : a % b)],
  "**": [Op.PowInt, Op.PowBig, (a, b) => (b < 0n || a.toString(2).length * Number(b) > 2 ** 17 ? undefined : a ** b)],
  "&": [Op.AndInt, Op.AndBig, (a, b) => a & b],
  "|": [Op.OrInt, Op.OrBig, (a, b) => a | b],
  "^": [Op.XorInt, Op.XorBig, (a, b) => a ^ b],
  "<<": [Op.ShlInt, Op.ShlBig, (a, b) => (b < 0n || b > 2 ** 17 ? undefined : a << b)],
  ">>": [Op.ShrInt, Op.ShrBig, (a, b) => (b < 0n ? undefined : a >> b)],
} satisfies Record<string, [Op, Op, Fold<bigint>]>;

const realOps = {
  "+": [Op.AddDouble, (a, b) => a + b],
  "-": [Op.SubDouble, (a, b) => a - b],
  "*": [Op.MulDouble, (a, b) => a * b],
  "/": [Op.DivDouble, (a, b) => a / b],
  "%": [Op.ModDouble, (a, b) => (b === 0 ? undefined : a % b)],
  "**": [Op.PowDouble, (a, b) => (Number.isNaN(a ** b) ? undefined : a ** b)],
} satisfies Record<string, [Op, Fold<number>]>;

const comparisons = {
  "<": [Op.Less, (a, b) => a < b],
  "<=": [Op.LessEqual, (a, b) => a <= b],
  ">": [Op.Greater, (a, b) => a > b],
  ">=": [Op.GreaterEqual, (a, b) => a >= b],
  "==": [Op.Equal, (a, b) => a === b],
  "!=": [Op.NotEqual, (a, b) => a !== b],
} satisfies Record<string, [Op, Fold<Constant, boolean>]>;

export type IntegerOperator = keyof typeof integerOps;
export type RealOperator = keyof typeof realOps;
export type Comparison = keyof typeof comparisons;

export function op(code: Op, ...args: Node[]): Node {
  return { kind: "op", op: code, args };
}

function folded<T>(a: Node, b: Node, compute: (a: Constant, b: Constant) => T | undefined): T | undefined {
  const left = constantOf(a);
  const right = constantOf(b);
  return left === undefined || right === undefined ? undefined : compute(left, right);
}

/** On Ints or, if `big`, on BigInts. An exponent or a shift count is always an Int. */
export function integer(operator: IntegerOperator, a: Node, b: Node, big = false): Node {
  const [intOp, bigOp, compute] = integerOps[operator];
  const value = folded(a, b, (left, right) => compute(BigInt(left), BigInt(right)));
  const overflows = operator === "**" && !big && value !== undefined && value !== BigInt.asIntN(64, value);
  if (value === undefined || overflows) return op(big ? bigOp : intOp, a, b);
  return big ? constant(value) : int(value);
}

export function real(operator: RealOperator, a: Node, b: Node): Node {
  const [code, compute] = realOps[operator];
  const value = folded(a, b, compute as Fold<Constant>);
  return value === undefined ? op(code, a, b) : constant(value);
}

export function negated(a: Node): Node {
  return isFixed(a) ? constant(-Number(constantOf(a))) : op(Op.NegDouble, a);
}

/** Of two Ints, BigInts, Doubles or Bools. */
export function compare(operator: Comparison, a: Node, b: Node): Node {
  const [code, compute] = comparisons[operator];
  const value = folded(a, b, compute);
  return value === undefined ? op(code, a, b) : constant(value);
}

export function not(a: Node): Node {
  return isFixed(a) ? constant(!constantOf(a)) : op(Op.Not, a);
}

export function and(a: Node, b: Node): Node {
  return choose(a, b, constant(false));
}

export function or(a: Node, b: Node): Node {
  return choose(a, constant(true), b);
}

export function isOne(result: Node): Node {
  return isFixed(result) ? constant(constantOf(result) === 1) : op(Op.EqualResult, result, nodes.one);
}

function fixedItems(array: Node): readonly Node[] | undefined {
  return array.kind === "pack" && array.isFixed ? array.items : undefined;
}

/** Of a tuple, or of an array that is known to be long enough. */
export function item(tuple: Node, index: number): Node {
  return fixedItems(tuple)?.[index] ?? { kind: "op", op: Op.Item, args: [tuple], operand: index };
}

/** A negative index counts from the end. */
export function itemAt(array: Node, index: Node): Node {
  return (isFixed(index) && fixedItems(array)?.at(Number(constantOf(index)))) || op(Op.Index, array, index);
}

export function lengthOf(array: Node): Node {
  const items = fixedItems(array);
  return items ? int(items.length) : op(Op.Length, array);
}

export function concat(a: Node, b: Node): Node {
  const [left, right] = [fixedItems(a), fixedItems(b)];
  return left && right ? pack(left.concat(right)) : op(Op.ConcatArrays, a, b);
}

/** For a loop to run over. Both ends belong to it. */
export function range(start: Node, step: Node, end: Node): Node {
  return op(Op.MakeRange, start, step, end);
}

/** 0, 1 … count - 1. */
export function upTo(count: Node): Node {
  return range(int(0), int(1), integer("-", count, int(1)));
}

/** The items of a fixed array, or of a range with fixed ends, if they are few enough to compute with. */
export function knownItems(over: Node): readonly Node[] | undefined {
  if (over.kind !== "op" || over.op !== Op.MakeRange || !over.args.every(isFixed)) return fixedItems(over);
  const [start, step, end] = over.args.map((arg) => Number(constantOf(arg)));
  const length = Math.floor((end - start) / step) + 1;
  if (!Number.isSafeInteger(start) || !Number.isSafeInteger(end) || step === 0 || length > maxFoldedItems) return;
  return Array.from({ length }, (_, i) => int(start + i * step));
}

/** An array of what `transform` gives for each item of an array or a range. */
export function map(over: Node, transform: (item: Node) => Node): Node {
  const results: Node[] = [];
  if (knownItems(over)?.every((each) => isFixed((results[results.length] = transform(each))))) return pack(results);
  const array = nodes.variable(true);
  const loop = nodes.forEach(over, (each) => ({ kind: "update", variable: array, value: transform(each) }));
  return block([nodes.declare(array, nodes.unit), loop, load(array)]);
}

export function reduce(over: Node, initial: Node, step: (sofar: Node, item: Node) => Node): Node {
  let result = initial;
  if (isFixed(initial) && knownItems(over)?.every((each) => isFixed((result = step(result, each))))) return result;
  const sofar = nodes.variable();
  const loop = nodes.forEach(over, (each) => nodes.store(sofar, step(load(sofar), each)));
  return block([nodes.declare(sofar, initial), loop, load(sofar)]);
}

/** An expression that is compiled once, as a function, and computed at once wherever its arguments are fixed. */
export function helper(
  name: string,
  build: (...args: Node[]) => Node,
  kind: CallableInfo["kind"] = "function",
): (...args: Node[]) => Node {
  let callee: Routine | undefined;
  return (...args) => {
    const result = kind === "function" && args.every(isFixed) ? build(...args) : undefined;
    if (result && isFixed(result)) return result;
    if (!callee) {
      const parameters = args.map(() => nodes.variable());
      const body: Node = { kind: "return", value: build(...parameters.map(load)) };
      callee = { name, kind, span: libraryCode, parameters, body };
    }
    return { kind: "call", callee, args };
  };
}

/** Calls one of the VM's built-ins. `compute` does the same for constants. */
export function builtin(
  name: string,
  parameters: readonly (PrimitiveName | Shape)[],
  output: PrimitiveName | Shape,
  compute?: (...values: never[]) => Node | undefined,
): (...args: Node[]) => Node {
  const shapeOf = (type: PrimitiveName | Shape): Shape => (typeof type === "string" ? { kind: type } : type);
  const shapes = { parameters: parameters.map(shapeOf), output: shapeOf(output) };
  const callee: BuiltinInfo = { namespace: "Std", name, fromLibrary: true, ...shapes };
  return (...args) =>
    (args.every(isFixed) && compute?.(...(args.map(constantOf) as never[]))) || { kind: "call", callee, args };
}

export const unitShape: Shape = { kind: "tuple", items: [] };

export const measure = builtin("M", ["Qubit"], "Result");
export const reset = builtin("Reset", ["Qubit"], unitShape);
