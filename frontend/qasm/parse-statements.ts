// The statements of OpenQASM 2 and 3. A version's keywords decide which of them it has.
import { maxDiagnostics } from "../circuit/limits";
import { Abort } from "../diagnostics";
import type { QasmCursor } from "./cursor";
import { openqasm2, openqasm3, typeKeywords } from "./dialects";
import { parseEnclosed, parseExpression, parseIndex, parseList, parseReference, parseType } from "./parse-expressions";
import { parseFlat } from "./parse-flat";
import type { Expression, Modifier, Name, Parameter, Statement, StatementOf, TypeSyntax } from "./tree";

type WithoutSpan<T> = T extends unknown ? Omit<T, "span"> : never;
/** Each starts after its keyword. */
type Rule = (cursor: QasmCursor, keyword: string) => WithoutSpan<Statement>;

const none: readonly never[] = [];
const modifierKeywords: ReadonlySet<string> = new Set(["inv", "pow", "ctrl", "negctrl"]);

const rules: Readonly<Record<string, Rule>> = {
  include: (cursor) => ended(cursor, { kind: "include", path: parseString(cursor) }),
  reset: (cursor) => ({ kind: "reset", operands: parseOperands(cursor, true) }),
  barrier: (cursor) => ({ kind: "wait", operands: parseOperands(cursor, false) }),
  nop: (cursor) => ({ kind: "wait", operands: parseOperands(cursor, false) }),
  delay: (cursor) => ({
    kind: "wait",
    duration: parseEnclosed(cursor, "[", "]"),
    operands: parseOperands(cursor, false),
  }),
  box: (cursor) => ({
    kind: "block",
    duration: cursor.at("[") ? parseEnclosed(cursor, "[", "]") : undefined,
    body: parseBlock(cursor),
  }),
  let(cursor) {
    const name = cursor.name();
    cursor.expect("=");
    return ended(cursor, { kind: "let", name, value: parseExpression(cursor) });
  },
  const: (cursor) => parseDeclaration(cursor, "const"),
  input: (cursor) => parseDeclaration(cursor, "input"),
  output: (cursor) => parseDeclaration(cursor, "output"),
  if: parseIf,
  switch: parseSwitch,
  for: parseFor,
  while: (cursor) => ({ kind: "while", condition: parseEnclosed(cursor, "(", ")"), body: parseBody(cursor) }),
  break: (cursor) => ended(cursor, { kind: "break" }),
  continue: (cursor) => ended(cursor, { kind: "continue" }),
  end: (cursor) => ended(cursor, { kind: "end" }),
  return: (cursor) => ended(cursor, { kind: "return", value: cursor.at(";") ? undefined : parseValue(cursor) }),
  gate: parseGate,
  opaque: parseGate,
  def: parseSubroutine,
  extern: parseSubroutine,
  defcalgrammar: (cursor, construct) => ended(cursor, { kind: "pulse", construct, path: parseString(cursor) }),
  defcal: skipCalibration,
  cal: skipCalibration,
};

/** Those up to the end of the file or, `inBlock`, the closing brace. One with a syntax error is reported and left out. */
export function* parseStatements(cursor: QasmCursor, inBlock: boolean): Generator<Statement, void> {
  const { reporter } = cursor;
  const depth = cursor.depth + Number(inBlock);
  for (let count = 0; reporter.errorCount < maxDiagnostics; count++) {
    cursor.depth = depth;
    // The top level is emitted as it is read. Of a gate that is defined there, only the checked code is kept.
    if (depth <= 1) cursor.mark(2 * depth * count);
    let statement: Statement | undefined;
    try {
      statement = parseFlat(cursor);
      if (!statement) {
        skipDirectives(cursor);
        if (inBlock ? cursor.eat("}") : cursor.atEnd) break;
        if (cursor.atEnd) return reporter.report(cursor.here(), cursor.unexpected("`}`").problem);
        statement = parseStatement(cursor);
      }
    } catch (error) {
      if (!(error instanceof Abort) || ["ProgramTooLarge", "TooDeep"].includes(error.problem.code)) throw error;
      reporter.report(error.span, error.problem);
      skipStatement(cursor, inBlock);
      continue;
    }
    yield statement;
    // Whatever of a gate's body the checker has left unread.
    if (statement.kind === "gate" && statement.body) Array.from(statement.body);
  }
  cursor.depth = depth - Number(inBlock);
}

