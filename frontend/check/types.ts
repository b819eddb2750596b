import { Specialization, type PrimitiveName } from "../../vm/bytecode/program";
import type { CallableKind } from "../syntax/tree";
import type { TypeDeclaration } from "./declarations";

/**
 * The functors of an operation, as bits of Specialization. A written set has `has` equal to `limit`. A lambda starts
 * with none and no limit, and gains those that its uses require.
 */
export interface Functors {
  has: number;
  limit: number;
  link?: Functors;
}

export interface ArrowType {
  readonly kind: "arrow";
  readonly callable: CallableKind;
  readonly input: Type;
  readonly output: Type;
  readonly functors: Functors;
}

export interface TypeParameter {
  readonly kind: "parameter";
  readonly name: string;
  /** By class name, with the class's argument if it takes one. */
  readonly classes: Map<string, Type | undefined>;
}

export interface TypeVariable {
  readonly kind: "variable";
  bound?: Type;
  /** Checks that go on once the variable is bound. */
  readonly waiting: ((type: Type) => void)[];
}

export type Type =
  | { readonly kind: PrimitiveName }
  /** A range with open ends, as the bits of OpenSlice's operand. */
  | { readonly kind: "openRange"; readonly ends: number }
  | { readonly kind: "array"; readonly item: Type }
  | { readonly kind: "tuple"; readonly items: readonly Type[] }
  | ArrowType
  | { readonly kind: "udt"; readonly declaration: TypeDeclaration }
  | TypeParameter
  | TypeVariable
  /** Fits everything, so that one fault gives one error. */
  | { readonly kind: "error" };

export const primitives = {
  Int: { kind: "Int" },
  BigInt: { kind: "BigInt" },
  Double: { kind: "Double" },
  Bool: { kind: "Bool" },
  String: { kind: "String" },
  Result: { kind: "Result" },
  Pauli: { kind: "Pauli" },
  Qubit: { kind: "Qubit" },
  Range: { kind: "Range" },
  Unit: { kind: "tuple", items: [] },
} as const satisfies Record<PrimitiveName | "Unit", Type>;

export const errorType: Type = { kind: "error" };

export const arrayOf = (item: Type): Type => ({ kind: "array", item });
export const tupleOf = (items: readonly Type[]): Type => ({ kind: "tuple", items });
export const freshVariable = (): TypeVariable => ({ kind: "variable", waiting: [] });
export const fixedFunctors = (bits: number): Functors => ({ has: bits, limit: bits });
export const openFunctors = (): Functors => ({ has: 0, limit: Specialization.ControlledAdjoint });

/** Follows bound variables, at the top level only. */
export function resolved(type: Type): Type {
  let result = type;
  while (result.kind === "variable" && result.bound) result = result.bound;
  if (type.kind === "variable" && type !== result) type.bound = result;
  return result;
}

/** As `resolved`, and also looks through user-defined types. */
export function underlying(type: Type): Type {
  let result = resolved(type);
  while (result.kind === "udt") result = result.declaration.base;
  return result;
}

export function functorsOf(type: ArrowType): Functors {
  let functors = type.functors;
  while (functors.link) functors = functors.link;
  return functors;
}

export function isUnit(type: Type): boolean {
  const known = resolved(type);
  return known.kind === "tuple" && known.items.length === 0;
}

export function isComplex(type: Type): boolean {
  return type.kind === "udt" && type.declaration.isLibrary && type.declaration.qualifiedName === "Std.Core.Complex";
}

export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "array":
      return [type.item];
    case "tuple":
      return type.items;
    case "arrow":
      return [type.input, type.output];
    default:
      return [];
  }
}

export function substitute(type: Type, parameters: readonly TypeParameter[], types: readonly Type[]): Type {
  const visit = (part: Type): Type => {
    switch (part.kind) {
      case "parameter":
        return types[parameters.indexOf(part)] ?? part;
      case "array":
        return arrayOf(visit(part.item));
      case "tuple":
        return tupleOf(part.items.map(visit));
      case "arrow":
        return { ...part, input: visit(part.input), output: visit(part.output) };
      default:
        return part;
    }
  };
  return parameters.length === 0 ? type : visit(type);
}

const functorSuffixes = ["", " is Adj", " is Ctl", " is Adj + Ctl"];

/** For messages, so a huge type is cut short. */
export function showType(type: Type, qualified = false): string {
  let budget = 60;
  const show = (part: Type): string => {
    if (budget-- <= 0) return "…";
    const known = resolved(part);
    switch (known.kind) {
      case "array":
        return `${show(known.item)}[]`;
      case "tuple": {
        const items = known.items.slice(0, Math.max(budget, 2)).map(show);
        return items.length === 0 ? "Unit" : `(${items.join(", ")}${items.length === 1 ? "," : ""})`;
      }
      case "arrow": {
        const arrow = known.callable === "function" ? "->" : "=>";
        return `(${show(known.input)} ${arrow} ${show(known.output)}${functorSuffixes[functorsOf(known).has]})`;
      }
      case "udt":
        return qualified ? known.declaration.qualifiedName : known.declaration.name;
      case "parameter":
        return known.name;
      case "openRange":
        return "an open range";
      case "variable":
      case "error":
        return "_";
      default:
        return known.kind;
    }
  };
  return show(type);
}
