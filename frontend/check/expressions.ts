// Infers the type of an expression and builds its typed form. Each family of expressions has a file of its own.
import type { Expression, ExpressionOf } from "../syntax/tree";
import { inferAssignment } from "./assignments";
import { inferCall, inferFunctor, inferLambda, inferPath } from "./callables";
import { inferArray, inferField, inferIndex, inferRange, inferStruct, inferUnwrap, inferUpdate } from "./collections";
import type { Context } from "./context";
import { complexLiteral, inferChain, inferUnary } from "./operators";
import { inferBlock, inferControlFlow, inferIf } from "./statements";
import type { Typed } from "./typed";
import { arrayOf, errorType, primitives, resolved, tupleOf, type Type } from "./types";

export function check(context: Context, expression: Expression, expected: Type): Typed {
  const typed = infer(context, expression, expected);
  context.expect(expected, typed.type, expression.span);
  return typed;
}

/** `expected` is a type that the result must fit. Passing it down puts errors at the part that is wrong. */
export function infer(context: Context, expression: Expression, expected?: Type): Typed {
  const { span } = expression;
  const wanted = expected && resolved(expected);
  switch (expression.kind) {
    case "literal":
      return { kind: "literal", value: expression.value, type: primitives[expression.type], span };
    case "imaginary":
      return complexLiteral(context, 0, expression.value, span);
    case "interpolation":
      return inferInterpolation(context, expression);
    case "path":
      return inferPath(context, expression);
    case "hole":
      return context.error(span, "MisplacedHole", "`_` can stand only for an argument of a call");
    case "tuple": {
      const parts =
        wanted?.kind === "tuple" && wanted.items.length === expression.items.length ? wanted.items : undefined;
      const items = expression.items.map((it, at) => (parts ? check(context, it, parts[at]) : infer(context, it)));
      return { kind: "pack", items, type: tupleOf(parts ?? items.map((item) => item.type)), span };
    }
    case "array":
      return inferArray(context, expression.items, span, wanted);
    case "fill": {
      const { items, type } = inferArray(context, [expression.item], span, wanted);
      return { kind: "fill", item: items[0], size: check(context, expression.size, primitives.Int), type, span };
    }
    case "newArray": {
      const item: Typed = { kind: "default", type: context.typeOf(expression.item), span };
      const size = check(context, expression.size, primitives.Int);
      return { kind: "fill", item, size, type: arrayOf(item.type), span };
    }
    case "struct":
      return inferStruct(context, expression);
    case "range":
      return inferRange(context, expression);
    case "unary":
      return inferUnary(context, expression);
    case "chain":
      return inferChain(context, expression);
    case "index":
      return inferIndex(context, infer(context, expression.target), infer(context, expression.index), span);
    case "field":
      return inferField(context, infer(context, expression.target), expression.name);
    case "unwrap":
      return inferUnwrap(context, expression);
    case "update":
      return inferUpdate(context, infer(context, expression.target), expression.index, expression.value, span);
    case "functor":
      return inferFunctor(context, expression);
    case "call":
      return inferCall(context, expression);
    case "lambda":
      return inferLambda(context, expression, wanted);
    case "assign":
      return inferAssignment(context, expression);
    case "block":
      return inferBlock(context, expression, wanted);
    case "if":
      return inferIf(context, expression, wanted);
    case "error":
      context.diverged = true;
      return { kind: "error", type: errorType, span };
    default:
      return inferControlFlow(context, expression, wanted);
  }
}

function inferInterpolation(context: Context, { parts, span }: ExpressionOf<"interpolation">): Typed {
  const type = primitives.String;
  const typed = parts.map((part): Typed => {
    if (typeof part === "string") return { kind: "literal", value: part, type, span };
    const { inInterpolation } = context;
    context.inInterpolation = true;
    const value = infer(context, part);
    context.inInterpolation = inInterpolation;
    context.requireClass(value.type, "Show", part.span);
    return value;
  });
  return { kind: "interpolation", parts: typed, type, span };
}
