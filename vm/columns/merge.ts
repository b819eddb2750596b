// Makes one value of the values that two sets of shots hold. Whatever they have in common stays uniform.
import { reserve } from "../meter";
import { Boxed, Callable, Range, type Value } from "../values";
import { numbersOf, spreadBits } from "./arithmetic";
import { newRow, newNumbers } from "./memory";
import { BitColumn, Column, NumberColumn } from "./column";
import { columnOfGroups, groupLanes, templateOf } from "./groups";
import { mapLanes } from "./map";
import type { Mask } from "./mask";
import { mergeSelections, Selection } from "./selection";
import { mergeSums } from "./sum";

/** Two masks with no lane in common, and both together. */
export interface Sides {
  readonly left: Mask;
  readonly right: Mask;
  readonly both: Mask;
}

/** Closures can nest without end, and values are merged by recursion. */
const MAX_DEPTH = 200;
/** Arrays of differing length are kept lane by lane, which costs more than a split if they hold more columns. */
const MAX_COLUMNS_IN_ENTRY = 64;

/** Undefined if the shots had better go on apart. */
export function merge(a: Value, b: Value, sides: Sides, depth = 0): Value | undefined {
  if (Object.is(a, b)) return a;
  if (depth > MAX_DEPTH) return undefined;
  const { left, right } = sides;
  // The state of a loop over a selection is boxed too.
  if ((a instanceof Boxed && !(a instanceof Column)) || (b instanceof Boxed && !(b instanceof Column)))
    return undefined;
  const areUnlikeLists =
    a instanceof Selection || b instanceof Selection || (Array.isArray(a) && Array.isArray(b) && a.length !== b.length);
  const selection = areUnlikeLists ? mergeSelections(a, left, b, right) : undefined;
  if (selection !== undefined) return selection;
  if (a instanceof Column) a = Array.isArray(b) ? asArray(a, left) : a.within(left);
  if (b instanceof Column) b = Array.isArray(a) ? asArray(b, right) : b.within(right);
  if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) return mergeItems(a, b, sides, depth);
  if (a instanceof Range && b instanceof Range && a.start === b.start && a.step === b.step && a.end === b.end) return a;
  if (a instanceof Callable && b instanceof Callable && isSameCode(a, b)) {
    const captures = mergeItems(a.captures, b.captures, sides, depth);
    return captures === a.captures ? a : captures && new Callable(a.index, captures, a.adjoint, a.controlled);
  }
  const x = asEntries(a, left);
  const y = asEntries(b, right);
  if (x === undefined || y === undefined) return undefined;
  return mergeBits(x, y, sides) ?? mergeSums(x, left, y, right) ?? mergeNumbers(x, y, sides);
}

export function isSameCode(a: Callable, b: Callable): boolean {
  return a.index === b.index && a.adjoint === b.adjoint && a.controlled === b.controlled;
}

/** A column of arrays as an array of columns, if their lengths agree; otherwise the column. */
export function asArray(column: Column, mask: Mask): Value {
  const own = column.within(mask);
  const length = mapLanes([own], mask, ([array]) => (array as Value[]).length);
  if (typeof length !== "number") return own;
  if (own instanceof BitColumn) {
    return Array.from({ length }, (_, i) => mapLanes([own], mask, ([array]) => (array as Value[])[i]));
  }
  const groups = groupLanes([own], mask);
  const arrays = groups.firsts.map((lane) => own.at(lane) as Value[]);
  const itemsAt = (i: number): Value[] => arrays.map((array) => array[i]);
  return Array.from({ length }, (_, i) => columnOfGroups(groups, mask, itemsAt(i)));
}

function mergeItems(
  a: readonly Value[],
  b: readonly Value[],
  sides: Sides,
  depth: number,
): readonly Value[] | undefined {
  reserve(a.length);
  let merged: Value[] | undefined;
  for (let i = 0; i < a.length; i++) {
    if (Object.is(a[i], b[i])) continue;
    const repeats = i > 0 && Object.is(a[i], a[i - 1]) && Object.is(b[i], b[i - 1]);
    const item = repeats ? (merged ?? a)[i - 1] : merge(a[i], b[i], sides, depth + 1);
    if (item === undefined) return undefined;
    if (!Object.is(item, a[i])) (merged ??= a.slice())[i] = item;
  }
  return merged ?? a;
}

