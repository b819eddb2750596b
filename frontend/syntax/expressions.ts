// The Pratt parser: what may follow an operand, and how tightly it binds. Operands start in operands.ts.
import { Abort } from "../diagnostics";
import type { Cursor } from "./cursor";
import { parseOperand, parseParentheses } from "./operands";
import type { BinaryOperator, Expression, Pattern, Step } from "./tree";

/** The dialect's precedence table fills the range between `Loosest` and `Call`. */
export enum Power {
  Assignment = 0,
  Loosest = 1,
  Call = 100,
  Functor,
  Postfix,
}

interface InfixRule {
  /** By default, the dialect's for this operator. */
  readonly power?: number;
  parse(cursor: Cursor, left: Expression, start: number, power: number): Expression;
}

const infixRules = new Map<string, InfixRule>([
  ["=", { power: Power.Assignment, parse: parseAssignment }],
  ["w/=", { power: Power.Assignment, parse: parseAssignment }],
  ["->", { power: Power.Loosest, parse: parseLambda }],
  ["=>", { power: Power.Loosest, parse: parseLambda }],
  ["w/", { parse: parseUpdate }],
  ["?", { parse: parseConditional }],
  ["..", { parse: parseRange }],
  ["(", { power: Power.Call, parse: parseCall }],
  ["[", { power: Power.Postfix, parse: parseIndex }],
  ["!", { power: Power.Postfix, parse: parseUnwrap }],
  ["::", { power: Power.Postfix, parse: parseField }],
  [".", { power: Power.Postfix, parse: parseField }],
]);
for (const operator of "+ - * / % ^ &&& ||| ^^^ <<< >>> && || and or".split(" ")) {
  infixRules.set(`${operator}=`, { power: Power.Assignment, parse: parseAssignment });
}

export function parseExpression(cursor: Cursor, minimum: number = Power.Assignment): Expression {
  const depth = cursor.depth;
  cursor.deepen();
  const start = cursor.token.start;
  const expression = applyOperators(cursor, parseOperand(cursor), start, minimum);
  cursor.depth = depth;
  return expression;
}

function applyOperators(cursor: Cursor, first: Expression, start: number, minimum: number): Expression {
  for (let left = first; ;) {
    const operator = operatorAt(cursor);
    const rule = infixRules.get(operator);
    const power = rule?.power ?? cursor.dialect.precedence.get(operator);
    if (power === undefined || power < minimum) return left;
    cursor.deepen();
    left = rule ? rule.parse(cursor, left, start, power) : parseChain(cursor, left, start, minimum);
  }
}

/** Operators made with a word are put together here, so that `w/2` and `x<-1` keep their plain meaning elsewhere. */
function operatorAt(cursor: Cursor): string {
  const { kind, text } = cursor.token;
  if (kind === "name") {
    if (cursor.atPair("w", "/") || cursor.atPair("w", "/=")) return text + cursor.peek().text;
    if (text !== "and" && text !== "or") return "";
    return cursor.atPair(text, "=") ? `${text}=` : text;
  }
  if (kind !== "symbol" || (cursor.inUpdateIndex && cursor.atPair("<", "-"))) return "";
  return text === "..." ? ".." : text;
}

function takeOperator(cursor: Cursor): string {
  const operator = operatorAt(cursor);
  cursor.position += operator === cursor.token.text ? 1 : 2;
  return operator;
}

function binaryOperator(cursor: Cursor, text: string, start: number): BinaryOperator {
  if (text !== "&&" && text !== "||") return text as BinaryOperator;
  const word = text === "&&" ? "and" : "or";
  cursor.requireForm(cursor.dialect.oldForms, cursor.since(start), `\`${text}\``, `write \`${word}\``);
  return word;
}

function parseChain(cursor: Cursor, first: Expression, start: number, minimum: number): Expression {
  const steps: Step[] = [];
  for (;;) {
    const text = operatorAt(cursor);
    const power = cursor.dialect.precedence.get(text);
    if (power === undefined || power < minimum || infixRules.has(text)) break;
    const span = cursor.here();
    const operator = binaryOperator(cursor, takeOperator(cursor), span.start);
    steps.push({ operator, span, operand: parseExpression(cursor, operator === "^" ? power : power + 1) });
  }
  return { kind: "chain", first, steps, span: cursor.since(start) };
}

function parseAssignment(cursor: Cursor, target: Expression, start: number): Expression {
  const span = cursor.here();
  cursor.requireForm(!cursor.dialect.requiresSet, span, "an assignment without `set`", "use `==` to compare");
  return finishAssignment(cursor, target, start);
}

