import type { Shape } from "../../vm/bytecode/program";
import { formatValue } from "../../vm/format";
import { Pauli, type Qubit, Result, type Value } from "../../vm/values";
import type { JsonValue } from "../types";

export function toJson(value: Value, shape: Shape): JsonValue {
  switch (shape.kind) {
    case "Int":
      return typeof value === "bigint" ? String(value) : (value as number);
    case "Double":
      return Number.isFinite(value) ? (value as number) : String(value);
    case "BigInt":
      return String(value);
    case "Bool":
    case "String":
      return value as boolean | string;
    case "Result":
      return value === Result.Loss ? "Loss" : (value as number);
    case "Pauli":
      return Pauli[value as Pauli];
    case "Qubit":
      return (value as Qubit).id;
    case "Range":
    case "callable":
    case "unknown":
      return formatValue(value, shape, false);
    case "array":
      return (value as readonly Value[]).map((item) => toJson(item, shape.item));
    case "tuple":
      if (shape.openEnds) return formatValue(value, shape, false);
      return shape.items.map((item, i) => toJson((value as readonly Value[])[i], item));
    case "udt": {
      const base = toJson(value, shape.base);
      if (!namesEveryItem(shape)) return base;
      const at = (path: readonly number[]): JsonValue => path.reduce((json, i) => (json as JsonValue[])[i], base);
      return Object.fromEntries(shape.fields.map(({ name, path }) => [name, at(path)]));
    }
  }
}

/** A newtype with an unnamed item cannot be an object, so it stands for its base value. */
export function namesEveryItem({ base, fields }: Extract<Shape, { kind: "udt" }>): boolean {
  const paths = new Set(fields.map(({ path }) => path.join()));
  const covered = (shape: Shape, path: readonly number[]): boolean =>
    paths.has(path.join()) ||
    (shape.kind === "tuple" && shape.items.length > 0 && shape.items.every((item, i) => covered(item, [...path, i])));
  return covered(base, []);
}
