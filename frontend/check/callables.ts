// Names, calls, functors, partial application and lambdas.
import { Specialization } from "../../vm/bytecode/program";
import { hasHole } from "../syntax/operands";
import { pathText, type Expression, type ExpressionOf } from "../syntax/tree";
import { attributeArgument } from "./attributes";
import { exponentType, type ClassName, classNames } from "./classes";
import { inferField } from "./collections";
import type { Context } from "./context";
import type { CallableDeclaration } from "./declarations";
import { check, infer } from "./expressions";
import { bindPattern } from "./patterns";
import { withTemporaries, type Binding, type Local, type Typed } from "./typed";
import {
  arrayOf,
  errorType,
  fixedFunctors,
  freshVariable,
  functorsOf,
  openFunctors,
  primitives,
  showType,
  substitute,
  tupleOf,
  type ArrowType,
  type Type,
} from "./types";
import { requireFunctors } from "./unify";

export function inferPath(context: Context, expression: ExpressionOf<"path">): Typed {
  const { path, typeArguments, span } = expression;
  const variable = path.length === 1 || context.dialect.modernForms ? context.locals.find(path[0].text) : undefined;
  const declaration = variable ? undefined : context.scope.resolve(path, "name", () => context.locals.names());
  if (declaration?.kind === "callable") return instantiate(context, declaration, expression);
  if (typeArguments && (variable || declaration?.kind === "type")) {
    return context.error(span, "TypeArguments", `\`${pathText(path)}\` has no type parameters`);
  }
  if (declaration?.kind === "type") {
    const { base: input, type: output } = declaration;
    const type: Type = { kind: "arrow", callable: "function", input, output, functors: fixedFunctors(0) };
    return { kind: "constructor", declaration, type, span };
  }
  if (!variable) return { kind: "error", type: errorType, span };
  const { local, lambdaDepth } = variable;
  if (local.mutable && lambdaDepth < context.locals.lambdaDepth) {
    const message = `a lambda cannot capture the mutable \`${local.name}\``;
    context.error(span, "MutableCapture", message, "copy it with `let` first");
  }
  const root: Typed = { kind: "local", local, type: local.type, span: path[0].span };
  return path.slice(1).reduce<Typed>((target, name) => inferField(context, target, name), root);
}

function instantiate(context: Context, declaration: CallableDeclaration, expression: ExpressionOf<"path">): Typed {
  const { typeArguments: written, span } = expression;
  const { typeParameters, type } = declaration.signature;
  if (attributeArgument(declaration.item, "Unimplemented")) {
    context.reporter.tolerate(span, "Unimplemented", `\`${declaration.name}\` is marked \`@Unimplemented\``);
  }
  // Our library and the one that a program was written for may not order or count type parameters alike.
  const isUsable = written?.length === typeParameters.length;
  if (written && !isUsable && !(declaration.isLibrary && typeParameters.length > 0)) {
    const message = `\`${declaration.name}\` takes ${typeParameters.length} type arguments, not ${written.length}`;
    return context.error(span, "TypeArguments", message);
  }
  const typeArguments = typeParameters.map((_, index) => (isUsable ? context.typeOf(written[index]) : freshVariable()));
  typeParameters.forEach(({ name, classes }, index) => {
    const actual = typeArguments[index];
    context.requireResolved(actual, span, `\`${name}\` in this use of \`${declaration.name}\``);
    for (const [className, argument] of classes) {
      if (classNames.includes(className)) context.requireClass(actual, className as ClassName, span);
      if (!argument) continue;
      const exponent = substitute(argument, typeParameters, typeArguments);
      context.unifier.whenKnown(actual, (base) => context.expect(exponentType(base), exponent, span));
    }
  });
  return { kind: "global", declaration, typeArguments, type: substitute(type, typeParameters, typeArguments), span };
}

function deriveFromCallable(context: Context, callee: Typed, rule: (type: ArrowType) => Type): Type {
  return context.derivePlain(callee.type, callee.span, (known) => {
    if (known.kind === "arrow") return rule(known);
    const hint = known.kind === "udt" ? "unwrap it with `!`" : undefined;
    return context.error(callee.span, "NotCallable", `expected a callable, found ${showType(known)}`, hint).type;
  });
}

export function inferFunctor(context: Context, { functor, operand, span }: ExpressionOf<"functor">): Typed {
  const typed = infer(context, operand);
  const type = deriveFromCallable(context, typed, (known) => {
    if (!requireFunctors(functorsOf(known), Specialization[functor])) {
      const hint = `declare the operation with \`is ${functor === "Adjoint" ? "Adj" : "Ctl"}\``;
      const message = `${showType(known)} does not support ${functor}`;
      context.error(span, "MissingFunctor", message, known.callable === "operation" ? hint : undefined);
    }
    return functor === "Adjoint" ? known : { ...known, input: tupleOf([arrayOf(primitives.Qubit), known.input]) };
  });
  return { kind: "functor", functor, operand: typed, type, span };
}