/** A column, or a value that holds none. */
function asEntries(value: Value, mask: Mask): Value | undefined {
  if (typeof value !== "object" || value instanceof Column) return value;
  const { columns, at } = templateOf(value, mask);
  if (columns.length === 0) return at(mask.first);
  if (columns.length > MAX_COLUMNS_IN_ENTRY) return undefined;
  const groups = groupLanes(columns, mask);
  return columnOfGroups(groups, mask, groups.firsts.map(at));
}

/** Where the two sides hold only two values between them. */
function mergeBits(a: Value, b: Value, { left }: Sides): Value | undefined {
  if (a instanceof NumberColumn || b instanceof NumberColumn) return undefined;
  const pair = a instanceof BitColumn ? a : b instanceof BitColumn ? b : undefined;
  if (pair === undefined) return Object.is(a, b) ? a : new BitColumn(left.lanes, left.bits, b, a);
  // A side is 1 where its row, anded with the first word and then added to the second, is 1.
  const termsOf = (side: Value): readonly [Int32Array, number, number] | undefined => {
    const [row, zero, one] = side instanceof BitColumn ? [side.bits, side.zero, side.one] : [pair.bits, side, side];
    if (![zero, one].every((value) => Object.is(value, pair.zero) || Object.is(value, pair.one))) return undefined;
    const [atZero, atOne] = [-Object.is(zero, pair.one), -Object.is(one, pair.one)];
    return [row, (atZero ^ atOne) | 0, atZero | 0];
  };
  const [x, y] = [termsOf(a), termsOf(b)];
  if (x === undefined || y === undefined) return undefined;
  return new BitColumn(left.lanes, selectBits(left.bits, ...x, ...y), pair.zero, pair.one);
}

function selectBits(
  mask: Int32Array,
  a: Int32Array,
  keepA: number,
  flipA: number,
  b: Int32Array,
  keepB: number,
  flipB: number,
): Int32Array {
  const out = newRow(mask.length);
  for (let i = 0; i < mask.length; i++) {
    out[i] = (mask[i] & ((a[i] & keepA) ^ flipA)) | (~mask[i] & ((b[i] & keepB) ^ flipB));
  }
  return out;
}

function mergeNumbers(a: Value, b: Value, { left, right, both }: Sides): Value {
  const isNumeric = holdsNumbers(a) && holdsNumbers(b);
  const canChange = (value: Value): value is NumberColumn =>
    value instanceof NumberColumn &&
    value.coversAll &&
    (value.table === undefined ? isNumeric : value.table.length < 4 * value.lanes.size);
  if (canChange(b) && !(canChange(a) && left.count > right.count)) return b.with(left, codesOf(a, left, b.table));
  if (canChange(a)) return a.with(right, codesOf(b, right, a.table));

  const table = isNumeric ? undefined : [];
  const [x, y] = [codesOf(a, left, table), codesOf(b, right, table)];
  const [first, second] = [left.list, right.list];
  const { lanes } = left;
  if (8 * (x.length + y.length) >= lanes.size) {
    const numbers = newNumbers(lanes.size);
    for (let i = 0; i < x.length; i++) numbers[first[i]] = x[i];
    for (let i = 0; i < y.length; i++) numbers[second[i]] = y[i];
    return new NumberColumn(lanes.all, numbers, table);
  }
  const numbers = newNumbers(x.length + y.length);
  for (let i = 0, j = 0; i + j < numbers.length;) {
    if (j === y.length || (i < x.length && first[i] < second[j])) numbers[i + j] = x[i++];
    else numbers[i + j] = y[j++];
  }
  return new NumberColumn(both, numbers, table);
}

function holdsNumbers(value: Value): boolean {
  if (value instanceof BitColumn) return typeof value.zero === "number" && typeof value.one === "number";
  return value instanceof NumberColumn ? value.table === undefined : typeof value === "number";
}

/** A number for each lane of the mask: its value, or that value's place in a table, which grows as needed. */
function codesOf(value: Value, mask: Mask, table: Value[] | undefined): Float64Array {
  if (!(value instanceof Column)) {
    return newNumbers(mask.count).fill(table === undefined ? (value as number) : table.push(value) - 1);
  }
  if (table === undefined) return numbersOf(value, mask) as Float64Array;
  if (value instanceof BitColumn) return spreadBits(value, mask, table.length, table.push(value.zero, value.one) - 1);
  if (value instanceof NumberColumn && value.table === table) return value.numbersIn(mask);
  const { ids, firsts } = groupLanes([value], mask);
  const start = table.length;
  reserve(firsts.length);
  for (const lane of firsts) table.push(value.at(lane));
  const codes = newNumbers(ids.length);
  for (let i = 0; i < ids.length; i++) codes[i] = start + ids[i];
  return codes;
}