export function parseBlock(cursor: QasmCursor): Statement[] {
  cursor.expect("{");
  return cursor.nested(() => [...parseStatements(cursor, true)]);
}

/** Pragmas and annotations, which fill the rest of their line. */
function skipDirectives(cursor: QasmCursor): void {
  while (cursor.at("@") || cursor.at("#pragma") || cursor.keyword === "pragma") cursor.skipLine();
}

function skipStatement(cursor: QasmCursor, inBlock: boolean): void {
  for (let braces = 0; !cursor.atEnd && !(inBlock && braces === 0 && cursor.at("}"));) {
    const { text } = cursor.next();
    braces += Number(text === "{") - Number(text === "}");
    if (braces <= 0 && (text === ";" || text === "}") && !cursor.at("else")) return;
  }
}

function parseStatement(cursor: QasmCursor): Statement {
  const { start, text } = cursor.token;
  const { keyword } = cursor;
  if (keyword === undefined && text !== "{" && text !== ";") return parsePlain(cursor);
  if (keyword && modifierKeywords.has(keyword)) return parseModified(cursor);
  let statement: WithoutSpan<Statement>;
  if (keyword === undefined) statement = { kind: "block", body: cursor.eat(";") ? none : parseBlock(cursor) };
  else if (Object.hasOwn(rules, keyword)) statement = rules[keyword](cursor, cursor.next().text);
  else if (keyword === "qreg" || keyword === "creg")
    statement = ended(cursor, { kind: "declare", ...parseOld(cursor) });
  else if (keyword === "qubit" || typeKeywords.has(keyword)) statement = parseDeclaration(cursor);
  else if (keyword !== "OPENQASM") return parsePlain(cursor);
  else throw cursor.unexpected("a statement", "the version comes once, before all statements");
  return { ...statement, span: cursor.since(start) };
}

function ended<const T>(cursor: QasmCursor, statement: T): T {
  cursor.expectSemicolon();
  return statement;
}

/** A gate, an assignment, a measurement or a call. They can all start alike. */
function parsePlain(cursor: QasmCursor): Statement {
  const { start, text } = cursor.token;
  if (cursor.dialect === openqasm2 && openqasm3.keywords.has(text) && cursor.peek().text === "[") {
    throw cursor.unexpected("a statement of OpenQASM 2", `\`${text}\` needs \`OPENQASM 3;\` as the first line`);
  }
  const first = parseExpression(cursor);
  let value = first;
  if (cursor.atName || (first.kind === "call" && first.name.text === "gphase")) {
    const { name, args, duration } = gateHead(cursor, first);
    const operands = parseReferences(cursor);
    if (!cursor.at("->")) {
      cursor.expectSemicolon();
      return { kind: "apply", modifiers: none, name, args, duration, operands, span: cursor.since(start) };
    }
    value = { kind: "call", name, args: [...args, ...operands], span: cursor.since(start) };
  }
  if ((value.kind === "measure" || value.kind === "call") && cursor.eat("->")) {
    const target = ended(cursor, parseReference(cursor));
    return { kind: "assign", target, value, span: cursor.since(start) };
  }
  if (cursor.token.kind === "symbol" && cursor.token.text.endsWith("=")) {
    const operator = cursor.next().text.slice(0, -1) || undefined;
    value = ended(cursor, parseValue(cursor));
    return { kind: "assign", target: first, operator, value, span: cursor.since(start) };
  }
  cursor.expectSemicolon();
  return { kind: "expression", value, span: cursor.since(start) };
}