/** From the assignment's operator on. */
export function finishAssignment(cursor: Cursor, target: Expression, start: number): Expression {
  const at = cursor.token.start;
  if (infixRules.get(operatorAt(cursor))?.parse !== parseAssignment) throw cursor.unexpected("`=`");
  const text = takeOperator(cursor).slice(0, -1);
  const index = text === "w/" ? parseUpdateIndex(cursor) : undefined;
  const operator = index || text === "" ? undefined : binaryOperator(cursor, text, at);
  return { kind: "assign", target, operator, index, value: parseExpression(cursor), span: cursor.since(start) };
}

function parseUpdateIndex(cursor: Cursor): Expression {
  const outer = cursor.inUpdateIndex;
  cursor.inUpdateIndex = true;
  const index = parseExpression(cursor, Power.Loosest);
  cursor.inUpdateIndex = outer;
  if (!cursor.atPair("<", "-")) throw cursor.unexpected("`<-`");
  cursor.position += 2;
  return index;
}

function parseUpdate(cursor: Cursor, target: Expression, start: number, power: number): Expression {
  takeOperator(cursor);
  const index = parseUpdateIndex(cursor);
  return { kind: "update", target, index, value: parseExpression(cursor, power + 1), span: cursor.since(start) };
}

/** `a ? b | c ? d | e` is flat, like an `elif` chain. */
function parseConditional(cursor: Cursor, first: Expression, start: number, power: number): Expression {
  const { leftAssociativeConditional } = cursor.dialect;
  const branches = [];
  let last = first;
  let lastStart: number;
  do {
    cursor.next();
    branches.push({ condition: last, body: parseExpression(cursor, Power.Loosest) });
    if (!cursor.eat("|")) throw cursor.unexpected("`|`", "a conditional reads `condition ? a | b`");
    lastStart = cursor.token.start;
    last = parseExpression(cursor, power + 1);
  } while (cursor.at("?") && !leftAssociativeConditional);
  const otherwise = leftAssociativeConditional ? last : applyOperators(cursor, last, lastStart, power);
  return { kind: "if", branches, otherwise, span: cursor.since(start) };
}

function parseRange(cursor: Cursor, first: Expression, start: number, power: number): Expression {
  if (cursor.next().text === "...") return { kind: "range", start: first, span: cursor.since(start) };
  return finishRange(cursor, first, start, power);
}

/** After the first `..`, or after the `...` of an open start. */
export function finishRange(cursor: Cursor, first: Expression | undefined, start: number, power: number): Expression {
  const second = parseExpression(cursor, power + 1);
  if (cursor.eat("...")) return { kind: "range", start: first, step: second, span: cursor.since(start) };
  if (!cursor.eat("..")) return { kind: "range", start: first, end: second, span: cursor.since(start) };
  const end = parseExpression(cursor, power + 1);
  return { kind: "range", start: first, step: second, end, span: cursor.since(start) };
}

function parseLambda(cursor: Cursor, left: Expression, start: number): Expression {
  const parameter = asPattern(left);
  const callable = cursor.next().text === "->" ? "function" : "operation";
  const body = parseExpression(cursor, Power.Loosest);
  return { kind: "lambda", callable, parameter, body, span: cursor.since(start) };
}

function asPattern(expression: Expression): Pattern {
  const { span } = expression;
  if (expression.kind === "hole") return { kind: "discard", span };
  if (expression.kind === "tuple") return { kind: "tuple", items: expression.items.map(asPattern), span };
  if (expression.kind === "path" && expression.path.length === 1) {
    return { kind: "bind", name: expression.path[0].text, span };
  }
  throw new Abort(span, { code: "Syntax", message: "a lambda's parameter must be a name, `_` or a tuple of them" });
}

function parseCall(cursor: Cursor, callee: Expression, start: number): Expression {
  return { kind: "call", callee, argument: parseParentheses(cursor), span: cursor.since(start) };
}

function parseIndex(cursor: Cursor, target: Expression, start: number): Expression {
  cursor.next();
  const index = parseExpression(cursor);
  cursor.expect("]");
  return { kind: "index", target, index, span: cursor.since(start) };
}

function parseUnwrap(cursor: Cursor, target: Expression, start: number): Expression {
  cursor.next();
  return { kind: "unwrap", target, span: cursor.since(start) };
}

function parseField(cursor: Cursor, target: Expression, start: number): Expression {
  if (cursor.at(".")) cursor.requireForm(cursor.dialect.modernForms, cursor.here(), "`.` before an item", "write `::`");
  cursor.next();
  return { kind: "field", target, name: cursor.name(), span: cursor.since(start) };
}
