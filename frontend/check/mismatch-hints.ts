import { Specialization } from "../../vm/bytecode/program";
import type { Dialect } from "../dialect";
import { functorsOf, isUnit, resolved, showType, type Type } from "./types";

const conversions: Readonly<Record<string, string>> = {
  "Int Double": "use IntAsDouble, or write the number with a decimal point",
  "Double Int": "use Truncate, Round, Floor or Ceiling on the Double, or IntAsDouble on the Int",
  "Int BigInt": "use IntAsBigInt, or write the number with the suffix `L`",
  "BigInt Int": "use IntAsBigInt on the Int",
  "Result Bool": "compare it: `result == One`",
  "Bool Result": "use BoolAsResult",
  "Int Bool": "compare it: `n != 0`",
  "Int Result": "a Result is `Zero` or `One`",
  "Result Int": "write `result == One ? 1 | 0`",
};

/** How to turn a value of type `found` into one of type `wanted`, where there is a usual way. */
export function mismatchHint(wanted: Type, found: Type, dialect: Dialect): string | undefined {
  const [expected, actual] = [resolved(wanted), resolved(found)];
  const same = (a: Type, b: Type): boolean => showType(a) === showType(b);
  const conversion = conversions[`${actual.kind} ${expected.kind}`];
  if (conversion) return dialect.name === "2018" ? conversion.replace("IntAsDouble", "ToDouble") : conversion;
  if (actual.kind === "udt" && same(actual.declaration.base, expected)) return "unwrap it with `!`";
  if (expected.kind === "udt" && same(expected.declaration.base, actual)) {
    return `wrap it: \`${expected.declaration.name}(...)\``;
  }
  if (expected.kind === "array" && same(expected.item, actual)) return "put it in an array: `[item]`";
  if (actual.kind === "array" && same(actual.item, expected)) return "pick one item, or loop over the array";
  if (expected.kind === "String" && !isUnit(actual)) return 'write it into a string: `$"{value}"`';
  if (expected.kind === "array" && actual.kind === "array" && dialect.invariantArrays) {
    if (resolved(actual.item).kind === "arrow") return "arrays of callables must have exactly the same functors";
  }
  if (expected.kind !== "arrow" || actual.kind !== "arrow" || expected.callable !== actual.callable) return undefined;
  const missing = functorsOf(expected).has & ~functorsOf(actual).limit;
  if (missing === 0) return undefined;
  return `the operation must support ${missing & Specialization.Adjoint ? "Adjoint" : "Controlled"}`;
}
