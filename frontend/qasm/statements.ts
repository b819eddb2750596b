// Checks the statements that can stand in a block, and builds their code. program.ts has those of the top level alone.
import { range, reset } from "../circuit/fold";
import { block, type Branch, constantOf, declarations, declare, drop, forEach, int, isFixed } from "../circuit/nodes";
import { kept, load, type Node, nothing, pack, variable } from "../circuit/nodes";
import { convert, defaultOf, toBool, toInt } from "./casts";
import { unknownDuration } from "./complex";
import { asPatternOf, checkAs, checkExpression, checkQubits, checkType } from "./expressions";
import { broadcast, checkApplication, hasRepeat } from "./gates";
import { checkPlace } from "./indexing";
import { valueOf } from "./integers";
import { asInteger, binary } from "./operators";
import { type Scope, variableValue } from "./scope";
import { checkCall, checkReturn, endProgram } from "./subroutines";
import type { Expression, Statement, StatementOf } from "./tree";
import { durationType, intType, isQuantum, refusal, type Type, typeText, type Value } from "./types";

/** A gate must have an inverse, so its body has none of these. */
const notInGates: Partial<Record<Statement["kind"], string>> = {
  assign: "an assignment or a measurement",
  reset: "`reset`",
  while: "`while`",
  break: "`break`",
  continue: "`continue`",
  end: "`end`",
};

/** A wrong statement is reported and left out. */
export function checkStatements(scope: Scope, statements: Iterable<Statement>): Node[] {
  const nodes: Node[] = [];
  for (const statement of statements) {
    try {
      nodes.push(checkStatement(scope, statement));
    } catch (error) {
      scope.report(error);
    }
  }
  return nodes;
}

export function checkBlock(scope: Scope, statements: readonly Statement[]): Node {
  return scope.nested(() => block(checkStatements(scope, statements)));
}

export function checkStatement(scope: Scope, statement: Statement): Node {
  const { span } = statement;
  if (statement.kind === "apply" && !scope.subroutines.has(statement.name.text)) {
    return checkApplication(scope, statement);
  }
  const banned = scope.frame.kind === "gate" && notInGates[statement.kind];
  if (banned) throw refusal(span, "NotInGate", `a gate's definition cannot have ${banned}`);
  if (statement.kind === "declare") return declarations(checkDeclaration(scope, statement), span);
  if (statement.kind === "let") return declarations(checkAlias(scope, statement), span);
  return block([checkAction(scope, statement)], span);
}

function checkAction(scope: Scope, statement: Exclude<Statement, { kind: "declare" | "let" }>): Node {
  const { span } = statement;
  const condition = (expression: Expression): Node => toBool(checkExpression(scope, expression), expression.span);
  switch (statement.kind) {
    case "apply": {
      // Early versions call a subroutine as they apply a gate.
      const { name, args, operands, modifiers } = statement;
      const subroutine = scope.subroutines.get(name.text);
      if (subroutine && modifiers.length === 0) {
        return drop(checkCall(scope, subroutine, name, [...args, ...operands], span).node);
      }
      throw refusal(span, "TypeMismatch", `\`${name.text}\` is not a gate, so it takes no modifiers`);
    }
    case "assign":
      return checkAssignment(scope, statement);
    case "expression": {
      const { value } = statement;
      if (value.kind !== "name") return drop(checkExpression(scope, value).node);
      scope.lookUp(value);
      return nothing;
    }
    case "reset": {
      const steps: Node[] = [];
      for (const operand of statement.operands) {
        const { type, node } = checkQubits(scope, operand);
        steps.push(broadcast([{ type, node: kept(node, steps) }], span, ([qubit]) => drop(reset(qubit))));
      }
      return block(steps);
    }
    case "wait":
    case "block":
      if (statement.duration) checkAs(scope, statement.duration, durationType);
      if (statement.kind === "block") return checkBlock(scope, statement.body);
      statement.operands.forEach((operand) => checkQubits(scope, operand));
      return nothing;
    case "if": {
      const branches = statement.branches.map((branch) => ({
        condition: block([condition(branch.condition)], branch.condition.span),
        body: checkBlock(scope, [branch.body]),
      }));
      return { kind: "if", branches, otherwise: statement.otherwise && checkBlock(scope, [statement.otherwise]) };
    }
    case "switch":
      return checkSwitch(scope, statement);
    case "for":
      return checkFor(scope, statement);
    case "while":
      return { kind: "while", condition: condition(statement.condition), body: checkLoopBody(scope, statement.body) };
    case "break":
    case "continue":
      if (scope.frame.loops > 0) return { kind: statement.kind };
      throw refusal(span, "MisplacedStatement", `\`${statement.kind}\` can only be in a loop`);
    case "end":
      return endProgram(scope);
    case "return":
      return checkReturn(scope, statement);
    case "pulse": {
      const message = `\`${statement.construct}\` is pulse-level code, which ketvm does not simulate`;
      const keyword = { ...span, end: span.start + statement.construct.length };
      throw refusal(keyword, "PulseLevel", message, "define the operation with `gate` or `def`");
    }
    case "include":
    case "gate":
    case "def":
      throw refusal(span, "MisplacedStatement", `\`${statement.kind}\` can only be at the top level of a program`);
  }
}

