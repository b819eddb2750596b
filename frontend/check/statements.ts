// Blocks, statements and control flow.
import type { Span } from "../source";
import type { Block, Expression, ExpressionOf, QubitInitializer, Statement } from "../syntax/tree";
import { admits } from "./attributes";
import type { Context } from "./context";
import { declare } from "./declarations";
import { check, infer } from "./expressions";
import { bindPattern } from "./patterns";
import { walk, type Allocation, type Typed, type TypedOf, type TypedStatement } from "./typed";
import { arrayOf, isUnit, primitives, showType, tupleOf, type Type } from "./types";

const { Unit, Bool, Int, Qubit } = primitives;

export function inferBlock(context: Context, block: Block, wanted?: Type): TypedOf<"block"> {
  return inScopeOf(context, block, () => inferContents(context, block, wanted));
}

function inScopeOf<T>(context: Context, block: Block, work: () => T): T {
  const { scope } = context;
  const items = block.statements.flatMap((it) =>
    it.kind === "item" && admits(it.item, context.reporter) ? [it.item] : [],
  );
  if (items.length > 0) {
    // A block's declarations and imports hold from its start.
    context.scope = scope.inBlock();
    for (const item of items) {
      context.scope.add(item);
      if (item.kind === "export") context.error(item.span, "MisplacedExport", "`export` belongs outside any callable");
      if (!("name" in item)) continue;
      const declaration = declare(item, context.scope);
      context.scope.declareLocal(declaration);
      context.surroundings.declared(declaration);
    }
    context.scope.checkImports();
  }
  const result = context.locals.scoped(work);
  context.scope = scope;
  return result;
}

function inferContents(context: Context, block: Block, wanted?: Type): TypedOf<"block"> {
  const statements = block.statements.flatMap((statement) => inferStatement(context, statement) ?? []);
  const tail = block.tail && (wanted ? check(context, block.tail, wanted) : infer(context, block.tail));
  let type = tail ? (wanted ?? tail.type) : context.diverged ? context.never(block.span) : Unit;
  if (wanted && type === Unit && !context.unifier.fits(wanted, Unit, block.span)) {
    const hint = context.dialect.modernForms ? "end it with a value and no `;`, or with `return`" : "add a `return`";
    const end = { ...block.span, start: block.span.end - 1 };
    type = context.error(end, "MissingValue", `this block can end without giving its ${showType(wanted)}`, hint).type;
  }
  return { kind: "block", statements, tail, type, span: block.span };
}

function inferStatement(context: Context, statement: Statement): TypedStatement | undefined {
  switch (statement.kind) {
    case "item":
      return undefined;
    case "let": {
      const { pattern, mutable } = statement;
      const annotation = pattern.type && context.typeOf(pattern.type);
      const value = annotation ? check(context, statement.value, annotation) : infer(context, statement.value);
      const binding = bindPattern(context, { ...pattern, type: undefined }, annotation ?? value.type, mutable);
      return { kind: "let", binding, value };
    }
    case "qubits": {
      const { borrow, span } = statement;
      requireOperation(context, span, "allocate qubits");
      const [allocation, type] = inferAllocation(context, statement.initializer);
      return {
        kind: "qubits",
        borrow,
        binding: bindPattern(context, statement.pattern, type, false),
        allocation,
        span,
      };
    }
    case "expression": {
      const value = infer(context, statement.expression);
      if (!context.dialect.discardsValues && !context.unifier.fits(Unit, value.type, value.span)) {
        context.error(value.span, "DiscardedValue", `this ${showType(value.type)} is not used`, "write `let _ = ...;`");
      }
      return { kind: "expression", value };
    }
  }
}

function inferAllocation(context: Context, initializer: QubitInitializer): [Allocation, Type] {
  if (initializer.kind === "single") return [{ kind: "single" }, Qubit];
  if (initializer.kind === "array")
    return [{ kind: "array", size: check(context, initializer.size, Int) }, arrayOf(Qubit)];
  const parts = initializer.items.map((item) => inferAllocation(context, item));
  return [{ kind: "tuple", items: parts.map(([item]) => item) }, tupleOf(parts.map(([, type]) => type))];
}

function requireOperation(context: Context, span: Span, action: string): void {
  if (context.frame.callable === "operation") return;
  context.error(span, "OperationInFunction", `a function cannot ${action}`, "make it an `operation`");
}

export function inferIf(context: Context, { branches, otherwise, span }: ExpressionOf<"if">, wanted?: Type): Typed {
  const shared = otherwise ? (wanted?.kind === "variable" ? undefined : wanted) : Unit;
  let type: Type | undefined = shared;
  let allDiverge = otherwise !== undefined;
  let alwaysDiverges: boolean | undefined;
  const branch = (body: Expression): Typed => {
    alwaysDiverges ??= context.diverged;
    const before = context.diverged;
    const typed = shared ? check(context, body, shared) : infer(context, body);
    if (!shared) type = type ? context.join(type, typed.type, body.span) : typed.type;
    allDiverge &&= context.diverged;
    context.diverged = before;
    return typed;
  };
  const typed = branches.map(({ condition, body }) => ({
    condition: check(context, condition, Bool),
    body: branch(body),
  }));
  const last = otherwise && branch(otherwise);
  context.diverged = allDiverge || alwaysDiverges === true;
  const isNever = context.diverged && isUnit(type as Type);
  return { kind: "if", branches: typed, otherwise: last, type: isNever ? context.never(span) : (type as Type), span };
}

