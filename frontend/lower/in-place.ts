// Finds the assignments that can change an array where it lies, in place of copying it.
import { assigns, walk, type Local, type Typed } from "../check/typed";
import { underlying } from "../check/types";

export type InPlace = { readonly local: Local } & (
  | { readonly kind: "update"; readonly index: Typed; readonly value: Typed }
  | { readonly kind: "append"; readonly parts: readonly Typed[] }
);

/** Recognises `a = a w/ i <- x` and `a = a + items`. */
export function asInPlace(node: Typed): InPlace | undefined {
  if (node.kind !== "assign" || node.target.kind !== "bind") return undefined;
  const { local } = node.target;
  const { value } = node;
  if (underlying(local.type).kind !== "array") return undefined;
  const isSelf = (part: Typed): boolean => part.kind === "local" && part.local === local;
  // The operands run before the array is read, which is the same only if they leave it alone.
  if (value.kind === "update" && isSelf(value.target) && underlying(value.index.type).kind === "Int") {
    return assigns(value) ? undefined : { kind: "update", local, index: value.index, value: value.value };
  }
  if (value.kind === "chain" && isSelf(value.first) && !assigns(value)) {
    return { kind: "append", local, parts: value.steps.map((step) => step.operand) };
  }
  return undefined;
}

/** The variables of `body` that need an ownership mark. */
export function inPlaceLocals(body: Typed): Set<Local> {
  const locals = new Set<Local>();
  walk(body, (node) => {
    const found = asInPlace(node);
    if (found) locals.add(found.local);
    return node.kind !== "lambda";
  });
  return locals;
}
