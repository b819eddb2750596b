// The prefix half of the Pratt parser: what an expression can start with.
import type { Cursor } from "./cursor";
import { finishAssignment, finishRange, parseExpression, Power } from "./expressions";
import { parseNumber, plainLines, unescape, wordLiterals } from "./literals";
import { parseControlFlow, startsControlFlow } from "./statements";
import type { Expression, TypeSyntax, UnaryOperator } from "./tree";
import { parseType } from "./types";

type PrefixRule = (cursor: Cursor, start: number) => Expression;

const prefixRules: ReadonlyMap<string, PrefixRule> = new Map<string, PrefixRule>([
  ["(", parseParentheses],
  ["[", parseArray],
  ["...", parseOpenStart],
  ["-", parseUnary],
  ["+", parseUnary],
  ["~~~", parseUnary],
  ["not", parseUnary],
  ["!", parseUnary],
  ["Adjoint", parseFunctor],
  ["Controlled", parseFunctor],
  ["new", parseNew],
  ["set", parseSet],
  ["return", parseExit],
  ["fail", parseExit],
  ["break", parseWord("break")],
  ["continue", parseWord("continue")],
  ["_", parseWord("hole")],
]);

export function parseOperand(cursor: Cursor): Expression {
  const { kind, text, start } = cursor.token;
  switch (kind) {
    case "int":
    case "bigint":
    case "double":
      return parseNumber(cursor);
    case "string": {
      const value = unescape(cursor, cursor.next().text.slice(1, -1), start + 1);
      return { kind: "literal", type: "String", value, span: cursor.since(start) };
    }
    case "interpolationStart":
      return parseInterpolation(cursor, start);
  }
  if (cursor.atName) return parsePath(cursor, start);
  const literal = wordLiterals.get(text);
  if (literal) {
    cursor.next();
    return { kind: "literal", ...literal, span: cursor.since(start) };
  }
  if (cursor.dialect.modernForms && startsControlFlow(cursor)) return parseControlFlow(cursor);
  const rule = prefixRules.get(text);
  if (!rule) throw cursor.unexpected("an expression");
  return rule(cursor, start);
}

function parseWord(kind: "break" | "continue" | "hole"): PrefixRule {
  return (cursor, start) => {
    cursor.next();
    return { kind, span: cursor.since(start) };
  };
}

const afterTypeArguments = new Set(["(", ")", ",", ";", "]", "|", "}", ""]);

function parsePath(cursor: Cursor, start: number): Expression {
  const path = cursor.path();
  const mayHaveTypes = cursor.dialect.oldForms && cursor.at("<");
  const typeArguments = mayHaveTypes ? cursor.attempt(() => parseTypeArguments(cursor)) : undefined;
  return { kind: "path", path, typeArguments, span: cursor.since(start) };
}

function parseTypeArguments(cursor: Cursor): TypeSyntax[] | undefined {
  cursor.next();
  const { items } = cursor.list(">", () => parseType(cursor));
  return afterTypeArguments.has(cursor.token.text) ? items : undefined;
}

export function parseParentheses(cursor: Cursor): Expression {
  const start = cursor.next().start;
  const { items, trailing } = cursor.list(")", () => parseExpression(cursor));
  if (items.length === 1 && !(trailing && cursor.dialect.modernForms)) return items[0];
  return { kind: "tuple", items, span: cursor.since(start) };
}

function parseArray(cursor: Cursor, start: number): Expression {
  cursor.next();
  const { arraySeparators } = cursor.dialect;
  let size: Expression | undefined;
  let count = 0;
  const parseItem = (): Expression => {
    if (count++ === 1 && cursor.at("size") && cursor.peek().text === "=") {
      cursor.position += 2;
      size = parseExpression(cursor);
      if (!cursor.at("]")) throw cursor.unexpected("`]`");
      return size;
    }
    const item = parseExpression(cursor);
    if (cursor.at(",") && !arraySeparators.includes(",")) {
      cursor.requireForm(false, cursor.here(), "`,` between array items", "write `;`");
    }
    return item;
  };
  const { items } = cursor.list("]", parseItem, [...arraySeparators, ","]);
  const span = cursor.since(start);
  return size ? { kind: "fill", item: items[0], size, span } : { kind: "array", items, span };
}

