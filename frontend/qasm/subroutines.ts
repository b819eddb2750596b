// `def` and `extern`.
//
// The VM passes values, so a subroutine hands its mutable arrays back for the caller to store. Such a one, and one that
// can reach an `end`, returns a tuple: its value, whether the program has ended, and then those arrays.
import { item } from "../circuit/fold";
import { block, choose, constant, declare, fail, kept, load, type Node, nothing, pack } from "../circuit/nodes";
import { type Routine, unit, variable } from "../circuit/nodes";
import type { Span } from "../source";
import { convert, defaultOf, fromHost, toHost } from "./casts";
import { checkAs, checkType } from "./expressions";
import { checkDistinct } from "./gates";
import { checkPlace } from "./indexing";
import { type Scope, type Subroutine, variableValue } from "./scope";
import { checkStatements } from "./statements";
import type { Expression, Name, StatementOf } from "./tree";
import { baseOf, counted, isQuantum, refusal, shapeOf, typeText, type Value, voidType } from "./types";

export function defineSubroutine(scope: Scope, statement: StatementOf<"def">): void {
  const { name, body, span } = statement;
  const parameters = statement.parameters.map(({ type, name }) => ({
    name: name?.text,
    type: checkType(scope, type),
    isMutable: type.access === "mutable",
  }));
  const output = statement.output ? checkType(scope, statement.output) : voidType;
  if (isQuantum(output)) throw refusal(statement.output?.span ?? span, "TypeMismatch", "qubits cannot be returned");
  const signature = { parameters, output, ends: false, usesPhysical: false, usesHost: !body };
  if (!body) {
    if (parameters.some(({ isMutable }) => isMutable)) {
      throw refusal(span, "Unsupported", "the host gets copies of arrays, so an `extern` cannot take a `mutable` one");
    }
    const shapes = { parameters: parameters.map(({ type }) => shapeOf(type, span)), output: shapeOf(output, span) };
    const callee = { namespace: "extern", name: name.text, fromLibrary: false, ...shapes };
    scope.subroutines.set(name.text, { ...signature, callee });
    return;
  }

  const routine: Routine = { name: name.text, kind: "operation", span: name.span, parameters: [], body: nothing };
  const subroutine: Subroutine = { ...signature, callee: routine };
  scope.subroutines.set(name.text, subroutine);
  const build = (): void => {
    const [physical, handedBack] = [variable(), [] as Node[]];
    const given = parameters.map(() => variable());
    const checkBody = (): Node => {
      const setup: Node[] = [];
      statement.parameters.forEach((parameter, i) => {
        const { type, isMutable } = parameters[i];
        scope.declare(parameter.name as Name, () => {
          if (isQuantum(type) || parameter.type.access === "readonly") return { type, node: load(given[i]) };
          const local = type.kind === "array" ? variable(true) : given[i];
          if (local !== given[i]) setup.push(declare(local, load(given[i])));
          if (isMutable) handedBack.push(load(local));
          return variableValue(type, local);
        });
      });
      const last = output === voidType ? leave(scope, unit, false) : fail(`\`${name.text}\` ends without a \`return\``);
      return block([...setup, ...checkStatements(scope, body), last]);
    };
    routine.body = scope.nested(checkBody, { kind: "def", physical, subroutine, handedBack });
    routine.parameters = subroutine.usesPhysical ? [...given, physical] : given;
  };
  build();
  // The body's returns and its calls of itself depend on these, which only reading it has shown.
  if (subroutine.ends || subroutine.usesPhysical) build();
  if (onlyComputes(subroutine)) routine.kind = "function";
}

export function onlyComputes({ parameters, usesPhysical, usesHost }: Subroutine): boolean {
  return !usesPhysical && !usesHost && !parameters.some(({ type }) => isQuantum(type));
}

export function returnsTuple({ ends, parameters }: Subroutine): boolean {
  return ends || parameters.some(({ isMutable }) => isMutable);
}

function leave({ frame }: Scope, value: Node, hasEnded: boolean): Node {
  if (!returnsTuple(frame.subroutine as Subroutine)) return { kind: "return", value };
  return { kind: "return", value: pack([value, constant(hasEnded), ...(frame.handedBack ?? [])]) };
}

export function checkReturn(scope: Scope, { value, span }: StatementOf<"return">): Node {
  const output = scope.frame.subroutine?.output;
  if (!output) throw refusal(span, "MisplacedStatement", "`return` can only be in a `def`", "`end;` ends the program");
  if (!value && output !== voidType) throw refusal(span, "TypeMismatch", `a \`${typeText(output)}\` must be returned`);
  return leave(scope, value ? checkAs(scope, value, output) : unit, false);
}

export function endProgram(scope: Scope): Node {
  const { subroutine } = scope.frame;
  if (!subroutine) return { kind: "end" };
  subroutine.ends = true;
  return leave(scope, defaultOf(subroutine.output), true);
}

export function checkCall(
  scope: Scope,
  subroutine: Subroutine,
  name: Name,
  given: readonly Expression[],
  span: Span,
): Value {
  const { callee, parameters, output: type } = subroutine;
  if (given.length !== parameters.length) {
    const takes = counted(parameters.length, "argument");
    throw refusal(span, "WrongArgumentCount", `\`${name.text}\` takes ${takes}, not ${given.length}`);
  }
  if (subroutine.usesHost && scope.frame.subroutine) scope.frame.subroutine.usesHost = true;
  if (scope.frame.kind === "gate" && (!onlyComputes(subroutine) || returnsTuple(subroutine))) {
    throw refusal(span, "NotInGate", `a gate's definition can only call a \`def\` that just computes a value`);
  }
  const steps: Node[] = [];
  const writers: ((array: Node) => Node)[] = [];
  const values = parameters.map(({ type, isMutable }, i): Value => {
    if (!isMutable) return { type, node: checkAs(scope, given[i], type) };
    const place = checkPlace(scope, given[i], steps);
    if (!place.write || typeText(baseOf(place.type)) !== typeText(baseOf(type))) {
      const message = `a \`mutable\` parameter needs a variable that holds \`${typeText(baseOf(type))}\``;
      throw refusal(given[i].span, "TypeMismatch", message);
    }
    writers.push(place.write);
    return { type, node: convert(place, type, given[i].span) };
  });
  checkDistinct(
    values.filter((value) => isQuantum(value.type)),
    span,
    false,
  );
  if (!("body" in callee)) {
    const args = values.map((value) => toHost(value, span));
    return { type, node: fromHost({ kind: "call", callee, args }, type, `the result of \`${name.text}\``) };
  }

  const args = values.map(({ node }) => node);
  if (subroutine.usesPhysical) args.push(load(scope.physicalQubits(span)));
  const call: Node = { kind: "call", callee, args };
  if (!returnsTuple(subroutine)) return { type, node: call };
  const result = kept(call, steps);
  steps.push(...writers.map((write, i) => write(item(result, 2 + i))));
  if (subroutine.ends) steps.push(choose(item(result, 1), endProgram(scope)));
  return { type, node: block([...steps, item(result, 0)]) };
}
