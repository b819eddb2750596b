// Parses types, functor sets and patterns.
import { Specialization } from "../../vm/bytecode/program";
import type { Cursor } from "./cursor";
import type { Pattern, TypeSyntax } from "./tree";

export function parseType(cursor: Cursor): TypeSyntax {
  return cursor.nested(() => {
    const start = cursor.token.start;
    let type = parseSimpleType(cursor);
    while (cursor.at("[") && cursor.peek().text === "]") {
      cursor.position += 2;
      cursor.deepen();
      type = { kind: "array", item: type, span: cursor.since(start) };
    }
    // Some classic code puts the functors after the parentheses.
    if (type.kind === "arrow" && type.callable === "operation" && cursor.dialect.oldForms && cursor.at("is")) {
      return { ...type, functors: parseFunctors(cursor) };
    }
    if (!cursor.at("->") && !cursor.at("=>")) return type;
    const callable = cursor.next().text === "->" ? "function" : "operation";
    const output = parseType(cursor);
    const functors = callable === "operation" ? parseFunctors(cursor) : 0;
    return { kind: "arrow", callable, input: type, output, functors, span: cursor.since(start) };
  });
}

function parseSimpleType(cursor: Cursor): TypeSyntax {
  const { kind, start } = cursor.token;
  if (kind === "typeParameter") return { kind: "parameter", name: cursor.next().text, span: cursor.since(start) };
  if (cursor.eat("_")) return { kind: "infer", span: cursor.since(start) };
  if (cursor.eat("(")) {
    return cursor.group(
      () => parseTupleItem(cursor),
      (items) => ({ kind: "tuple", items, span: cursor.since(start) }),
    );
  }
  if (!cursor.atName) throw cursor.unexpected("a type");
  return { kind: "path", path: cursor.path(), span: cursor.since(start) };
}

function parseTupleItem(cursor: Cursor): TypeSyntax {
  return cursor.atName && cursor.peek().text === ":" ? parseNamedItem(cursor) : parseType(cursor);
}

export function parseNamedItem(cursor: Cursor): TypeSyntax {
  const name = cursor.newName();
  cursor.expect(":");
  return { kind: "named", name, type: parseType(cursor), span: cursor.since(name.span.start) };
}

/** `is Adj + Ctl`, the older `: Adjoint, Controlled`, or nothing. */
export function parseFunctors(cursor: Cursor): number {
  if (cursor.eat("is")) return parseFunctorUnion(cursor);
  const start = cursor.token.start;
  let functors = 0;
  for (let separator = ":"; cursor.at(separator); separator = ",") {
    const { text } = cursor.peek();
    if (text !== "Adjoint" && text !== "Controlled") break;
    functors |= Specialization[text];
    cursor.position += 2;
  }
  if (functors !== 0)
    cursor.requireForm(cursor.dialect.oldForms, cursor.since(start), "this form", "write `is Adj + Ctl`");
  return functors;
}

function parseFunctorUnion(cursor: Cursor): number {
  let union = 0;
  do {
    let intersection = parseFunctorAtom(cursor);
    while (cursor.eat("*")) intersection &= parseFunctorAtom(cursor);
    union |= intersection;
  } while (cursor.eat("+"));
  return union;
}

function parseFunctorAtom(cursor: Cursor): number {
  if (cursor.eat("Adj")) return Specialization.Adjoint;
  if (cursor.eat("Ctl")) return Specialization.Controlled;
  if (!cursor.eat("(")) throw cursor.unexpected("`Adj` or `Ctl`");
  const functors = cursor.nested(() => parseFunctorUnion(cursor));
  cursor.expect(")");
  return functors;
}

/** Parameters have types in every dialect; other bindings only in modern Q#. */
export function parsePattern(cursor: Cursor, isParameter = false): Pattern {
  const start = cursor.token.start;
  let pattern: Pattern;
  if (cursor.eat("(")) {
    pattern = cursor.group(
      () => parsePattern(cursor, isParameter),
      (items) => ({ kind: "tuple", items, span: cursor.since(start) }),
    );
    if (isParameter) return pattern;
  } else if (cursor.eat("_")) {
    pattern = { kind: "discard", span: cursor.since(start) };
  } else {
    pattern = { kind: "bind", name: cursor.newName().text, span: cursor.since(start) };
  }
  if (!cursor.at(":")) {
    if (isParameter) throw cursor.unexpected("`:` and the parameter's type");
    return pattern;
  }
  cursor.requireForm(isParameter || cursor.dialect.modernForms, cursor.here(), "a type on a binding");
  cursor.next();
  return { ...pattern, type: parseType(cursor) };
}
