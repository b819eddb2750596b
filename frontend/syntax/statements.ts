// Parses blocks, statements and control flow.
import { statementKeywords, type Cursor } from "./cursor";
import { parseExpression } from "./expressions";
import { parseItem, startsItem } from "./items";
import type { Block, Expression, QubitInitializer, Statement } from "./tree";
import { parsePattern } from "./types";

const controlFlowRules: ReadonlyMap<string, (cursor: Cursor, start: number) => Expression> = new Map([
  ["if", parseIf],
  ["for", parseFor],
  ["while", parseWhile],
  ["repeat", parseRepeat],
  ["within", parseConjugation],
  ["parallel", parseParallel],
]);

export function startsControlFlow(cursor: Cursor): boolean {
  return (cursor.at("{") && cursor.dialect.modernForms) || controlFlowRules.has(cursor.keyword ?? "");
}

export function parseControlFlow(cursor: Cursor): Expression {
  const rule = controlFlowRules.get(cursor.token.text);
  return rule ? rule(cursor, cursor.next().start) : parseBlock(cursor);
}

export function parseBlock(cursor: Cursor): Block {
  const start = cursor.token.start;
  cursor.expect("{");
  const body = new StatementList(cursor.dialect.modernForms);
  cursor.nested(() => {
    // A classic callable holds no declarations, so one that starts here follows a missing brace.
    const lacksBrace = (): boolean => !cursor.dialect.modernForms && startsItem(cursor);
    while (!cursor.at("}") && !cursor.atEnd && !lacksBrace()) body.parseNext(cursor);
  });
  closeBrace(cursor, start);
  return { kind: "block", ...body.finish(), span: cursor.since(start) };
}

export function closeBrace(cursor: Cursor, start: number): void {
  if (cursor.at("}")) cursor.checkNoDocComment();
  if (cursor.eat("}")) return;
  cursor.reporter.error({ file: cursor.file, start, end: start + 1 }, "UnclosedBrace", "this `{` has no closing `}`");
}

/** Gathers statements. The last one is the list's value if no semicolon follows it. */
export class StatementList {
  private readonly statements: Statement[] = [];
  private endsOpen = false;

  constructor(private readonly allowsTail: boolean) {}

  get isEmpty(): boolean {
    return this.statements.length === 0;
  }

  parseNext(cursor: Cursor): void {
    this.endsOpen = false;
    if (cursor.eat(";")) return;
    const span = cursor.here();
    if (cursor.recover(() => this.statements.push(this.parseStatement(cursor)), statementKeywords)) return;
    this.statements.push({ kind: "expression", expression: { kind: "error", span } });
  }

  finish(): { statements: Statement[]; tail?: Expression } {
    const last = this.statements.at(-1);
    if (!this.endsOpen || last?.kind !== "expression") return { statements: this.statements };
    return { statements: this.statements.slice(0, -1), tail: last.expression };
  }

  private parseStatement(cursor: Cursor): Statement {
    if (startsItem(cursor)) return { kind: "item", item: parseItem(cursor) };
    cursor.checkNoDocComment();
    if (cursor.at("let") || cursor.at("mutable")) return parseBinding(cursor);
    const allocates = startsAllocation(cursor);
    const endsInBlock = allocates || startsControlFlow(cursor);
    const parsed = allocates
      ? parseAllocation(cursor)
      : endsInBlock
        ? parseControlFlow(cursor)
        : parseExpression(cursor);
    if (parsed.kind === "qubits") return parsed;
    const isLast = cursor.at("}") || cursor.atEnd;
    this.endsOpen = isLast && this.allowsTail;
    if (!endsInBlock && !this.endsOpen) cursor.expectSemicolon();
    return { kind: "expression", expression: parsed };
  }
}

function parseBinding(cursor: Cursor): Statement {
  const mutable = cursor.next().text === "mutable";
  const pattern = parsePattern(cursor);
  const span = cursor.here();
  // The names are bound even if the value does not parse, so that their uses raise no further errors.
  const value = cursor.recover(() => {
    cursor.expect("=");
    const expression = parseExpression(cursor);
    cursor.expectSemicolon();
    return expression;
  }, statementKeywords);
  return { kind: "let", mutable, pattern, value: value ?? { kind: "error", span } };
}

/** Each of these words is an ordinary name in some dialect, where a binding must follow to make it a statement. */
function startsAllocation(cursor: Cursor): boolean {
  const { text } = cursor.token;
  if (text !== "use" && text !== "borrow" && text !== "using" && text !== "borrowing") return false;
  if (cursor.keyword || (cursor.peek().kind === "name" && cursor.peek(2).text === "=")) return true;
  for (let ahead = 1; cursor.peek(ahead).kind === "name" || /^[(),]$/.test(cursor.peek(ahead).text); ahead++) {
    if (cursor.peek(ahead + 1).text === "=") return true;
  }
  return false;
}

