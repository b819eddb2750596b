// Which types have which operators.
import type { Dialect } from "../dialect";
import { isComplex, partsOf, primitives, type Type } from "./types";

export type ClassName = "Add" | "Sub" | "Mul" | "Div" | "Mod" | "Exp" | "Signed" | "Integral" | "Ord" | "Eq" | "Show";

/** Each class, with what a type outside it cannot do. */
export const abilities: Readonly<Record<ClassName, string>> = {
  Add: "be added",
  Sub: "be subtracted",
  Mul: "be multiplied",
  Div: "be divided",
  Mod: "give a remainder",
  Exp: "be raised to a power",
  Signed: "take a sign",
  Integral: "take bit operators",
  Ord: "be ordered",
  Eq: "be compared for equality",
  Show: "be written into a string",
};

export const classNames: readonly string[] = Object.keys(abilities);

/** False, or the parts of `type` that must be in the class as well. */
export function membership(type: Type, name: ClassName, dialect: Dialect): false | readonly Type[] {
  if (type.kind === "error" || (name === "Show" && dialect.showsEverything)) return [];
  if (type.kind === "parameter") return type.classes.has(name) && [];
  const isInteger = type.kind === "Int" || type.kind === "BigInt";
  const isReal = isInteger || type.kind === "Double";
  const isNumber = isReal || (dialect.wideOperators && isComplex(type));
  const isCompound = type.kind === "array" || type.kind === "tuple" || type.kind === "Range";
  switch (name) {
    case "Add":
      return (isNumber || type.kind === "String" || type.kind === "array") && [];
    case "Sub":
    case "Mul":
    case "Div":
    case "Exp":
    case "Signed":
      return isNumber && [];
    case "Mod":
      return (dialect.wideOperators ? isReal : isInteger) && [];
    case "Integral":
      return isInteger && [];
    case "Ord":
      return isReal && [];
    case "Eq":
      if (isCompound) return dialect.wideOperators && partsOf(type);
      return (isNumber || type.kind in primitives) && [];
    case "Show":
      return (isCompound || type.kind === "openRange" || type.kind in primitives) && partsOf(type);
  }
}

/** The type that the exponent of `base` must have. */
export function exponentType(base: Type): Type {
  if (base.kind === "parameter") return base.classes.get("Exp") ?? base;
  return base.kind === "BigInt" ? primitives.Int : base;
}
