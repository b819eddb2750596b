// Unary and binary operators.
import type { Span } from "../source";
import type { BinaryOperator, Expression, ExpressionOf, Step } from "../syntax/tree";
import { exponentType, type ClassName } from "./classes";
import type { Context } from "./context";
import type { CallableDeclaration, TypeDeclaration } from "./declarations";
import { check, infer } from "./expressions";
import type { Typed, TypedStep } from "./typed";
import { primitives, resolved, type Type } from "./types";

const operatorClasses: Readonly<Record<Exclude<BinaryOperator, "and" | "or">, ClassName>> = {
  "+": "Add",
  "-": "Sub",
  "*": "Mul",
  "/": "Div",
  "%": "Mod",
  "^": "Exp",
  "&&&": "Integral",
  "|||": "Integral",
  "^^^": "Integral",
  "<<<": "Integral",
  ">>>": "Integral",
  "==": "Eq",
  "!=": "Eq",
  "<": "Ord",
  "<=": "Ord",
  ">": "Ord",
  ">=": "Ord",
};

export function inferUnary(context: Context, { operator, operand, span }: ExpressionOf<"unary">): Typed {
  if (operator === "not") {
    return { kind: "unary", operator, operand: check(context, operand, primitives.Bool), type: primitives.Bool, span };
  }
  const typed = infer(context, operand);
  context.requireClass(typed.type, operator === "~~~" ? "Integral" : "Signed", span);
  return { kind: "unary", operator, operand: typed, type: context.plain(typed.type), span };
}

export function inferChain(context: Context, { first, steps, span }: ExpressionOf<"chain">): Typed {
  const literal = foldComplex(context, first, steps[0]);
  if (literal) return applySteps(context, literal, steps.slice(1), span);
  return applySteps(context, infer(context, first), steps, span);
}

export function applySteps(context: Context, first: Typed, steps: readonly Step[], span: Span): Typed {
  if (context.inInterpolation && context.dialect.widensInStrings) return applyWidening(context, first, steps, span);
  let type = first.type;
  const typedSteps = steps.map((step): TypedStep => {
    const leftType = context.plain(type);
    const leftSpan = { ...span, end: step.span.start };
    const [operand, result] = inferStep(context, leftType, leftSpan, step);
    type = result;
    return { operator: step.operator, leftType, operand, span: step.span };
  });
  return { kind: "chain", first, steps: typedSteps, type, span };
}

/** Applies one step at a time, since any may turn all before it into a Double. */
function applyWidening(context: Context, first: Typed, steps: readonly Step[], span: Span): Typed {
  const kindOf = ({ type }: Typed): string => context.plain(type).kind;
  const widened = (value: Typed, other: Typed): Typed => {
    if (kindOf(value) !== "Int" || kindOf(other) !== "Double") return value;
    const declaration = context.surroundings.required("Std.Convert", "IntAsDouble") as CallableDeclaration;
    const callee: Typed = { kind: "global", declaration, typeArguments: [], type: declaration.signature.type, span };
    return { kind: "call", callee, argument: value, type: primitives.Double, span: value.span };
  };
  return steps.reduce((value, step): Typed => {
    const written = infer(context, step.operand);
    const [left, right] = [widened(value, written), widened(written, value)];
    const leftType = context.plain(left.type);
    const [operand, type] = inferStep(context, leftType, left.span, step, right);
    return { kind: "chain", first: left, steps: [{ ...step, leftType, operand }], type, span };
  }, first);
}

/** `right` is the operand, if it has been inferred already. */
function inferStep(context: Context, left: Type, leftSpan: Span, step: Step, right?: Typed): [Typed, Type] {
  const { operator, operand, span } = step;
  const checked = (wanted: Type): Typed => {
    if (right) context.expect(wanted, right.type, operand.span);
    return right ?? check(context, operand, wanted);
  };
  if (operator === "and" || operator === "or") {
    context.expect(primitives.Bool, left, leftSpan);
    // The right side may not run.
    const { diverged } = context;
    const typed = checked(primitives.Bool);
    context.diverged = diverged;
    return [typed, primitives.Bool];
  }
  const className = operatorClasses[operator];
  context.requireClass(left, className, span);
  if (operator === "<<<" || operator === ">>>") return [checked(primitives.Int), left];
  if (operator === "^") {
    const exponent = right ?? infer(context, operand);
    context.unifier.whenKnown(left, (base) => context.expect(exponentType(base), exponent.type, operand.span));
    // A Double exponent settles its base; an Int one leaves Int and BigInt open.
    if (resolved(exponent.type).kind === "Double") context.unifier.fits(left, exponent.type, span);
    return [exponent, left];
  }
  return [checked(left), className === "Eq" || className === "Ord" ? primitives.Bool : left];
}

export function complexLiteral(context: Context, real: number, imaginary: number, span: Span): Typed {
  const items = [real, imaginary].map((value): Typed => ({ kind: "literal", value, type: primitives.Double, span }));
  const { type } = context.surroundings.required("Std.Core", "Complex") as TypeDeclaration;
  return { kind: "pack", items, type, span };
}

/** `1.0 + 2.0i` and `2.0i - 1.0` are literals: no other Double mixes with a Complex. */
function foldComplex(context: Context, first: Expression, { operator, operand }: Step): Typed | undefined {
  const left = signedLiteral(first);
  const right = left && (operator === "+" || operator === "-") ? signedLiteral(operand) : undefined;
  if (!left || !right || left.isImaginary === right.isImaginary) return undefined;
  const second = operator === "-" ? -right.value : right.value;
  const [real, imaginary] = left.isImaginary ? [second, left.value] : [left.value, second];
  return complexLiteral(context, real, imaginary, first.span);
}

function signedLiteral(expression: Expression): { value: number; isImaginary: boolean } | undefined {
  const isNegated = expression.kind === "unary" && expression.operator === "-";
  const literal = isNegated ? expression.operand : expression;
  if (literal.kind !== "imaginary" && (literal.kind !== "literal" || literal.type !== "Double")) return undefined;
  return { value: Number(literal.value) * (isNegated ? -1 : 1), isImaginary: literal.kind === "imaginary" };
}
