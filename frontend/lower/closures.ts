// Turns a lambda into a callable of its own, which takes the variables that it captures before its parameters.
import { Specialization } from "../../vm/bytecode/program";
import { withFunctor } from "../check/bodies";
import { walk, type Definition, type Local, type Plan, type TypedOf } from "../check/typed";
import { functorsOf, resolved, type ArrowType } from "../check/types";

export interface Closure {
  readonly definition: Definition;
  readonly captures: readonly Local[];
}

const { Body, Adjoint, Controlled, ControlledAdjoint } = Specialization;

export function closureOf(lambda: TypedOf<"lambda">, isOutside: (local: Local) => boolean): Closure {
  const { parameter, body, span } = lambda;
  const captures = new Set<Local>();
  walk(body, (node) => void (node.kind === "local" && isOutside(node.local) && captures.add(node.local)));
  const type = resolved(lambda.type) as ArrowType;
  const plain: Plan = { kind: "code", body, invert: false, distribute: false };
  const plans = [Body, Adjoint, Controlled, ControlledAdjoint].map((which) =>
    which & ~functorsOf(type).has ? undefined : withFunctor(plain, which),
  );
  return { definition: { name: "<lambda>", callable: type.callable, parameter, plans, span }, captures: [...captures] };
}