/** Reads an expression again as `name(args)[duration]`. */
function gateHead(cursor: QasmCursor, head: Expression): Pick<StatementOf<"apply">, "name" | "args" | "duration"> {
  if (head.kind === "name") return { name: head, args: none };
  if (head.kind === "call") return head;
  if (head.kind !== "index" || head.indices.length > 1 || head.target.kind === "index") throw cursor.unexpected("`;`");
  const { name, args } = gateHead(cursor, head.target);
  return { name, args, duration: head.indices[0] };
}

function parseModified(cursor: QasmCursor): Statement {
  const { start } = cursor.token;
  const modifiers: Modifier[] = [];
  while (modifierKeywords.has(cursor.keyword ?? "")) {
    const { text: name, start: at } = cursor.next();
    const argument = name === "pow" || (name !== "inv" && cursor.at("(")) ? parseEnclosed(cursor, "(", ")") : undefined;
    modifiers.push({ name, argument, span: cursor.since(at) });
    cursor.expect("@");
  }
  const name = cursor.name();
  const args = cursor.eat("(") ? parseList(cursor, ")") : none;
  const duration = cursor.at("[") ? parseEnclosed(cursor, "[", "]") : undefined;
  const operands = parseOperands(cursor, false);
  return { kind: "apply", modifiers, name, args, duration, operands, span: cursor.since(start) };
}

function parseReferences(cursor: QasmCursor): Expression[] {
  const operands = cursor.atName ? [parseReference(cursor)] : [];
  while (operands.length > 0 && cursor.eat(",") && !cursor.at(";")) operands.push(parseReference(cursor));
  return operands;
}

function parseOperands(cursor: QasmCursor, required: boolean): Expression[] {
  if (required && !cursor.atName) throw cursor.unexpected("a qubit or a register");
  return ended(cursor, parseReferences(cursor));
}

/** An expression, or a call whose qubits follow it as a gate's do. */
function parseValue(cursor: QasmCursor): Expression {
  const value = parseExpression(cursor);
  if (!cursor.atName || (value.kind !== "name" && value.kind !== "call")) return value;
  // A name on the next line more likely follows a missing semicolon.
  if (/[\r\n]/.test(cursor.file.text.slice(value.span.end, cursor.token.start))) return value;
  const { name, args } = gateHead(cursor, value);
  return { kind: "call", name, args: [...args, ...parseReferences(cursor)], span: cursor.since(value.span.start) };
}

function parseString(cursor: QasmCursor): string {
  if (cursor.token.kind !== "string") throw cursor.unexpected("a name in quotes");
  return cursor.next().text.slice(1, -1);
}

/** `qreg name[size]` or `creg name[size]`. */
function parseOld(cursor: QasmCursor, isNamed = true): { type: TypeSyntax; name: Name } {
  const span = cursor.here();
  const type = cursor.next().text === "qreg" ? "qubit" : "bit";
  const name = isNamed ? cursor.name() : { text: "", span };
  return { type: { name: type, sizes: cursor.at("[") ? [parseEnclosed(cursor, "[", "]")] : [], span }, name };
}

function parseDeclaration(cursor: QasmCursor, role?: StatementOf<"declare">["role"]): WithoutSpan<Statement> {
  const type = parseType(cursor);
  if (!role && cursor.at("(")) {
    const operand = parseEnclosed(cursor, "(", ")");
    return ended(cursor, { kind: "expression", value: { kind: "cast", type, operand, span: type.span } });
  }
  const name = cursor.name();
  if (role === "const" && !cursor.at("=")) throw cursor.unexpected("`=`", "a constant needs a value");
  const mayHaveValue = type.name !== "qubit" && role !== "input" && role !== "output";
  const value = mayHaveValue && cursor.eat("=") ? parseValue(cursor) : undefined;
  return ended(cursor, { kind: "declare", role, type, name, value });
}

function parseBody(cursor: QasmCursor): Statement {
  skipDirectives(cursor);
  if (cursor.at(";")) throw cursor.unexpected("a statement");
  return cursor.nested(() => parseStatement(cursor));
}

