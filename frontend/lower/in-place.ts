// Finds the assignments that can change an array where it lies, in place of copying it.
import { assigns, walk, type Local, type Typed, type TypedOf, type TypedStatement } from "../check/typed";
import { underlying } from "../check/types";

/** The new item of a table is one of its rows with a change: `{ statements; a[i] w/ j <- x }`. */
export interface RowChange {
  readonly statements: readonly TypedStatement[];
  readonly row: TypedOf<"index">;
  readonly update: TypedOf<"update">;
}

export type InPlace = { readonly local: Local } & (
  | { readonly kind: "update" | "slice"; readonly index: Typed; readonly value: Typed }
  | ({ readonly kind: "row"; readonly index: Typed } & RowChange)
  | { readonly kind: "append"; readonly parts: readonly Typed[] }
);

/** What a variable can own: its array, or the row that it changed last as well. */
export type Ownership = "array" | "row";

/** Recognises `a = a w/ i <- x` and `a = a + items`. */
export function asInPlace(node: Typed): InPlace | undefined {
  if (node.kind !== "assign" || node.target.kind !== "bind") return undefined;
  const { local } = node.target;
  const { value } = node;
  if (underlying(local.type).kind !== "array") return undefined;
  // The operands run before the array is read, which is the same only if they leave it alone.
  if (value.kind === "chain" && isRead(local, value.first) && !assigns(value)) {
    return { kind: "append", local, parts: value.steps.map((step) => step.operand) };
  }
  if (value.kind !== "update" || !isRead(local, value.target) || assigns(value)) return undefined;
  const { index } = value;
  if (underlying(index.type).kind === "Range") return { kind: "slice", local, index, value: value.value };
  if (!isInt(index)) return undefined;
  const change = asRowChange(local, value.value);
  return change ? { kind: "row", local, index, ...change } : { kind: "update", local, index, value: value.value };
}

function isRead(local: Local, node: Typed): boolean {
  return node.kind === "local" && node.local === local;
}

export function isInt(node: Typed): boolean {
  return underlying(node.type).kind === "Int";
}

function asRowChange(local: Local, item: Typed): RowChange | undefined {
  const [statements, update] = item.kind === "block" ? [item.statements, item.tail] : [[], item];
  if (update?.kind !== "update" || !isInt(update.index)) return undefined;
  const row = update.target;
  return row.kind === "index" && isRead(local, row.target) && isInt(row.index)
    ? { statements, row, update }
    : undefined;
}

/** The variables of `body` that need an ownership mark. */
export function inPlaceLocals(body: Typed): Map<Local, Ownership> {
  const locals = new Map<Local, Ownership>();
  walk(body, (node) => {
    const found = asInPlace(node);
    if (found && locals.get(found.local) !== "row") locals.set(found.local, found.kind === "row" ? "row" : "array");
    return node.kind !== "lambda";
  });
  return locals;
}
