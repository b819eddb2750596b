// Parses declarations, imports and exports.
import { Specialization } from "../../vm/bytecode/program";
import { itemKeywords, type Cursor } from "./cursor";
import { parseParentheses } from "./operands";
import { closeBrace, parseBlock } from "./statements";
import type {
  Attribute,
  CallableItem,
  CallableKind,
  Generator,
  ImportEntry,
  Item,
  Name,
  SpecializationSyntax,
  TypeParameterSyntax,
  TypeSyntax,
} from "./tree";
import { parseFunctors, parseNamedItem, parsePattern, parseType } from "./types";

const generators: ReadonlySet<string> = new Set<Generator>(["auto", "self", "invert", "distribute", "intrinsic"]);

export function startsItem(cursor: Cursor): boolean {
  return cursor.at("@") || itemKeywords.has(cursor.keyword ?? "");
}

export function parseItem(cursor: Cursor): Item {
  const start = cursor.token.start;
  const attributes: Attribute[] = [];
  while (cursor.eat("@")) {
    const name = cursor.path().at(-1) as Name;
    if (!cursor.at("(")) throw cursor.unexpected("`(`", `write \`@${name.text}()\``);
    attributes.push({ name, argument: parseParentheses(cursor) });
  }
  const base = { attributes, internal: cursor.eat("internal") };
  const keyword = cursor.keyword;
  switch (keyword) {
    case "open":
    case "import":
    case "export": {
      cursor.next();
      const entries = parseImportEntries(cursor, keyword === "open");
      return { kind: keyword === "export" ? keyword : "import", ...base, entries, span: cursor.since(start) };
    }
    case "function":
    case "operation":
    case "newtype":
    case "struct": {
      cursor.next();
      const name = cursor.newName();
      const isType = keyword === "newtype" || keyword === "struct";
      const rest = cursor.recover(
        () => (isType ? ({ kind: "type", base: parseBase(cursor, keyword) } as const) : parseCallable(cursor, keyword)),
        itemKeywords,
      );
      return { ...base, name, ...(rest ?? { kind: "broken" }), span: cursor.since(start) };
    }
    default:
      throw cursor.unexpected("a declaration");
  }
}

function parseImportEntries(cursor: Cursor, isOpen: boolean): ImportEntry[] {
  const entries: ImportEntry[] = [];
  do {
    const path = cursor.path();
    const hasStar = !isOpen && cursor.eat(".");
    if (hasStar) cursor.expect("*");
    if (hasStar && cursor.at("as")) {
      cursor.reporter.tolerate(cursor.here(), "Syntax", "`*` takes no alias", "leave out the `.*`");
    }
    entries.push({ path, glob: isOpen || hasStar, alias: cursor.eat("as") ? cursor.name() : undefined });
  } while (!isOpen && cursor.eat(",") && !cursor.at(";"));
  cursor.expectSemicolon();
  return entries;
}

function parseBase(cursor: Cursor, keyword: "newtype" | "struct"): TypeSyntax {
  const start = cursor.token.start;
  if (keyword === "struct") {
    cursor.expect("{");
    const { items } = cursor.list("}", () => parseNamedItem(cursor));
    return { kind: "tuple", items, span: cursor.since(start) };
  }
  cursor.expect("=");
  const base = cursor.peek().text === ":" ? parseNamedItem(cursor) : parseType(cursor);
  cursor.expectSemicolon();
  return base;
}

function parseCallable(
  cursor: Cursor,
  callable: CallableKind,
): Omit<CallableItem, "name" | "attributes" | "internal" | "span"> {
  const typeParameters = cursor.eat("<") ? cursor.list(">", () => parseTypeParameter(cursor)).items : [];
  if (!cursor.at("(")) throw cursor.unexpected("`(`");
  const parameter = parsePattern(cursor, true);
  if (!cursor.eat(":")) throw cursor.unexpected("`:` and the result type", "write `: Unit` if there is no result");
  const output = parseType(cursor);
  const functors = parseFunctors(cursor);
  const specializations = parseSpecializations(cursor);
  return { kind: "callable", callable, typeParameters, parameter, output, functors, specializations };
}

function parseTypeParameter(cursor: Cursor): TypeParameterSyntax {
  if (cursor.token.kind !== "typeParameter") throw cursor.unexpected("a type parameter such as `'T`");
  const name = { span: cursor.here(), text: cursor.next().text };
  const classes = [];
  for (let separator = ":"; cursor.eat(separator); separator = "+") {
    const className = cursor.name();
    const argument = cursor.eat("[") ? parseType(cursor) : undefined;
    if (argument) cursor.expect("]");
    classes.push({ name: className, argument });
  }
  return { name, classes };
}

function parseSpecializations(cursor: Cursor): SpecializationSyntax[] {
  const span = cursor.here();
  if (!cursor.at("{") || !["body", "adjoint", "controlled"].includes(cursor.peek().text)) {
    return [{ which: Specialization.Body, body: parseBlock(cursor), span }];
  }
  cursor.next();
  const specializations = [];
  while (!cursor.at("}") && !cursor.atEnd && !startsItem(cursor)) specializations.push(parseSpecialization(cursor));
  closeBrace(cursor, span.start);
  return specializations;
}

function parseSpecialization(cursor: Cursor): SpecializationSyntax {
  const { oldForms, bareGenerators } = cursor.dialect;
  const start = cursor.token.start;
  let which = Specialization.Body;
  if (cursor.eat("controlled")) {
    which = cursor.eat("adjoint") ? Specialization.ControlledAdjoint : Specialization.Controlled;
  } else if (cursor.eat("adjoint")) {
    which = cursor.eat("controlled") ? Specialization.ControlledAdjoint : Specialization.Adjoint;
    const inOrder = oldForms || which === Specialization.Adjoint;
    cursor.requireForm(inOrder, cursor.since(start), "this order", "write `controlled adjoint`");
  } else if (!cursor.eat("body")) {
    throw cursor.unexpected("`body`, `adjoint` or `controlled`");
  }
  const span = cursor.since(start);

  if (generators.has(cursor.token.text)) {
    const body = cursor.next().text as Generator;
    if (bareGenerators) cursor.eat(";");
    else cursor.expectSemicolon();
    return { which, body, span };
  }
  const parenthesised = cursor.eat("(");
  let controls: Name | undefined;
  if (which & Specialization.Controlled) {
    if (!parenthesised) throw cursor.unexpected("`(controls, ...)` or a generator such as `auto`");
    controls = cursor.at("_") ? { span: cursor.here(), text: cursor.next().text } : cursor.name();
    cursor.eat(",");
  }
  const isGrouped = oldForms && cursor.eat("(");
  cursor.requireForm(cursor.eat("...") || oldForms, span, "a specialization without `...`");
  if (isGrouped) cursor.expect(")");
  if (parenthesised) cursor.expect(")");
  return { which, controls, body: parseBlock(cursor), span };
}