/** A chain of `else if` is flat. */
function parseIf(cursor: QasmCursor): WithoutSpan<Statement> {
  const branches = [];
  do {
    branches.push({ condition: parseEnclosed(cursor, "(", ")"), body: parseBody(cursor) });
    if (cursor.keyword !== "else") return { kind: "if", branches };
    cursor.next();
  } while (cursor.eat("if"));
  return { kind: "if", branches, otherwise: parseBody(cursor) };
}

function parseSwitch(cursor: QasmCursor): WithoutSpan<Statement> {
  const value = parseEnclosed(cursor, "(", ")");
  const cases = [];
  let otherwise: Statement | undefined;
  const body = (): Statement => {
    if (!cursor.at("{")) throw cursor.unexpected("`{`");
    return parseBody(cursor);
  };
  cursor.expect("{");
  while (!cursor.eat("}")) {
    if (!otherwise && cursor.eat("default")) otherwise = body();
    else if (cursor.eat("case")) {
      const labels = [parseExpression(cursor)];
      while (cursor.eat(",") && !cursor.at("{")) labels.push(parseExpression(cursor));
      cases.push({ labels, body: body() });
    } else throw cursor.unexpected(otherwise ? "`case` or `}`" : "`case`, `default` or `}`");
  }
  return { kind: "switch", value, cases, otherwise };
}

/** Early exporters leave out the variable's type. */
function parseFor(cursor: QasmCursor): WithoutSpan<Statement> {
  const type = cursor.atName ? undefined : parseType(cursor);
  const name = cursor.name();
  cursor.expect("in");
  if (!cursor.eat("[")) return { kind: "for", type, name, over: parseExpression(cursor), body: parseBody(cursor) };
  const over = parseIndex(cursor);
  if (over.kind !== "range") throw cursor.unexpected("`:`", "a range reads `[start:end]` or `[start:step:end]`");
  cursor.expect("]");
  return { kind: "for", type, name, over, body: parseBody(cursor) };
}

function parseGate(cursor: QasmCursor, keyword: string): WithoutSpan<Statement> {
  const name = cursor.name();
  const angles = cursor.eat("(") ? cursor.list(")", () => cursor.name()).items : none;
  if (!cursor.atName) throw cursor.unexpected("the name of a qubit");
  const qubits = cursor.list(keyword === "gate" ? "{" : ";", () => cursor.name()).items;
  if (keyword !== "gate") return { kind: "gate", name, angles, qubits };
  const isTopLevel = cursor.depth === 0;
  const body = isTopLevel ? parseStatements(cursor, true) : cursor.nested(() => [...parseStatements(cursor, true)]);
  return { kind: "gate", name, angles, qubits, body };
}

function parseSubroutine(cursor: QasmCursor, keyword: string): WithoutSpan<Statement> {
  const isExtern = keyword === "extern";
  const name = cursor.name();
  const parameter = (): Parameter => {
    if (cursor.at("qreg") || cursor.at("creg")) return parseOld(cursor, !isExtern);
    return { type: parseType(cursor), name: isExtern ? undefined : cursor.name() };
  };
  if (!isExtern && !cursor.at("(")) throw cursor.unexpected("`(`");
  const parameters = cursor.eat("(") ? cursor.list(")", parameter).items : none;
  const output = cursor.eat("->") ? parseType(cursor) : undefined;
  if (isExtern) cursor.expectSemicolon();
  return { kind: "def", name, parameters, output, body: isExtern ? undefined : parseBlock(cursor) };
}

/** Its body is in another language, of which only the braces matter. */
function skipCalibration(cursor: QasmCursor, construct: string): WithoutSpan<Statement> {
  while (!cursor.at("{") && !cursor.at(";") && !cursor.atEnd) cursor.next();
  cursor.expect("{");
  for (let braces = 1; braces > 0;) {
    if (cursor.atEnd) throw cursor.unexpected("`}`");
    const { text } = cursor.next();
    braces += Number(text === "{") - Number(text === "}");
  }
  return { kind: "pulse", construct };
}
