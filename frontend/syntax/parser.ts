// Parses a whole file: namespaces, and outside them declarations and loose statements.
import type { Reporter } from "../diagnostics";
import type { SourceFile } from "../source";
import { Cursor, itemKeywords } from "./cursor";
import { parseItem, startsItem } from "./items";
import { tokenize, type Token } from "./lexer";
import { closeBrace, StatementList } from "./statements";
import { pathText, type Item, type NamespaceSyntax } from "./tree";

/** In a fragment of a session, statements may also follow a namespace. */
export function parseFile(
  file: SourceFile,
  reporter: Reporter,
  tokens: readonly Token[] = tokenize(file.text),
  isFragment = false,
): NamespaceSyntax[] {
  const cursor = new Cursor(file, tokens, reporter);
  const namespaces: NamespaceSyntax[] = [];
  const items: Item[] = [];
  const script = new StatementList(true);
  while (!cursor.atEnd) {
    if (cursor.at("namespace")) parseInto(namespaces, cursor, parseNamespace);
    else if (startsItem(cursor) || (namespaces.length > 0 && !isFragment)) parseInto(items, cursor, parseItem);
    else script.parseNext(cursor);
  }
  if (!script.isEmpty) namespaces.push({ items, script: { kind: "block", ...script.finish(), span: cursor.since(0) } });
  else if (items.length > 0) namespaces.push({ items });
  return namespaces;
}

/** One item out of the middle of a library file. */
export function parseItemAt(file: SourceFile, start: number, end: number, reporter: Reporter): Item {
  return parseItem(new Cursor(file, tokenize(file.text, start, end), reporter));
}

function parseInto<T>(list: T[], cursor: Cursor, parse: (cursor: Cursor) => T): void {
  if (!cursor.eat(";")) cursor.recover(() => list.push(parse(cursor)), itemKeywords);
}

function parseNamespace(cursor: Cursor): NamespaceSyntax {
  cursor.next();
  const name = pathText(cursor.path());
  const start = cursor.token.start;
  cursor.expect("{");
  const items: Item[] = [];
  while (!cursor.at("}") && !cursor.at("namespace") && !cursor.atEnd) parseInto(items, cursor, parseItem);
  closeBrace(cursor, start);
  return { name, items };
}