type ControlFlow = ExpressionOf<
  "for" | "while" | "repeat" | "conjugation" | "parallel" | "return" | "fail" | "break" | "continue"
>;

export function inferControlFlow(context: Context, expression: ControlFlow, wanted?: Type): Typed {
  const { span } = expression;
  switch (expression.kind) {
    case "for": {
      const items = infer(context, expression.items);
      return context.locals.scoped(() => {
        const binding = bindPattern(context, expression.pattern, itemType(context, items), false);
        const body = loopBody(context, () => check(context, expression.body, Unit));
        return { kind: "for", binding, items, body, reversed: false, type: Unit, span };
      });
    }
    case "while": {
      if (context.frame.callable === "operation" && !context.dialect.whileInOperations) {
        const message = `in ${context.dialect.title}, \`while\` is meant for functions`;
        context.reporter.warn(expression.condition.span, "WhileInOperation", message, "use `repeat { ... } until`");
      }
      const condition = checkLoopPart(context, expression.condition, Bool);
      const body = loopBody(context, () => check(context, expression.body, Unit));
      return { kind: "while", condition, body, type: Unit, span };
    }
    case "repeat":
      return inferRepeat(context, expression);
    case "conjugation": {
      if (!context.dialect.withinInFunctions) requireOperation(context, span, "use `within`");
      const within = check(context, expression.within, Unit);
      const apply = infer(context, expression.apply, wanted);
      return { kind: "conjugation", within, apply, type: apply.type, span };
    }
    case "parallel": {
      // It only asks a compiler for hardware not to reuse qubits, so a simulation just runs the body.
      const limit = expression.limit && check(context, expression.limit, Int);
      const tail = infer(context, expression.body, wanted);
      const statements = limit ? [{ kind: "expression", value: limit } as const] : [];
      return { kind: "block", statements, tail, type: tail.type, span };
    }
    case "return":
    case "fail": {
      const { kind } = expression;
      const value = check(context, expression.value, kind === "fail" ? primitives.String : context.frame.output);
      context.diverged = true;
      return { kind, value, type: context.never(span), span };
    }
    case "break":
    case "continue":
      if (!context.frame.inLoop) context.error(span, "OutsideLoop", `\`${expression.kind}\` needs a loop around it`);
      context.diverged = true;
      return { kind: expression.kind, type: context.never(span), span };
  }
}

function itemType(context: Context, items: Typed): Type {
  return context.derivePlain(items.type, items.span, (known) => {
    if (known.kind === "Range") return Int;
    if (known.kind === "array") return known.item;
    const hint = known.kind === "Int" ? "write a range such as `0..n - 1`" : undefined;
    return context.error(items.span, "NotIterable", `expected an array or a Range, found ${showType(known)}`, hint)
      .type;
  });
}

/** A loop's body may not run, so leaving early in it says nothing of the code after the loop. */
function loopBody<T>(context: Context, work: () => T): T {
  const { diverged, frame } = context;
  const { inLoop } = frame;
  frame.inLoop = true;
  const result = work();
  frame.inLoop = inLoop;
  context.diverged = diverged;
  return result;
}

/** A loop's condition or its `fixup` block. */
function checkLoopPart(context: Context, part: Expression, type: Type): Typed {
  const typed = check(context, part, type);
  walk(typed, ({ kind, span }) => {
    if (kind === "break" || kind === "continue") {
      context.reporter.tolerate(span, "MisplacedJump", `\`${kind}\` stands in a loop's condition or \`fixup\` block`);
    }
    return kind !== "for" && kind !== "while" && kind !== "repeat";
  });
  return typed;
}

function inferRepeat(context: Context, { body, until, fixup, span }: ExpressionOf<"repeat">): Typed {
  const { sharedRepeatScope: sharesScope, modernForms } = context.dialect;
  let bodyReturns = false;
  const inferBody = (): TypedOf<"block"> =>
    loopBody(context, () => {
      const typed = sharesScope ? inferContents(context, body, Unit) : inferBlock(context, body, Unit);
      // Where there is no `break`, a body that always leaves has returned or failed.
      bodyReturns = context.diverged && !modernForms;
      return typed;
    });
  const parts = context.locals.scoped(() => ({
    body: inferBody(),
    until: checkLoopPart(context, until, Bool),
    fixup: fixup && loopBody(context, () => checkLoopPart(context, fixup, Unit)),
  }));
  context.diverged ||= bodyReturns;
  return { kind: "repeat", ...parts, sharesScope, type: Unit, span };
}
