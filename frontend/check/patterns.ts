import type { Pattern } from "../syntax/tree";
import type { Context } from "./context";
import type { Binding } from "./typed";
import { errorType, freshVariable, showType, tupleOf, type Type } from "./types";
import { measure } from "./unify";

/** Brings the pattern's names into scope, for a value of type `actual`. */
export function bindPattern(context: Context, pattern: Pattern, actual: Type, mutable: boolean): Binding {
  const seen = new Set<string>();
  const bind = (part: Pattern, given: Type): Binding => {
    const type = part.type ? context.typeOf(part.type) : given;
    if (part.type) context.expect(type, given, part.span);
    if (part.kind === "discard") return { kind: "discard" };
    if (part.kind === "tuple") {
      const types = itemTypes(context, part, type);
      return { kind: "tuple", items: part.items.map((item, index) => bind(item, types[index])) };
    }
    const { name, span } = part;
    if (seen.has(name)) context.error(span, "Duplicate", `\`${name}\` is bound twice in one pattern`);
    seen.add(name);
    if (!context.dialect.shadowing && context.locals.isBound(name)) {
      const message = `\`${name}\` is already bound, and ${context.dialect.title} has no shadowing`;
      context.error(span, "Shadowing", message, "choose another name, or change a mutable one with `set`");
    }
    const local = { name, type, mutable };
    context.locals.bind(local);
    return { kind: "bind", local };
  };
  measure(actual, pattern.span);
  return bind(pattern, actual);
}

function itemTypes(context: Context, { items, span }: Pattern & { kind: "tuple" }, type: Type): readonly Type[] {
  const known = context.plain(type);
  if (known.kind === "tuple" && known.items.length === items.length) return known.items;
  if (known.kind === "variable") {
    const variables = items.map(freshVariable);
    context.expect(tupleOf(variables), known, span);
    return variables;
  }
  if (known.kind !== "error") {
    const message = `this pattern takes a tuple of ${items.length} items, not ${showType(type)}`;
    context.error(span, "TypeMismatch", message, known.kind === "udt" ? "unwrap the value with `!`" : undefined);
  }
  return items.map(() => errorType);
}
