// Tells whether a call's result has kept an array that a variable lent to the call.
import type { Shape } from "./bytecode/program";
import { Boxed, type Callable, type Value } from "./values";

type Items = readonly Value[];

/** A longer search could cost more than the copy that it is meant to save. */
const mostVisits = 256;
let visitsLeft = 0;

export function mayHold(value: Value, array: Items, shape: Shape): boolean {
  visitsLeft = mostVisits;
  return search(value, array, shape);
}

function search(value: Value, array: Items, shape: Shape): boolean {
  if (value === array || --visitsLeft < 0) return true;
  if (value instanceof Boxed) return !isFlat(shape);
  switch (shape.kind) {
    case "array":
      return !isFlat(shape.item) && (value as Items).some((item) => search(item, array, shape.item));
    case "tuple":
      return shape.items.some((item, i) => search((value as Items)[i], array, item));
    case "udt":
      return search(value, array, shape.base);
    case "callable":
      return (value as Callable).captures.length > 0;
    default:
      return shape.kind === "unknown";
  }
}

/** Its values hold no arrays. */
function isFlat(shape: Shape): boolean {
  if (--visitsLeft < 0) return false;
  if (shape.kind === "tuple") return shape.items.every(isFlat);
  if (shape.kind === "udt") return isFlat(shape.base);
  return shape.kind !== "array" && shape.kind !== "callable" && shape.kind !== "unknown";
}
