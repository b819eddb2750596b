// Arrays, ranges and user-defined types: building them, reading from them and copy-and-update.
import { spanOver, type Span } from "../source";
import type { Expression, ExpressionOf, Name } from "../syntax/tree";
import type { Context } from "./context";
import { check, infer } from "./expressions";
import { didYouMean } from "./spelling";
import { resolveTypeName } from "./type-syntax";
import { assigns, withTemporaries, type FieldPlace, type Typed, type TypedOf } from "./typed";
import { arrayOf, errorType, freshVariable, primitives, resolved, showType, type Type } from "./types";

export function inferArray(context: Context, items: readonly Expression[], span: Span, wanted?: Type): TypedOf<"pack"> {
  if (wanted?.kind === "array" && resolved(wanted.item).kind !== "variable") {
    return { kind: "pack", items: items.map((item) => check(context, item, wanted.item)), type: wanted, span };
  }
  const typed = items.map((item) => infer(context, item));
  let common = typed[0]?.type ?? freshVariable();
  for (const item of typed) if (item.type !== common) common = context.join(common, item.type, item.span);
  if (items.length === 0) context.requireResolved(common, span, "this array's items");
  return { kind: "pack", items: typed, type: arrayOf(common), span };
}

export function inferRange(context: Context, range: ExpressionOf<"range">): Typed {
  const [start, step, end] = [range.start, range.step, range.end].map((it) => it && check(context, it, primitives.Int));
  const ends = (start ? 0 : 1) | (end ? 0 : 2);
  const type: Type = ends === 0 ? primitives.Range : { kind: "openRange", ends };
  return { kind: "range", start, step, end, type, span: range.span };
}

/** The type of `array[index]`. */
function selectionType(context: Context, array: Typed, index: Typed): Type {
  if (resolved(array.type).kind === "variable" && !context.dialect.transparentNewtypes) {
    context.expect(arrayOf(freshVariable()), array.type, array.span);
  }
  return context.derivePlain(array.type, array.span, (known) => {
    if (known.kind !== "array") {
      const hint = known.kind === "udt" ? "unwrap it with `!`" : undefined;
      return context.error(array.span, "NotAnArray", `expected an array, found ${showType(known)}`, hint).type;
    }
    return context.derivePlain(index.type, index.span, (by) => {
      if (by.kind === "Int") return known.item;
      if (by.kind === "Range" || by.kind === "openRange") return known;
      return context.error(index.span, "TypeMismatch", `an index is an Int or a Range, not ${showType(by)}`).type;
    });
  });
}

export function inferIndex(context: Context, target: Typed, index: Typed, span: Span): Typed {
  return { kind: "index", target, index, type: selectionType(context, target, index), span };
}

export function inferUpdate(context: Context, target: Typed, index: Expression, value: Expression, span: Span): Typed {
  const known = resolved(target.type);
  if (index.kind === "path" && index.path.length === 1) {
    const [name] = index.path;
    if (known.kind === "Range" || known.kind === "openRange") return updateRange(context, target, name, value, span);
    const isVariable = context.locals.find(name.text) !== undefined;
    const isOpen = known.kind === "variable" || known.kind === "error";
    if (isOpen ? !isVariable : known.kind === "udt" && context.plain(known).kind !== "array") {
      const [place, type] = locateField(context, target, name);
      const typed = check(context, value, type);
      return inOrder(context, { kind: "updateField", target, place, value: typed, type: target.type, span });
    }
  }
  return updateAt(context, target, infer(context, index), (type) => check(context, value, type), span);
}

/** `value` makes the new item, given the type that it must have. */
export function updateAt(
  context: Context,
  target: Typed,
  index: Typed,
  value: (type: Type) => Typed,
  span: Span,
): Typed {
  const typed = value(selectionType(context, target, index));
  return inOrder(context, { kind: "update", target, index, value: typed, type: target.type, span });
}

/** Works out the operands first where the dialect does, and the order can show. */
function inOrder(context: Context, update: TypedOf<"update" | "updateField">): Typed {
  if (!context.dialect.readsUpdatedLast || (update.target.kind === "local" && !assigns(update))) return update;
  return withTemporaries((hold) =>
    update.kind === "update"
      ? { ...update, index: hold(update.index), value: hold(update.value) }
      : { ...update, value: hold(update.value) },
  );
}

