// Compares the variables of two paths. What they have shared since they split is the same object, and costs nothing.
import { Column } from "../columns/column";
import { mapLanes } from "../columns/map";
import type { Mask } from "../columns/mask";
import { isSameCode } from "../columns/merge";
import { Boxed, Callable, Qubit, Range, type Value } from "../values";

/** Closures can nest without end, and values are followed by recursion. */
const MAX_DEPTH = 1000;
const MOST_SKETCHED_ITEMS = 4096;
const MOST_ITEMS_OF_AN_ARRAY = 256;

/** A hash that equal values share, of a bounded sample of a value. `items` tells how much it has looked at. */
export function sketch(whole: Value): { readonly hash: number; readonly items: number } {
  let [hash, items] = [0, 0];
  const add = (number: number): void => {
    hash = Math.imul(hash ^ (hash >>> 15) ^ number ^ ((number * 2 ** 24) % 2 ** 32), 0x2c1b3c6d) + 1;
  };
  const visit = (value: Value, depth: number): void => {
    items++;
    if (typeof value === "string") return add(value.length + 64 * value.charCodeAt(value.length - 1));
    if (typeof value !== "object") return add(typeof value === "bigint" ? Number(value & 0xffffffffn) : Number(value));
    if (value instanceof Qubit) return add(value.id);
    if (value instanceof Callable) add(value.index);
    const array = value instanceof Callable ? value.captures : value;
    if (!Array.isArray(array) || depth > MAX_DEPTH) return;
    add(array.length);
    const step = array[0] instanceof Qubit ? array.length : Math.ceil(array.length / MOST_ITEMS_OF_AN_ARRAY);
    for (let i = array.length - 1; i >= 0 && items < MOST_SKETCHED_ITEMS; i -= step) visit(array[i], depth + 1);
  };
  visit(whole, 0);
  return { hash, items };
}

/** For values with no columns: true only if no program can tell the two apart. A released qubit equals nothing but itself. */
export function isSameValue(a: Value, b: Value, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (depth > MAX_DEPTH) return false;
  if (a instanceof Range) return b instanceof Range && a.start === b.start && a.step === b.step && a.end === b.end;
  if (a instanceof Callable)
    return b instanceof Callable && isSameCode(a, b) && isSameValue(a.captures, b.captures, depth + 1);
  if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!isSameValue(a[i], b[i], depth + 1)) return false;
  return true;
}

/** The value with some of its qubits replaced. Undefined if it is nested too deeply, or holds a loop over a selection. */
export function translateQubits(
  whole: Value,
  translation: ReadonlyMap<Qubit, Qubit>,
  shots: Mask | undefined,
): Value | undefined {
  if (translation.size === 0) return whole;
  const known = new Map<Value, Value>();
  let hasFailed = false;
  const translate = (value: Value, depth: number): Value => {
    if (typeof value !== "object") return value;
    if (value instanceof Qubit) return translation.get(value) ?? value;
    if ((hasFailed ||= depth > MAX_DEPTH)) return value;
    if (!known.has(value)) known.set(value, translateParts(value, depth + 1));
    return known.get(value) as Value;
  };
  const translateParts = (value: Value, depth: number): Value => {
    if (value instanceof Column) {
      if (!value.holdsObjects || shots === undefined) return value;
      return mapLanes([value], shots, ([entry]) => translate(entry, depth));
    }
    hasFailed ||= value instanceof Boxed;
    if (value instanceof Callable) {
      const captures = translate(value.captures, depth) as Value[];
      return captures === value.captures ? value : new Callable(value.index, captures, value.adjoint, value.controlled);
    }
    if (!Array.isArray(value)) return value;
    const items = value.map((item) => translate(item, depth));
    return items.every((item, i) => Object.is(item, value[i])) ? value : items;
  };
  const translated = translate(whole, 0);
  return hasFailed ? undefined : translated;
}
