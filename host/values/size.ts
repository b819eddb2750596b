import type { Value } from "../../vm/values";

/** The most that one returned value may hold. Arrays share storage, so a value can be far larger than the heap. */
export const maxValueSize = 2 ** 24;

/** Counts an item as one, and so too each four characters. It stops counting once past the limit. */
export function sizeOf(value: Value): number {
  if (typeof value === "string") return 1 + value.length / 4;
  if (typeof value === "bigint") return value === BigInt.asIntN(64, value) ? 1 : value.toString(16).length / 3;
  let size = 1;
  if (Array.isArray(value)) for (let i = 0; i < value.length && size <= maxValueSize; i++) size += sizeOf(value[i]);
  return size;
}
