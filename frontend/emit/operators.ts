// Picks the typed instruction for each operator.
import { Op } from "../../vm/bytecode/opcodes";
import type { Typed, TypedOf, TypedStep } from "../check/typed";
import type { BinaryOperator } from "../syntax/tree";
import { Label } from "./assembler";
import { invoke } from "./calls";
import { emit, emitBorrowed } from "./expressions";
import type { Frame } from "./frame";
import { baseOf } from "./shapes";

/** The instructions for Int, BigInt and Double, and the function of Std.Math for Complex. */
type Row = readonly [int: Op, big: Op, double?: Op, complex?: string];

const arithmetic: Partial<Record<BinaryOperator, Row>> = {
  "+": [Op.AddInt, Op.AddBig, Op.AddDouble, "PlusC"],
  "-": [Op.SubInt, Op.SubBig, Op.SubDouble, "MinusC"],
  "*": [Op.MulInt, Op.MulBig, Op.MulDouble, "TimesC"],
  "/": [Op.DivInt, Op.DivBig, Op.DivDouble, "DividedByC"],
  "%": [Op.ModInt, Op.ModBig, Op.ModDouble],
  "^": [Op.PowInt, Op.PowBig, Op.PowDouble, "PowC"],
  "&&&": [Op.AndInt, Op.AndBig],
  "|||": [Op.OrInt, Op.OrBig],
  "^^^": [Op.XorInt, Op.XorBig],
  "<<<": [Op.ShlInt, Op.ShlBig],
  ">>>": [Op.ShrInt, Op.ShrBig],
};
const negation: Row = [Op.NegInt, Op.NegBig, Op.NegDouble, "NegationC"];
const complement: Row = [Op.NotInt, Op.NotBig];

const orderings: Partial<Record<BinaryOperator, Op>> = {
  "<": Op.Less,
  "<=": Op.LessEqual,
  ">": Op.Greater,
  ">=": Op.GreaterEqual,
};

function emitArithmetic(frame: Frame, row: Row, effect: number, { type, span }: Pick<Typed, "type" | "span">): void {
  const [int, big, double = int, complex] = row;
  const { kind } = baseOf(frame.shapeOf(type));
  if (kind === "tuple" && complex) invoke(frame, frame.linker.library("Std.Math", complex), span);
  else if (kind === "array") frame.asm.at(span).op(Op.ConcatArrays, -1);
  else if (kind === "String") frame.asm.at(span).op(Op.ConcatStrings, -1, 2);
  else frame.asm.at(span).op(kind === "BigInt" ? big : kind === "Double" ? double : int, effect);
}

export function emitUnary(frame: Frame, node: TypedOf<"unary">): void {
  const { operator, operand } = node;
  if (operator === "-" && operand.kind === "literal" && typeof operand.value === "number" && operand.value !== 0) {
    return emit(frame, { ...operand, value: -operand.value });
  }
  emit(frame, operand);
  if (operator === "not") frame.asm.op(Op.Not, 0);
  else if (operator !== "+") emitArithmetic(frame, operator === "-" ? negation : complement, 0, node);
}

export function emitChain(frame: Frame, { first, steps }: TypedOf<"chain">): void {
  if (steps.length === 0) return emit(frame, first);
  emitBorrowed(frame, first, steps[0].operand);
  for (const step of steps) emitStep(frame, step);
}

function emitStep(frame: Frame, { operator, operand, leftType, span }: TypedStep): void {
  const { asm } = frame;
  if (operator === "and" || operator === "or") {
    const end = new Label();
    asm.op(Op.Dup, 1);
    asm.jump(operator === "and" ? Op.JumpIfFalse : Op.JumpIfTrue, -1, end);
    asm.op(Op.Pop, -1);
    emit(frame, operand);
    return asm.place(end);
  }
  emitBorrowed(frame, operand);
  const row = arithmetic[operator];
  if (row) return emitArithmetic(frame, row, -1, { type: leftType, span });
  const ordering = orderings[operator];
  if (ordering !== undefined) return asm.op(ordering, -1);

  const { kind } = baseOf(frame.shapeOf(leftType));
  const isCompound = kind === "array" || kind === "tuple" || kind === "Range" || kind === "unknown";
  if (!isCompound && kind !== "Result") return asm.op(operator === "==" ? Op.Equal : Op.NotEqual, -1);
  asm.at(span).op(isCompound ? Op.EqualDeep : Op.EqualResult, -1);
  if (operator === "!=") asm.op(Op.Not, 0);
}

/** Jumps to `label` if the condition has the value `when`. */
export function emitBranch(frame: Frame, condition: Typed, when: boolean, label: Label): void {
  if (condition.kind === "unary") return emitBranch(frame, condition.operand, !when, label);
  const last = condition.kind === "chain" ? condition.steps.at(-1)?.operator : undefined;
  if (condition.kind !== "chain" || (last !== "and" && last !== "or")) {
    emit(frame, condition);
    return frame.asm.jump(when ? Op.JumpIfTrue : Op.JumpIfFalse, -1, label);
  }
  // One operand with the deciding value settles a run of `and` or of `or`.
  const start = condition.steps.findLastIndex((step) => step.operator !== last) + 1;
  const head: Typed = start === 0 ? condition.first : { ...condition, steps: condition.steps.slice(0, start) };
  const operands = [head, ...condition.steps.slice(start).map((step) => step.operand)];
  const deciding = last === "or";
  const past = new Label();
  for (const operand of operands.slice(0, -1)) emitBranch(frame, operand, deciding, deciding === when ? label : past);
  emitBranch(frame, operands[operands.length - 1], when, label);
  frame.asm.place(past);
}