export function inferCall(context: Context, expression: ExpressionOf<"call">): Typed {
  const { diverged } = context;
  const callee = infer(context, expression.callee);
  if (hasHole(expression.argument)) {
    return withTemporaries((hold) =>
      inferPartial(context, callee, expression, (it) => (isConstant(it) ? it : hold(it))),
    );
  }
  const known = context.plain(callee.type);
  const argument = infer(context, expression.argument, known.kind === "arrow" ? known.input : undefined);
  if (callee.kind === "global" && callee.declaration.name === "ConfigValue" && callee.declaration.isLibrary) {
    const isLiteral = argument.kind === "pack" && argument.items.every(({ kind }) => kind === "literal");
    if (!isLiteral) context.reporter.tolerate(argument.span, "ConfigValue", "`ConfigValue` takes two literals");
  }
  const { callable: caller } = context.frame;
  const type = deriveFromCallable(context, callee, (arrow) => {
    expectArgument(context, arrow, argument, expression.argument);
    if (arrow.callable === "operation" && caller === "function") {
      const hint = "make the caller an `operation`, or the lambda a `=>` one";
      context.error(expression.span, "OperationInFunction", "a function cannot call an operation", hint);
    }
    return arrow.output;
  });
  if (known.kind === "error") context.expect(errorType, argument.type, argument.span);
  const { span } = expression;
  return { kind: "call", callee, argument, type: context.diverged && !diverged ? context.never(span) : type, span };
}

function expectArgument(context: Context, { input }: ArrowType, argument: Typed, written: Expression): void {
  const wanted = context.plain(input);
  const count = wanted.kind === "tuple" ? wanted.items.length : 1;
  const isKnown = wanted.kind !== "variable" && wanted.kind !== "error" && !context.dialect.transparentNewtypes;
  if (written.kind !== "tuple" || written.items.length === count || !isKnown) {
    return context.expect(input, argument.type, written.span);
  }
  const message = `expected ${count} argument${count === 1 ? "" : "s"}, found ${written.items.length}`;
  context.error(written.span, "TypeMismatch", message, `the callable takes ${showType(input)}`);
  context.expect(errorType, tupleOf([input, argument.type]), written.span);
}

/** `F(x, _)` becomes a block that works out `F` and `x` once, then makes a lambda of the holes. */
function inferPartial(
  context: Context,
  callee: Typed,
  { argument: written, span }: ExpressionOf<"call">,
  hold: (value: Typed) => Typed,
): Typed {
  const split = (part: Expression, wanted?: Type): { value: Typed; holes?: [Binding, Type] } => {
    if (part.kind === "hole") {
      const local: Local = { name: "_", type: freshVariable(), mutable: false };
      const value: Typed = { kind: "local", local, type: local.type, span: part.span };
      return { value, holes: [{ kind: "bind", local }, local.type] };
    }
    if (part.kind !== "tuple" || !hasHole(part)) return { value: hold(infer(context, part, wanted)) };
    const known = wanted && context.plain(wanted);
    const fits = known?.kind === "tuple" && known.items.length === part.items.length;
    const parts = part.items.map((item, index) => split(item, fits ? known.items[index] : undefined));
    const items = parts.map(({ value }) => value);
    const inner = parts.flatMap(({ holes }) => (holes ? [holes] : []));
    const binding: Binding = { kind: "tuple", items: inner.map(([item]) => item) };
    return {
      value: { kind: "pack", items, type: tupleOf(items.map((item) => item.type)), span: part.span },
      holes: inner.length === 1 ? inner[0] : [binding, tupleOf(inner.map(([, type]) => type))],
    };
  };
  const target = hold(callee);
  const known = context.plain(callee.type);
  const { value: argument, holes } = split(written, known.kind === "arrow" ? known.input : undefined);
  const [parameter, input] = holes as [Binding, Type];
  const output = freshVariable();
  const type = deriveFromCallable(context, callee, (arrow) => {
    expectArgument(context, arrow, argument, written);
    context.expect(output, arrow.output, span);
    return { ...arrow, input };
  });
  const body: Typed = { kind: "call", callee: target, argument, type: output, span };
  return { kind: "lambda", parameter, body, type, span };
}

function isConstant(value: Typed): boolean {
  if (value.kind === "functor") return isConstant(value.operand);
  return value.kind === "global" || value.kind === "constructor" || value.kind === "literal";
}

export function inferLambda(context: Context, lambda: ExpressionOf<"lambda">, wanted?: Type): Typed {
  const { callable, span } = lambda;
  const input = wanted?.kind === "arrow" ? wanted.input : freshVariable();
  const output = freshVariable();
  const { frame, diverged, locals } = context;
  context.frame = { callable, output, inLoop: false };
  context.diverged = false;
  locals.lambdaDepth++;
  const [parameter, body] = locals.scoped(
    () => [bindPattern(context, lambda.parameter, input, false), check(context, lambda.body, output)] as const,
  );
  locals.lambdaDepth--;
  context.frame = frame;
  context.diverged = diverged;
  context.requireResolved(input, lambda.parameter.span, "this parameter");
  const functors = callable === "operation" ? openFunctors() : fixedFunctors(0);
  return { kind: "lambda", parameter, body, type: { kind: "arrow", callable, input, output, functors }, span };
}
