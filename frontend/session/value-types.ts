// Describes types to the host.
import { Specialization } from "../../vm/bytecode/program";
import type { ValueType } from "../api";
import { functorsOf, primitives, resolved, type Type } from "../check/types";

const descriptions = new WeakMap<Type, ValueType>();
const originals = new WeakMap<ValueType, Type>();

export function describeType(type: Type): ValueType {
  const known = resolved(type);
  const description = descriptions.get(known) ?? describe(known);
  descriptions.set(known, description);
  originals.set(description, known);
  return description;
}

/** The inverse of `describeType`. */
export function typeOf(description: ValueType): Type {
  return originals.get(description) as Type;
}

function describe(type: Type): ValueType {
  switch (type.kind) {
    case "array":
      return { kind: "array", item: describeType(type.item) };
    case "tuple":
      return { kind: "tuple", items: type.items.map(describeType) };
    case "openRange":
      return { kind: "tuple", items: [0, 1, 2].map(() => describeType(primitives.Int)), openEnds: type.ends };
    case "arrow": {
      const { has } = functorsOf(type);
      return {
        kind: "callable",
        callable: type.callable,
        input: describeType(type.input),
        output: describeType(type.output),
        adjoint: (has & Specialization.Adjoint) !== 0,
        controlled: (has & Specialization.Controlled) !== 0,
      };
    }
    case "udt": {
      const { name, scope, base, fields } = type.declaration;
      return {
        kind: "udt",
        name,
        namespace: scope.namespace,
        base: describeType(base),
        fields: [...fields].map(([text, field]) => ({ name: text, path: field.path, type: describeType(field.type) })),
      };
    }
    case "parameter":
      return { kind: "unknown", name: type.name };
    case "variable":
    case "error":
      return { kind: "unknown" };
    default:
      return { kind: type.kind };
  }
}
