// Sorts lanes into groups that hold equal values, so that work on a column is done once for each distinct entry.
import { reserve } from "../meter";
import { Callable, type Value } from "../values";
import { type Bits, wordsFor } from "./bits";
import { BitColumn, Column, NumberColumn, resolve } from "./column";
import { Mask } from "./mask";
import { columnWork, newNumbers, newRow } from "./memory";

export interface Groups {
  /** The group of each lane of the mask, in order. Groups are numbered as they first appear. */
  readonly ids: Int32Array;
  /** The first lane of each group. */
  readonly firsts: readonly number[];
}

/** A value that may hold columns at any depth. */
export interface Template {
  /** Those that vary, in the mask's lanes. */
  readonly columns: readonly Column[];
  /** How many arrays, and how many items in them, `at` makes anew. */
  readonly arrays: number;
  readonly items: number;
  /** False if closures are nested so deeply that the innermost were not searched, and may still hold columns. */
  readonly isComplete: boolean;
  /** The value in one lane. The parts that hold no column are shared. */
  readonly at: (lane: number) => Value;
}

const NANOSECONDS_TO_REFINE = 12;
const NANOSECONDS_PER_RESULT = 30;
const SMALL_NUMBERS = 2048;
const MAX_DEPTH = 2100;

type Reader = (lane: number) => Value;

export function templateOf(whole: Value, mask: Mask): Template {
  /** Each column that varies, in the lanes of the mask. */
  const varying = new Map<Value, Column>();
  const size = { arrays: 0, items: 0 };
  let [depth, isComplete] = [0, true];
  const known = new Map<Value, Reader | undefined>();

  function readerOf(value: Value): Reader | undefined {
    if (typeof value !== "object") return undefined;
    if (depth > MAX_DEPTH) return void (isComplete = false);
    depth++;
    if (!known.has(value)) known.set(value, makeReader(value));
    depth--;
    return known.get(value);
  }

  function makeReader(value: Value): Reader | undefined {
    if (value instanceof Column) {
      const column = resolve(value, mask);
      if (!(column instanceof Column)) return () => column;
      varying.set(value, column);
      return (lane) => column.at(lane);
    }
    if (value instanceof Callable) {
      const captures = readerOf(value.captures);
      const { index, adjoint, controlled } = value;
      return captures && ((lane) => new Callable(index, captures(lane) as Value[], adjoint, controlled));
    }
    if (!Array.isArray(value)) return undefined;
    reserve(value.length);
    const places: number[] = [];
    const readers: Reader[] = [];
    // Most columns in arrays are results and Bools, which are read with no call.
    const bitPlaces: number[] = [];
    const bitColumns: BitColumn[] = [];
    for (let i = 0; i < value.length; i++) {
      const reader = readerOf(value[i]);
      if (reader === undefined) continue;
      const column = varying.get(value[i]);
      (column instanceof BitColumn ? bitPlaces : places).push(i);
      if (column instanceof BitColumn) bitColumns.push(column);
      else readers.push(reader);
    }
    if (places.length + bitPlaces.length === 0) return undefined;
    size.arrays++;
    size.items += value.length;
    const blank = value.slice();
    bitPlaces.forEach((place, i) => (blank[place] = bitColumns[i].zero));
    const rows = bitColumns.map(({ bits }) => bits);
    return (lane) => {
      reserve(value.length);
      const items = blank.slice();
      for (let i = 0; i < rows.length; i++)
        if ((rows[i][lane >> 5] >>> lane) & 1) items[bitPlaces[i]] = bitColumns[i].one;
      for (let i = 0; i < places.length; i++) items[places[i]] = readers[i](lane);
      return items;
    };
  }

  const at = readerOf(whole) ?? (() => whole);
  return { columns: [...varying.values()], ...size, isComplete, at };
}

/** Lanes are in one group if they agree in every column. Equal arrays that were made apart may count as different. */
export function groupLanes(columns: readonly Column[], mask: Mask): Groups {
  const { list } = mask;
  const ids = newRow(list.length);
  const codes = newRow(list.length);
  let firsts = [list[0]];
  const refine = (): void => {
    columnWork.nanoseconds += NANOSECONDS_TO_REFINE * list.length;
    firsts = refineGroups(ids, codes, list);
    codes.fill(0);
  };

  const rows = [...new Set(columns.flatMap((column) => (column instanceof BitColumn ? [column.bits] : [])))];
  for (let start = 0; start < rows.length && firsts.length < list.length; start += 32) {
    rows.slice(start, start + 32).forEach((row, place) => {
      if (mask === mask.lanes.all) markSetBits(codes, row, mask.bits, 1 << place);
      else for (let i = 0; i < list.length; i++) codes[i] |= ((row[list[i] >> 5] >>> list[i]) & 1) << place;
    });
    reserve(list.length);
    refine();
  }
  for (const column of columns) {
    if (!(column instanceof NumberColumn) || firsts.length === list.length) continue;
    const numbers = column.numbersIn(mask);
    const small = firsts.length === 1 ? groupSmall(numbers, ids, list) : undefined;
    if (small !== undefined) {
      firsts = small;
      continue;
    }
    if (copyIfNarrow(numbers, codes)) {
      refine();
      continue;
    }
    const halves = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
    for (const half of [0, 1]) {
      for (let i = 0; i < list.length; i++) codes[i] = halves[2 * i + half];
      refine();
    }
  }
  return { ids, firsts };
}

