import { addInt } from "./arithmetic/int";
import type { Rules } from "./bytecode/program";
import { negativeInt, RunError } from "./errors";
import { arrayTooLong, limits } from "./limits";
import { reserve } from "./meter";
import { rangeLength, zeroStep } from "./ranges";
import { type Int, Range, type Value } from "./values";

type Items = readonly Value[];

/** V8 makes a dictionary of an array that is created any longer. */
const longestPresized = 2 ** 25;

/** Up to these lengths, pushing items is quicker than `concat`, which is a call into C++. */
const longestPushedTo = 16;
const mostPushed = 4;

function outOfRange(index: Int, array: Items): RunError {
  return new RunError("IndexOutOfRange", `index out of range: ${index} (the array's length is ${array.length})`);
}

/** Comes before making an array of this length. */
export function reserveArray(length: Int): void {
  if (length > limits.arrayLength) throw arrayTooLong(length);
  reserve(Number(length));
}

/** The size of an array of values or qubits. */
export function checkedSize(size: Int): number {
  if (size < 0) throw new RunError("InvalidArrayLength", `invalid array length: ${size} is negative`);
  return Number(size);
}

export function fillArray(item: Value, size: Int): Items {
  const length = checkedSize(size);
  reserveArray(size);
  if (length > longestPresized)
    return concatArrays(fillArray(item, longestPresized), fillArray(item, length - longestPresized));
  // With `new Array`, V8 would remember the most general kind of item seen here, and box the Doubles of later arrays.
  return (Reflect.construct(Array, [length]) as Value[]).fill(item);
}

export function concatArrays(a: Items, b: Items): Items {
  reserveArray(a.length + b.length);
  if (a.length > longestPushedTo || b.length > mostPushed) return a.concat(b);
  const joined = a.slice();
  for (let i = 0; i < b.length; i++) joined.push(b[i]);
  return joined;
}

export function copyArray(array: Items): Value[] {
  reserve(array.length);
  return array.slice();
}

function readPosition(array: Items, index: Int, rules: Rules): number {
  if (typeof index === "number" && index < array.length) {
    if (index >= 0) return index;
    if (rules.negativeIndices && index >= -array.length) return index + array.length;
  }
  throw outOfRange(index, array);
}

export function itemAt(array: Items, index: Int, rules: Rules): Value {
  return array[readPosition(array, index, rules)];
}

export function setItem(array: Value[], index: Int, item: Value): void {
  if (index < 0) throw negativeInt("the index of an update", index);
  if (typeof index !== "number" || index >= array.length) throw outOfRange(index, array);
  // V8 widens every array that passes one store to the most general kind seen there, so each kind has its own.
  if (typeof item !== "number") array[index] = item;
  else if ((item | 0) === item) array[index] = item;
  else array[index] = item;
}

export function update(array: Items, index: Int, item: Value): Items {
  const copy = copyArray(array);
  setItem(copy, index, item);
  return copy;
}

/** Appends check the limits when the length passes a multiple of this. */
export const appendsPerCheck = 2 ** 16;

/** Comes before growing an array in place, which may move it to a store half as large again. */
export function reserveGrowth(array: Items, added: number): void {
  const length = array.length + added;
  if (length > limits.arrayLength) throw arrayTooLong(length);
  const passesCheck = (array.length + appendsPerCheck - 1) % appendsPerCheck >= appendsPerCheck - added;
  reserve(passesCheck ? length + (length >> 1) : added);
}

export function pushItem(array: Value[], item: Value): void {
  if (array.length % appendsPerCheck === 0) reserveGrowth(array, 1);
  array.push(item);
}

export function pushItems(array: Value[], items: Items): void {
  const count = items.length;
  reserveGrowth(array, count);
  for (let i = 0; i < count; i++) array.push(items[i]);
}

export function slice(array: Items, range: Range, rules: Rules): Items {
  const { start, step } = range;
  if (step === 0) throw zeroStep();
  const length = rangeLength(range);
  reserve(Math.min(length, 2 * array.length));
  if (typeof start === "number" && (step === 1 || step === -1)) {
    const first = step === 1 ? start : start - length + 1;
    if (first >= 0 && first + length <= array.length) {
      const run = array.slice(first, first + length);
      return step === 1 ? run : run.reverse();
    }
  }
  const items = array.slice(0, 0);
  for (let index = start; items.length < length; index = addInt(index, step)) {
    pushItem(items, itemAt(array, index, rules));
  }
  return items;
}

/** Bit 0 of `open` leaves out the start, and bit 1 the end. */
export function openSlice(array: Items, start: Int, step: Int, end: Int, open: number, rules: Rules): Items {
  const last = array.length - 1;
  const from = open & 1 ? (step > 0 ? 0 : last) : start;
  const to = open & 2 ? (step > 0 ? last : 0) : end;
  return slice(array, new Range(from, step, to), rules);
}

export function updateSlice(array: Items, range: Range, items: Items, rules: Rules): Items {
  const copy = copyArray(array);
  setItems(copy, range, items, rules);
  return copy;
}

export function setItems(array: Value[], range: Range, items: Items, rules: Rules): void {
  if (range.step === 0) throw zeroStep();
  const length = rangeLength(range);
  if (rules.strictRanges && length !== items.length) {
    throw new RunError("LengthMismatch", `the range selects ${length} items, but ${items.length} are given`);
  }
  const count = Math.min(length, items.length);
  reserve(count);
  for (let i = 0, index = range.start; i < count; i++, index = addInt(index, range.step)) {
    setItem(array, readPosition(array, index, rules), items[i]);
  }
}

export function equalDeep(a: Value, b: Value): boolean {
  if (typeof a !== "object") return a === b;
  if (a instanceof Range && b instanceof Range) return a.start === b.start && a.step === b.step && a.end === b.end;
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  if (a.length !== b.length) return false;
  reserve(a.length);
  for (let i = 0; i < a.length; i++) if (!equalDeep(a[i], b[i])) return false;
  return true;
}
