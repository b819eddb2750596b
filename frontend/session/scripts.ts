// Ties a fragment's statements to the session's variables, by adding to the typed tree.
import type { Script } from "../check/bodies";
import { localsOf, walk, type Local, type Plan, type Typed, type TypedOf, type TypedStatement } from "../check/typed";
import { functorsOf, partsOf, primitives, resolved, type Type } from "../check/types";
import type { Held } from "../emit/held";
import type { Span } from "../source";

export interface Variable {
  readonly local: Local;
  readonly held: Held;
}

function bodyOf({ definition }: Script): TypedOf<"block"> {
  return (definition.plans[0] as Plan & { kind: "code" }).body as TypedOf<"block">;
}

export function withBody(script: Script, body: Typed): Script {
  const plans: Plan[] = [{ kind: "code", body, invert: false, distribute: false }];
  return { ...script, definition: { ...script.definition, plans } };
}

/** Binds each variable of the session that the script names, before its first statement. */
export function recalling(script: Script, variables: ReadonlyMap<string, Variable>): Script {
  const body = bodyOf(script);
  const bindings = new Map<Local, TypedStatement>();
  walk(body, (node) => {
    for (const local of node.kind === "local" ? [node.local] : node.kind === "assign" ? localsOf(node.target) : []) {
      const variable = variables.get(local.name);
      if (variable?.local !== local || bindings.has(local)) continue;
      const value: Typed = { kind: "held", held: variable.held, type: local.type, span: node.span };
      bindings.set(local, { kind: "let", binding: { kind: "bind", local }, value });
    }
  });
  return withBody(script, { ...body, statements: [...bindings.values(), ...body.statements] });
}

export interface Keeping {
  readonly script: Script;
  /** By the number that is kept with each value. One that shadows another comes after it. */
  readonly locals: readonly Local[];
  readonly keepsQubits: boolean;
}

/** After each outermost statement, hands over the variables that it bound or changed. Its qubits stay allocated. */
export function keeping(script: Script, variables: ReadonlyMap<string, Variable>): Keeping {
  const body = bodyOf(script);
  const numbers = new Map<Local, number>();
  const keep = (local: Local, span: Span): Typed => {
    const number = numbers.get(local) ?? numbers.size;
    numbers.set(local, number);
    return {
      kind: "keep",
      number,
      value: { kind: "local", local, type: local.type, span },
      type: primitives.Unit,
      span,
    };
  };
  const withKeeps = (statement: TypedStatement): TypedStatement[] => {
    const { span } = statement.kind === "qubits" ? statement : statement.value;
    const changed = new Set<Local>();
    const returns: TypedOf<"return">[] = [];
    walk({ ...body, statements: [statement], tail: undefined }, (node) => {
      if (node.kind === "assign") for (const local of localsOf(node.target)) changed.add(local);
      if (node.kind === "return") returns.push(node as TypedOf<"return">);
      return node.kind !== "lambda";
    });
    const outermost = [...changed].filter((local) => numbers.has(local) || variables.get(local.name)?.local === local);
    const keeps = outermost.map((local) => keep(local, span));
    for (const node of returns) node.onExit = keeps;
    const bound = statement.kind === "expression" ? [] : localsOf(statement.binding).map((local) => keep(local, span));
    const after = [...keeps, ...bound].map((value): TypedStatement => ({ kind: "expression", value }));
    return [statement.kind === "qubits" ? { ...statement, lasts: true } : statement, ...after];
  };

  const statements = body.statements.flatMap(withKeeps);
  let { tail } = body;
  if (tail) {
    const local: Local = { name: "", type: tail.type, mutable: false };
    const [, ...keeps] = withKeeps({ kind: "expression", value: tail });
    statements.push({ kind: "let", binding: { kind: "bind", local }, value: tail }, ...keeps);
    tail = { kind: "local", local, type: local.type, span: tail.span };
  }
  const locals = [...numbers.keys()];
  for (const type of [script.output, ...locals.map((local) => local.type)]) settleFunctors(type);
  const keepsQubits = body.statements.some(({ kind }) => kind === "qubits");
  return { script: withBody(script, { ...body, statements, tail }), locals, keepsQubits };
}

/** A lambda's body has been checked for the functors that it has by now, so a later fragment must not add any. */
function settleFunctors(type: Type): void {
  const known = resolved(type);
  if (known.kind === "arrow") functorsOf(known).limit = functorsOf(known).has;
  partsOf(known).forEach(settleFunctors);
}
