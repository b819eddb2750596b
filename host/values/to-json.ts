import type { Shape } from "../../vm/bytecode/program";
import { formatValue } from "../../vm/format";
import { Pauli, type Qubit, Result, type Value } from "../../vm/values";
import type { JsonValue } from "../types";

/** `ofCallable` stands in for the name that a callable gets by default. */
export function toJson(value: Value, shape: Shape, ofCallable?: (callable: Value, shape: Shape) => unknown): JsonValue {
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
    case "callable":
      return ofCallable ? (ofCallable(value, shape) as JsonValue) : formatValue(value, shape, false);
    case "Range":
    case "unknown":
      return formatValue(value, shape, false);
    case "array":
      return (value as readonly Value[]).map((item) => toJson(item, shape.item, ofCallable));
    case "tuple":
      if (shape.openEnds) return formatValue(value, shape, false);
      return shape.items.map((item, i) => toJson((value as readonly Value[])[i], item, ofCallable));
    case "udt": {
      const base = toJson(value, shape.base, ofCallable);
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