/** `initial` gives the value of a variable that the statement gives none. */
export function checkDeclaration(
  scope: Scope,
  { role, type: syntax, name, value, span }: StatementOf<"declare">,
  initial: (type: Type) => Node = syntax.name === "stretch" ? () => unknownDuration : defaultOf,
): Node[] {
  const setup: Node[] = [];
  scope.declare(name, () => {
    const type = checkType(scope, syntax);
    if (isQuantum(type) || ((role === "input" || role === "output") && !scope.isGlobal)) {
      const what = isQuantum(type) ? "qubits" : `an \`${role}\``;
      throw refusal(span, "MisplacedStatement", `${what} can only be declared plainly, at the top level of a program`);
    }
    const node = value ? checkAs(scope, value, type) : initial(type);
    if (role === "const") {
      if (isFixed(node)) return { type, node };
      throw refusal(value?.span ?? span, "NotConstant", "the value of a `const` must be known before the run");
    }
    const holder = variable(type.kind === "array");
    setup.push(declare(holder, node));
    return variableValue(type, holder);
  });
  return setup;
}

function checkAlias(scope: Scope, { name, value }: StatementOf<"let">): Node[] {
  const setup: Node[] = [];
  scope.declare(name, () => {
    const place = checkPlace(scope, value, setup);
    if (!isQuantum(place.type)) return place;
    if (place.node.kind === "pack" && hasRepeat(place.node.items)) {
      throw refusal(value.span, "DuplicateQubit", "an alias cannot hold the same qubit twice");
    }
    const { type, node } = place;
    if (node.kind !== "pack" || !node.isFixed) return { type, node: kept(node, setup) };
    const holder = variable();
    setup.push(declare(holder, node));
    return { type, node: { ...node, holder } };
  });
  return setup;
}

function checkAssignment(scope: Scope, { target, operator, value, span }: StatementOf<"assign">): Node {
  const setup: Node[] = [];
  const place = checkPlace(scope, target, setup);
  const { type, write } = place;
  if (!write) {
    const message = isQuantum(type) ? "qubits cannot be assigned to" : "this is not a variable that can be changed";
    throw refusal(target.span, "NotAssignable", message);
  }
  const node = operator
    ? convert(binary(operator, place, checkExpression(scope, value), span), type, span, type.kind === "bit")
    : checkAs(scope, value, type);
  // A call may change the variable, of which the assignment then changes a part.
  const isSimple = place.variable !== undefined || value.kind === "measure";
  const stored = isSimple ? node : kept(node, setup);
  return block([...setup, write(stored)]);
}

function checkSwitch(scope: Scope, { value, cases, otherwise, span }: StatementOf<"switch">): Node {
  if (cases.length === 0) throw refusal(span, "MissingCase", "a `switch` needs a `case`");
  const setup: Node[] = [];
  const { type, node } = asInteger(checkExpression(scope, value), value.span);
  const subject: Value = { type, node: kept(node, setup) };
  const seen = new Set<bigint>();
  const matches = (label: Expression): Value => {
    const wanted = asPatternOf(value, subject, asInteger(checkExpression(scope, label), label.span));
    const known = valueOf(wanted.node);
    if (known === undefined) throw refusal(label.span, "NotConstant", "a `case` must be known before the run");
    if (seen.size === seen.add(known).size) throw refusal(label.span, "DuplicateCase", "this `case` is given twice");
    return binary("==", subject, wanted, label.span);
  };
  const branches = cases.map(({ labels, body }): Branch => {
    const tests = labels.map(matches);
    return { condition: tests.reduce((a, b) => binary("||", a, b, span)).node, body: checkBlock(scope, [body]) };
  });
  return block([...setup, { kind: "if", branches, otherwise: otherwise && checkBlock(scope, [otherwise]) }]);
}

function checkFor(scope: Scope, { type: syntax, name, over, body }: StatementOf<"for">): Node {
  const declared = syntax && checkType(scope, syntax);
  const [items, itemType] = checkItems(scope, over, declared ?? intType);
  const type = declared ?? itemType;
  const loop = (item: Node): Node => {
    const holder = variable(type.kind === "array");
    const first = declare(holder, convert({ type: itemType, node: item }, type, name.span));
    scope.declare(name, () => (isQuantum(type) ? { type, node: load(holder) } : variableValue(type, holder)));
    return block([first, checkLoopBody(scope, body)]);
  };
  return scope.nested(() => forEach(items, loop));
}

/** What a loop runs over, and the type of its items. */
function checkItems(scope: Scope, over: Expression, wanted: Type): [Node, Type] {
  if (over.kind === "list") return [pack(over.items.map((item) => checkAs(scope, item, wanted))), wanted];
  if (over.kind === "range") {
    if (!over.start || !over.end) throw refusal(over.span, "Syntax", "the range of a loop needs both of its ends");
    const [start, step, end] = [over.start, over.step, over.end].map((part) =>
      part ? toInt(checkExpression(scope, part), part.span) : int(1),
    );
    if (constantOf(step) === 0) throw refusal(over.span, "RangeStepZero", "a range cannot have a step of zero");
    return [range(start, step, end), intType];
  }
  const { type, node } = checkExpression(scope, over);
  if (type.kind === "array") return [node, type.item];
  throw refusal(over.span, "TypeMismatch", `a loop cannot run over \`${typeText(type)}\``);
}

function checkLoopBody(scope: Scope, body: Statement): Node {
  scope.frame.loops++;
  const code = checkBlock(scope, [body]);
  scope.frame.loops--;
  return code;
}