function parseOpenStart(cursor: Cursor, start: number): Expression {
  cursor.next();
  const isWhole = ["]", ")", ",", ";", "}", "<", "::", ""].includes(cursor.token.text);
  if (isWhole) return { kind: "range", span: cursor.since(start) };
  return finishRange(cursor, undefined, start, cursor.dialect.precedence.get("..") as number);
}

function parseUnary(cursor: Cursor, start: number): Expression {
  const { dialect } = cursor;
  if (cursor.at("!")) cursor.requireForm(dialect.oldForms, cursor.here(), "`!` before a Bool", "write `not`");
  const { text } = cursor.next();
  const operator = (text === "!" ? "not" : text) as UnaryOperator;
  const operandStart = cursor.token.start;
  const operand = parseExpression(cursor, dialect.precedence.get(operator === "-" ? "negate" : "prefix"));
  const span = cursor.since(start);
  const isBarePower = operand.kind === "chain" && operand.span.start === operandStart;
  if (operator === "-" && isBarePower && dialect.warnsOfNegatedPower) {
    const hint = "add parentheses: `-(a^b)` or `(-a)^b`";
    cursor.reporter.warn(span, "NegatedPower", "`-a^b` is read as `-(a^b)`", hint);
  }
  return { kind: "unary", operator, operand, span };
}

function parseFunctor(cursor: Cursor, start: number): Expression {
  const functors: ("Adjoint" | "Controlled")[] = [];
  while (cursor.at("Adjoint") || cursor.at("Controlled")) {
    cursor.deepen();
    functors.push(cursor.next().text as "Adjoint" | "Controlled");
  }
  const callee = parseExpression(cursor, Power.Functor);
  const withFunctors = (inner: Expression): Expression =>
    functors.reduceRight(
      (operand, functor) => ({ kind: "functor", functor, operand, span: cursor.since(start) }),
      inner,
    );
  const applied = withFunctors(callee);
  if (!cursor.dialect.functorTakesPartial || !cursor.at("(")) return applied;
  const call = { kind: "call", callee, argument: parseParentheses(cursor), span: cursor.since(start) } as const;
  return hasHole(call.argument) ? withFunctors(call) : { ...call, callee: applied };
}

/** Whether an argument makes its call a partial application. */
export function hasHole(argument: Expression): boolean {
  return argument.kind === "hole" || (argument.kind === "tuple" && argument.items.some(hasHole));
}

function parseNew(cursor: Cursor, start: number): Expression {
  cursor.next();
  const type = parseType(cursor);
  if (cursor.eat("[")) {
    const size = parseExpression(cursor);
    cursor.expect("]");
    const span = cursor.since(start);
    cursor.requireForm(cursor.dialect.oldForms, span, "`new T[n]`", "write `[item, size = n]`");
    return { kind: "newArray", item: type, size, span };
  }
  if (type.kind !== "path" || !cursor.dialect.modernForms) throw cursor.unexpected("`[`");
  cursor.expect("{");
  const copy = cursor.eat("...") ? parseExpression(cursor) : undefined;
  if (copy && !cursor.at("}")) cursor.expect(",");
  const { items: fields } = cursor.list("}", () => {
    const name = cursor.name();
    cursor.expect("=");
    return { name, value: parseExpression(cursor) };
  });
  return { kind: "struct", path: type.path, copy, fields, span: cursor.since(start) };
}

function parseSet(cursor: Cursor, start: number): Expression {
  cursor.next();
  return finishAssignment(cursor, parseExpression(cursor, Power.Call), start);
}

function parseExit(cursor: Cursor, start: number): Expression {
  const kind = cursor.next().text as "return" | "fail";
  return { kind, value: parseExpression(cursor), span: cursor.since(start) };
}

function parseInterpolation(cursor: Cursor, start: number): Expression {
  cursor.next();
  const parts: (string | Expression)[] = [];
  while (cursor.token.kind !== "interpolationEnd") {
    if (cursor.token.kind === "interpolationText") {
      const token = cursor.next();
      // The modern QDK keeps the backslashes of an interpolated string.
      const text = cursor.dialect.oldForms ? unescape(cursor, token.text, token.start) : plainLines(token.text);
      if (typeof parts.at(-1) === "string") parts[parts.length - 1] += text;
      else parts.push(text);
    } else {
      if (!cursor.eat("{")) throw cursor.unexpected('a closing `"`');
      parts.push(parseExpression(cursor));
      cursor.expect("}");
    }
  }
  cursor.next();
  return { kind: "interpolation", parts, span: cursor.since(start) };
}