/** Groups lanes that are all in one group by a column of small whole numbers, such as a count. Undefined for any other. */
function groupSmall(numbers: Float64Array, ids: Int32Array, list: Int32Array): number[] | undefined {
  const groupOf = new Int32Array(Math.min(SMALL_NUMBERS, 16 * numbers.length)).fill(-1);
  const firsts: number[] = [];
  for (let i = 0; i < numbers.length; i++) {
    const number = numbers[i];
    const code = number | 0;
    if (!Object.is(code, number) || code < 0 || code >= groupOf.length) return void ids.fill(0, 0, i);
    if (groupOf[code] < 0) groupOf[code] = firsts.push(list[i]) - 1;
    ids[i] = groupOf[code];
  }
  return firsts;
}

function markSetBits(codes: Int32Array, row: Bits, all: Bits, mark: number): void {
  for (let i = 0; i < row.length; i++) {
    for (let word = row[i] & all[i]; word !== 0; word &= word - 1)
      codes[32 * i + 31 - Math.clz32(word & -word)] |= mark;
  }
}

function copyIfNarrow(numbers: Float64Array, codes: Int32Array): boolean {
  for (let i = 0; i < numbers.length; i++) {
    const number = numbers[i];
    codes[i] = number;
    if (codes[i] !== number || Object.is(number, -0)) return false;
  }
  return true;
}

/** Parts the groups by a code for each lane, through a hash table of (group, code, new group + 1). */
function refineGroups(ids: Int32Array, codes: Int32Array, list: Int32Array): number[] {
  const firsts: number[] = [];
  let shift = 26;
  let table = new Int32Array(3 << (32 - shift));
  for (let i = 0; i < ids.length; i++) {
    const at = findSlot(table, shift, ids[i], codes[i]);
    if (table[at + 2] !== 0) {
      ids[i] = table[at + 2] - 1;
      continue;
    }
    table[at] = ids[i];
    table[at + 1] = codes[i];
    table[at + 2] = firsts.push(list[i]);
    ids[i] = firsts.length - 1;
    if (6 * firsts.length > table.length) table = grown(table, (shift -= 2));
  }
  return firsts;
}

function findSlot(table: Int32Array, shift: number, id: number, code: number): number {
  let at = 3 * (Math.imul(code ^ (code >>> 15) ^ Math.imul(id, 0x85ebca6b), 0x9e3779b1) >>> shift);
  while (table[at + 2] !== 0 && (table[at] !== id || table[at + 1] !== code)) at = at + 3 < table.length ? at + 3 : 0;
  return at;
}

function grown(table: Int32Array, shift: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(3 << (32 - shift));
  for (let from = 0; from < table.length; from += 3) {
    if (table[from + 2] === 0) continue;
    const to = findSlot(larger, shift, table[from], table[from + 1]);
    for (let i = 0; i < 3; i++) larger[to + i] = table[from + i];
  }
  return larger;
}

/** The lanes of the groups that pass a test. At least one must. */
export function maskOfGroups({ ids }: Groups, mask: Mask, passes: (group: number) => boolean): Mask {
  const { list } = mask;
  const bits = newRow(wordsFor(mask.lanes.size));
  for (let i = 0; i < list.length; i++) if (passes(ids[i])) bits[list[i] >> 5] |= 1 << list[i];
  return new Mask(mask.lanes, bits);
}

/** Each distinct entry of a column that varies, with the lanes that hold it. */
export function partition(column: Column, mask: Mask): (readonly [Value, Mask])[] {
  if (column instanceof BitColumn) {
    return [
      [column.zero, mask.where(column.bits, false)],
      [column.one, mask.where(column.bits, true)],
    ];
  }
  const { ids, firsts } = groupLanes([column], mask);
  const { list } = mask;
  const rows = firsts.map(() => newRow(wordsFor(mask.lanes.size)));
  for (let i = 0; i < list.length; i++) rows[ids[i]][list[i] >> 5] |= 1 << list[i];
  return firsts.map((lane, group) => [column.at(lane), new Mask(mask.lanes, rows[group])]);
}

/** The value that gives each group its result. */
export function columnOfGroups(groups: Groups, mask: Mask, results: Value[]): Value {
  columnWork.nanoseconds += NANOSECONDS_PER_RESULT * results.length;
  const [zero] = results;
  const one = results.find((result) => !Object.is(result, zero));
  if (one === undefined) return zero;
  if (results.every((result) => Object.is(result, zero) || Object.is(result, one))) {
    const isOne = results.map((result) => Object.is(result, one));
    return new BitColumn(mask.lanes, maskOfGroups(groups, mask, (group) => isOne[group]).bits, zero, one);
  }
  const { ids } = groups;
  const numbers = newNumbers(ids.length);
  if (!results.every((result) => typeof result === "number")) {
    numbers.set(ids);
    return new NumberColumn(mask, numbers, results);
  }
  const byGroup = Float64Array.from(results);
  for (let i = 0; i < ids.length; i++) numbers[i] = byGroup[ids[i]];
  return new NumberColumn(mask, numbers);
}
