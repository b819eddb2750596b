// The Pratt parser of OpenQASM's expressions, and the parser of its types.
import { Abort } from "../diagnostics";
import type { QasmCursor } from "./cursor";
import { typeKeywords } from "./dialects";
import { parseBlock } from "./parse-statements";
import type { Expression, Step, TypeSyntax } from "./tree";
import { maxWidth, nanosecondsPer } from "./types";

export function parseExpression(cursor: QasmCursor, minimum = 1): Expression {
  const { depth, dialect } = cursor;
  cursor.deepen();
  const { start } = cursor.token;
  const first = parsePrefixed(cursor);
  let steps: Step[] | undefined;
  while (cursor.token.kind === "symbol") {
    const power = dialect.precedence.get(cursor.token.text);
    if (power === undefined || power < minimum) break;
    const span = cursor.here();
    const { text } = cursor.next();
    // Only a power binds tighter than a prefix, and it groups from the right.
    const isPower = power > (dialect.precedence.get("prefix") as number);
    const operand = parseExpression(cursor, isPower ? power : power + 1);
    (steps ??= []).push({ operator: isPower ? "**" : text, operand, span });
  }
  cursor.depth = depth;
  return steps ? { kind: "chain", first, steps, span: cursor.since(start) } : first;
}

function parsePrefixed(cursor: QasmCursor): Expression {
  const { kind, text, start } = cursor.token;
  if (kind !== "symbol" || !"-+!~".includes(text) || text.length > 1) {
    return parseIndices(cursor, parseOperand(cursor), start);
  }
  cursor.next();
  const operand = parseExpression(cursor, cursor.dialect.precedence.get("prefix"));
  return { kind: "prefix", operator: text, operand, span: cursor.since(start) };
}

/** A name with any indices, as gates take. */
export function parseReference(cursor: QasmCursor): Expression {
  const { text, span } = cursor.name();
  return parseIndices(cursor, { kind: "name", text, span }, span.start);
}

function parseIndices(cursor: QasmCursor, first: Expression, start: number): Expression {
  const { depth } = cursor;
  let target = first;
  while (cursor.eat("[")) {
    cursor.deepen();
    const indices = [parseIndex(cursor)];
    while (cursor.eat(",") && !cursor.at("]")) indices.push(parseIndex(cursor));
    cursor.expect("]");
    target = { kind: "index", target, indices, span: cursor.since(start) };
  }
  cursor.depth = depth;
  return target;
}

/** An expression, or a range: `a:b` or `a:step:b`, either end of which may be left out. */
export function parseIndex(cursor: QasmCursor): Expression {
  const at = cursor.token.start;
  const start = cursor.at(":") ? undefined : parseExpression(cursor);
  if (start && !cursor.at(":")) return start;
  const part = (): Expression | undefined => {
    cursor.next();
    return cursor.at(":") || cursor.at("]") || cursor.at(",") ? undefined : parseExpression(cursor);
  };
  const second = part();
  if (!cursor.at(":")) return { kind: "range", start, end: second, span: cursor.since(at) };
  return { kind: "range", start, step: second, end: part(), span: cursor.since(at) };
}

export function parseList(cursor: QasmCursor, closer: string): Expression[] {
  return cursor.list(closer, () => parseExpression(cursor)).items;
}

export function parseEnclosed(cursor: QasmCursor, opener: string, closer: string): Expression {
  cursor.expect(opener);
  const expression = parseExpression(cursor);
  cursor.expect(closer);
  return expression;
}

function parseOperand(cursor: QasmCursor): Expression {
  const { kind, text, start } = cursor.token;
  if (kind === "int" || kind === "double") return parseNumber(cursor);
  if (cursor.atName) {
    const name = cursor.name();
    if (!cursor.eat("(")) return { kind: "name", text, span: name.span };
    return { kind: "call", name, args: parseList(cursor, ")"), span: cursor.since(start) };
  }
  if (text === "(") return parseEnclosed(cursor, "(", ")");
  if (cursor.eat("{")) return { kind: "list", items: parseList(cursor, "}"), span: cursor.since(start) };
  if (kind === "string") {
    if (!/^"[01][01_]*"$/.test(text)) throw cursor.unexpected("a string of the digits 0 and 1, in double quotes");
    cursor.next();
    return { kind: "bits", digits: text.replace(/["_]/g, ""), span: cursor.since(start) };
  }
  if (typeKeywords.has(text)) {
    const type = parseType(cursor);
    return { kind: "cast", type, operand: parseEnclosed(cursor, "(", ")"), span: cursor.since(start) };
  }
  if (cursor.eat("true") || cursor.eat("false")) {
    return { kind: "bool", value: text === "true", span: cursor.since(start) };
  }
  if (cursor.eat("measure")) return { kind: "measure", operand: parseReference(cursor), span: cursor.since(start) };
  // As a function, `pow` is in early versions of the specification.
  if (text === "pow" && cursor.peek().text === "(") {
    const name = { span: cursor.here(), text: cursor.next().text };
    cursor.next();
    return { kind: "call", name, args: parseList(cursor, ")"), span: cursor.since(start) };
  }
  if (!cursor.eat("durationof")) throw cursor.unexpected("an expression");
  cursor.expect("(");
  const body = parseBlock(cursor);
  cursor.expect(")");
  return { kind: "durationof", body, span: cursor.since(start) };
}

function parseNumber(cursor: QasmCursor): Expression {
  const span = cursor.here();
  const { kind, text } = cursor.next();
  if (/_(?![\da-f])/i.test(text)) throw new Abort(span, { code: "Syntax", message: "`_` must stand between digits" });
  const digits = text.includes("_") ? text.replaceAll("_", "") : text;
  const value = Number(digits);
  if (cursor.token.kind === "name") {
    const unit = cursor.token.text;
    if (cursor.eat("im")) return { kind: "imaginary", value, span: cursor.since(span.start) };
    if (nanosecondsPer.has(unit) && cursor.eat(unit)) {
      return { kind: "duration", value, unit, span: cursor.since(span.start) };
    }
  }
  if (kind === "double") return { kind: "float", value, span };
  if (digits.length > maxWidth) throw new Abort(span, { code: "TooLarge", message: "this number is too long" });
  return { kind: "int", value: Number.isSafeInteger(value) ? value : BigInt(digits), span };
}

export function parseType(cursor: QasmCursor): TypeSyntax {
  const { start } = cursor.token;
  const access = (["readonly", "mutable"] as const).find((word) => cursor.eat(word));
  const name = cursor.keyword ?? "";
  if (access && name !== "array") throw cursor.unexpected("`array`");
  if (!typeKeywords.has(name) && name !== "qubit") throw cursor.unexpected("a type");
  cursor.next();
  if (name !== "array" && name !== "complex") {
    const isSized = cursor.at("[") && !["bool", "duration", "stretch"].includes(name);
    return { name, sizes: isSized ? [parseEnclosed(cursor, "[", "]")] : [], span: cursor.since(start) };
  }
  if (name === "complex" && !cursor.at("[")) return { name, sizes: [], span: cursor.since(start) };
  cursor.expect("[");
  const item = cursor.nested(() => parseType(cursor));
  if (name === "array") cursor.expect(",");
  if (name === "array" && !cursor.eat("#dim")) {
    if (cursor.at("]")) throw cursor.unexpected("the length of the array");
    return { name, access, item, sizes: parseList(cursor, "]"), span: cursor.since(start) };
  }
  const rank = name === "array" ? parseEnclosed(cursor, "=", "]") : undefined;
  if (!rank) cursor.expect("]");
  return { name, access, item, rank, sizes: [], span: cursor.since(start) };
}
