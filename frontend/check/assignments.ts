// Every form of assignment becomes a plain one: `set a[i] += x` is `set a = a w/ i <- a[i] + x`.
import type { Span } from "../source";
import type { Expression, ExpressionOf, Pattern, Statement } from "../syntax/tree";
import { inferIndex, inferUpdate, updateAt } from "./collections";
import type { Context } from "./context";
import { check, infer } from "./expressions";
import { applySteps } from "./operators";
import { assigns, withTemporaries, type Binding, type Typed, type TypedOf } from "./typed";
import { errorType, freshVariable, primitives, tupleOf, type Type } from "./types";

type Assignment = ExpressionOf<"assign">;

export function inferAssignment(context: Context, assignment: Assignment): Typed {
  const { target, span } = assignment;
  if (target.kind === "index") return assignItem(context, assignment);
  const isPlain = !assignment.operator && !assignment.index;
  if (isPlain && holdsItem(target)) return infer(context, oneByOne(assignment));
  const [binding, type] = inferTarget(context, target);
  if (!isPlain && binding.kind === "tuple") return unassignable(context, target.span);
  const current: Typed =
    binding.kind === "bind"
      ? { kind: "local", local: binding.local, type, span }
      : { kind: "error", type: errorType, span };
  if (!isPlain && target.kind === "hole") unassignable(context, target.span);
  const value = newValue(context, assignment, current, type);
  return { kind: "assign", target: binding, value, type: primitives.Unit, span };
}

function holdsItem(target: Expression): boolean {
  return target.kind === "index" || (target.kind === "tuple" && target.items.some(holdsItem));
}

/** `set (a[i], b) = value` takes the value apart, and then assigns each part. */
function oneByOne({ target, value, span }: Assignment): Expression {
  const steps: Statement[] = [];
  const patternOf = (part: Expression): Pattern => {
    if (part.kind === "tuple") return { kind: "tuple", items: part.items.map(patternOf), span: part.span };
    // No written name starts with a digit.
    const name = { text: String(steps.length), span: part.span };
    const held: Expression = { kind: "path", path: [name], span: part.span };
    steps.push({ kind: "expression", expression: { kind: "assign", target: part, value: held, span: part.span } });
    return { kind: "bind", name: name.text, span: part.span };
  };
  const pattern = patternOf(target);
  return { kind: "block", statements: [{ kind: "let", mutable: false, pattern, value }, ...steps], span };
}

function newValue(context: Context, { operator, index, value, span }: Assignment, current: Typed, type: Type): Typed {
  if (index) return inferUpdate(context, current, index, value, span);
  if (!operator) return check(context, value, type);
  const chain = applySteps(context, current, [{ operator, operand: value, span }], span) as TypedOf<"chain">;
  const [step] = chain.steps;
  if (!context.dialect.readsUpdatedLast || step.leftType.kind !== "array" || !assigns(step.operand)) return chain;
  return withTemporaries((hold) => ({ ...chain, steps: [{ ...step, operand: hold(step.operand) }] }));
}

function assignItem(context: Context, assignment: Assignment): Typed {
  const { span } = assignment;
  if (!context.dialect.itemAssignment) {
    const message = `assigning to an array item is not part of ${context.dialect.title}`;
    context.error(span, "WrongDialect", message, "write `set a w/= i <- x;`");
  }
  const indices: Expression[] = [];
  let root = assignment.target;
  for (; root.kind === "index"; root = root.target) indices.unshift(root.index);
  const [binding, type] = inferTarget(context, root);
  if (binding.kind !== "bind")
    return root.kind === "path" ? infer(context, assignment.value) : unassignable(context, span);

  const isReadTwice = indices.length > 1 || assignment.operator !== undefined || assignment.index !== undefined;
  return withTemporaries((hold) => {
    const held = indices.map((index) => (isReadTwice ? hold(infer(context, index)) : infer(context, index)));
    const update = (array: Typed, level: number): Typed => {
      const item = inferIndex(context, array, held[level], span);
      const isLast = level === held.length - 1;
      const value = (wanted: Type): Typed =>
        isLast ? newValue(context, assignment, item, wanted) : update(item, level + 1);
      return updateAt(context, array, held[level], value, span);
    };
    const value = update({ kind: "local", local: binding.local, type, span: root.span }, 0);
    return { kind: "assign", target: binding, value, type: primitives.Unit, span };
  });
}

function inferTarget(context: Context, target: Expression): [Binding, Type] {
  if (target.kind === "hole") return [{ kind: "discard" }, freshVariable()];
  if (target.kind === "tuple") {
    const parts = target.items.map((item) => inferTarget(context, item));
    return [{ kind: "tuple", items: parts.map(([binding]) => binding) }, tupleOf(parts.map(([, type]) => type))];
  }
  const typed = infer(context, target);
  if (typed.kind === "local") {
    if (!typed.local.mutable) {
      context.error(target.span, "Immutable", `\`${typed.local.name}\` cannot be changed`, "bind it with `mutable`");
    }
    return [{ kind: "bind", local: typed.local }, typed.type];
  }
  const hint = typed.kind === "field" ? "write `set value w/= Item <- x;`" : undefined;
  if (typed.kind !== "error") unassignable(context, target.span, hint);
  return [{ kind: "discard" }, errorType];
}

function unassignable(context: Context, span: Span, hint?: string): Typed {
  return context.error(span, "Unassignable", "only a mutable variable can be assigned to", hint);
}