const rangeFields = ["Start", "Step", "End"];

/** The position of a range's item, or -1 if it has no such item. */
function rangeField(type: Type, name: string): number {
  if (type.kind !== "Range" && type.kind !== "openRange") return -1;
  const isOpen = type.kind === "openRange" && type.ends & (name === "Start" ? 1 : name === "End" ? 2 : 0);
  return isOpen ? -1 : rangeFields.indexOf(name);
}

function updateRange(context: Context, target: Typed, name: Name, value: Expression, span: Span): Typed {
  const [, wanted] = locateField(context, target, name);
  return withTemporaries((hold) => {
    const [given, range] = [hold(check(context, value, wanted)), hold(target)];
    const [start, step, end] = rangeFields.map((text) => {
      if (rangeField(resolved(target.type), text) < 0) return undefined;
      return text === name.text ? given : inferField(context, range, { text, span });
    });
    return { kind: "range", start, step, end, type: target.type, span };
  });
}

export function inferField(context: Context, target: Typed, name: Name): Typed {
  const [place, type] = locateField(context, target, name);
  return { kind: "field", target, place, type, span: spanOver(target.span, name.span) };
}

function locateField(context: Context, target: Typed, { text, span }: Name): [FieldPlace, Type] {
  const place: FieldPlace = { name: text, path: [] };
  const type = context.derive(target.type, target.span, (known) => {
    if (rangeField(known, text) >= 0) {
      // An open range is held as a tuple.
      if (known.kind === "openRange") place.path = [rangeField(known, text)];
      return primitives.Int;
    }
    const fields = known.kind === "udt" ? known.declaration.fields : undefined;
    const field = fields?.get(text);
    if (field) place.path = field.path;
    if (field || (known.kind === "udt" && known.declaration.base.kind === "error")) return field?.type ?? errorType;
    const isLength = known.kind === "array" && text === "Length";
    const hint = isLength ? "write `Length(array)`" : didYouMean(text, fields?.keys() ?? []);
    return context.error(span, "UnknownField", `${showType(known)} has no item \`${text}\``, hint).type;
  });
  return [place, type];
}

export function inferUnwrap(context: Context, { target, span }: ExpressionOf<"unwrap">): Typed {
  const typed = infer(context, target);
  const type = context.derive(typed.type, target.span, (known) => {
    if (known.kind === "udt") return known.declaration.base;
    return context.error(span, "NotWrapped", `\`!\` unwraps a user-defined type, not ${showType(known)}`).type;
  });
  return { kind: "field", target: typed, place: { name: "", path: [] }, type, span };
}

/** Becomes a block that works out the values in their written order, then packs them in the declared one. */
export function inferStruct(context: Context, { path, copy, fields, span }: ExpressionOf<"struct">): Typed {
  const type = resolveTypeName(path, context.scope);
  if (type.kind !== "udt" || !type.declaration.isStruct) {
    for (const { value } of fields) infer(context, value);
    if (type.kind === "error") return { kind: "error", type, span };
    return context.error(span, "NotAStruct", `${showType(type)} is not a struct`);
  }
  const names = [...type.declaration.fields.keys()];
  return withTemporaries((hold) => {
    const source = copy && hold(check(context, copy, type));
    const given = new Map<string, Typed>();
    for (const { name, value } of fields) {
      if (given.has(name.text)) context.error(name.span, "Duplicate", `\`${name.text}\` is given twice`);
      const [, fieldType] = locateField(context, { kind: "default", type, span }, name);
      given.set(name.text, hold(check(context, value, fieldType)));
    }
    const missing = source ? [] : names.filter((name) => !given.has(name)).map((name) => `\`${name}\``);
    if (missing.length > 0)
      return context.error(span, "MissingField", `this ${showType(type)} lacks ${missing.join(", ")}`);
    const items = names.map((text) => given.get(text) ?? inferField(context, source as Typed, { text, span }));
    return { kind: "pack", items, type, span };
  });
}