function parseAllocation(cursor: Cursor): (Statement & { kind: "qubits" }) | Block {
  const { dialect } = cursor;
  const keyword = cursor.here();
  const { text } = cursor.next();
  const borrow = text.startsWith("borrow");
  const hint = `write \`${borrow ? "borrow" : "use"} q = Qubit();\``;
  const parenthesised = cursor.parenthesesHold("=") && cursor.eat("(");
  if (text.endsWith("ing")) cursor.requireForm(dialect.oldForms, keyword, `\`${text}\``, hint);
  if (parenthesised) cursor.requireForm(dialect.oldForms, keyword, "an allocation in parentheses", hint);
  const pattern = parsePattern(cursor);
  cursor.expect("=");
  const initializer = parseInitializer(cursor);
  if (parenthesised) cursor.expect(")");
  const statement = { kind: "qubits", borrow, pattern, initializer, span: cursor.since(keyword.start) } as const;
  if (!cursor.at("{")) {
    cursor.expectSemicolon();
    return statement;
  }
  cursor.requireForm(dialect.allowsQubitBlocks, cursor.here(), "under v2-preview-syntax, a block after `use`", hint);
  const block = parseBlock(cursor);
  return { ...block, statements: [statement, ...block.statements] };
}

function parseInitializer(cursor: Cursor): QubitInitializer {
  const start = cursor.token.start;
  if (cursor.eat("(")) {
    return cursor.group(
      () => parseInitializer(cursor),
      (items) => ({ kind: "tuple", items, span: cursor.since(start) }),
    );
  }
  if (!cursor.eat("Qubit")) throw cursor.unexpected("`Qubit()` or `Qubit[n]`");
  if (cursor.eat("[")) {
    const size = parseExpression(cursor);
    cursor.expect("]");
    return { kind: "array", size, span: cursor.since(start) };
  }
  if (!cursor.eat("(")) throw cursor.unexpected("`()` or `[n]`");
  if (!cursor.eat(")")) throw cursor.unexpected("`)`", "write `Qubit[n]` for several qubits");
  return { kind: "single", span: cursor.since(start) };
}

function parseIf(cursor: Cursor, start: number): Expression {
  const branches = [];
  let otherwise: Block | undefined;
  do {
    branches.push({ condition: parseExpression(cursor), body: parseBlock(cursor) });
  } while (cursor.eat("elif") || eatElseIf(cursor));
  if (cursor.eat("else")) otherwise = parseBlock(cursor);
  return { kind: "if", branches, otherwise, span: cursor.since(start) };
}

function eatElseIf(cursor: Cursor): boolean {
  if (!cursor.at("else") || cursor.peek().text !== "if") return false;
  cursor.reporter.error(cursor.here(), "Syntax", "Q# has no `else if`", "write `elif`");
  cursor.position += 2;
  return true;
}

function parseFor(cursor: Cursor, start: number): Expression {
  const parenthesised = cursor.parenthesesHold("in");
  if (parenthesised) {
    cursor.requireForm(cursor.dialect.oldForms, cursor.here(), "`for (x in xs)`", "leave out the parentheses");
    cursor.next();
  }
  const pattern = parsePattern(cursor);
  cursor.expect("in");
  const items = parseExpression(cursor);
  if (parenthesised) cursor.expect(")");
  return { kind: "for", pattern, items, body: parseBlock(cursor), span: cursor.since(start) };
}

function parseWhile(cursor: Cursor, start: number): Expression {
  return { kind: "while", condition: parseExpression(cursor), body: parseBlock(cursor), span: cursor.since(start) };
}

function parseRepeat(cursor: Cursor, start: number): Expression {
  const body = parseBlock(cursor);
  cursor.expect("until");
  const until = parseExpression(cursor);
  const fixup = cursor.eat("fixup") ? parseBlock(cursor) : undefined;
  return { kind: "repeat", body, until, fixup, span: cursor.since(start) };
}

function parseConjugation(cursor: Cursor, start: number): Expression {
  const within = parseBlock(cursor);
  cursor.expect("apply");
  return { kind: "conjugation", within, apply: parseBlock(cursor), span: cursor.since(start) };
}

function parseParallel(cursor: Cursor, start: number): Expression {
  const isConjugation = cursor.at("within") && cursor.peek().text === "{" && cursor.afterBrackets(1).text === "apply";
  if (isConjugation) {
    const message = "`within` after `parallel` starts a limit, not a conjugation";
    cursor.reporter.tolerate(cursor.here(), "Syntax", message, "put the conjugation in braces");
  }
  const hasLimit = !isConjugation && cursor.eat("within");
  const limit = hasLimit ? parseExpression(cursor) : undefined;
  const body = cursor.nested(() => (startsControlFlow(cursor) ? parseControlFlow(cursor) : parseExpression(cursor)));
  return { kind: "parallel", limit, body, span: cursor.since(start) };
}
