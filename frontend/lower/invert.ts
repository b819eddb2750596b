// Generates the adjoint of code that check/functors.ts has found invertible.
import { calledOperation } from "../check/functors";
import { runs, type Typed, type TypedOf, type TypedStatement } from "../check/typed";
import { primitives } from "../check/types";

function acts(node: Typed): boolean {
  return runs(node, (inner) => calledOperation(inner) !== undefined);
}

export function inverted(node: Typed): Typed {
  if (!acts(node)) return node;
  switch (node.kind) {
    case "block":
      return invertedBlock(node);
    case "if": {
      const branches = node.branches.map(({ condition, body }) => ({ condition, body: inverted(body) }));
      return { ...node, branches, otherwise: node.otherwise && inverted(node.otherwise) };
    }
    case "for":
      return { ...node, body: inverted(node.body), reversed: !node.reversed };
    case "conjugation":
      return { ...node, apply: inverted(node.apply) };
    case "call": {
      const { callee } = node;
      const { type, span } = callee;
      return { ...node, callee: { kind: "functor", functor: "Adjoint", operand: callee, type, span } };
    }
    default:
      return node;
  }
}

/** Bindings, allocations and classical statements keep their order and come first. The rest run backwards. */
function invertedBlock({ statements, tail, span }: TypedOf<"block">): Typed {
  const classical: TypedStatement[] = [];
  const quantum: TypedStatement[] = [];
  for (const statement of tail ? [...statements, { kind: "expression", value: tail } as const] : statements) {
    if (statement.kind !== "expression" || !acts(statement.value)) classical.push(statement);
    else quantum.push({ kind: "expression", value: inverted(statement.value) });
  }
  return { kind: "block", statements: classical.concat(quantum.reverse()), type: primitives.Unit, span };
}
