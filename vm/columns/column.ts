// A value that differs between the shots of a path is a column, with an entry for each lane. Columns are immutable as
// all values are, and their entries hold no columns. An array whose length is the same in all shots stays an array, with
// columns as items. Entries count only in the lanes for which the column was computed; the others may hold anything.
import { Boxed, type Value } from "../values";
import { addTerms } from "./add-up";
import { bitAt, type Bits, gatherBits, variesIn } from "./bits";
import type { Lanes, Mask } from "./mask";
import { newNumbers } from "./memory";

export abstract class Column extends Boxed {
  private moved: Column | undefined = undefined;

  constructor(readonly lanes: Lanes) {
    super();
  }

  /** False only if no entry is or holds a qubit, an array or the like. */
  abstract readonly holdsObjects: boolean;

  abstract at(lane: number): Value;

  /** The same values, in lanes that came from its own. */
  in(lanes: Lanes): Column {
    if (lanes === this.lanes) return this;
    return this.moved?.lanes === lanes ? this.moved : (this.moved = this.gather(lanes, lanes.indexIn(this.lanes)));
  }

  /** The same values for the lanes of a mask, as a BitColumn or a NumberColumn. */
  within(mask: Mask): Column {
    return this.in(mask.lanes);
  }

  /** Whether the lanes of a mask differ. */
  abstract variesIn(mask: Mask): boolean;

  protected abstract gather(lanes: Lanes, index: Int32Array): Column;
}

/** One of two values, such as Zero and One, or either of two qubits. A function of it only changes the two. */
export class BitColumn extends Column {
  constructor(
    lanes: Lanes,
    readonly bits: Bits,
    readonly zero: Value,
    readonly one: Value,
  ) {
    super(lanes);
  }

  get holdsObjects(): boolean {
    return typeof this.zero === "object" || typeof this.one === "object";
  }

  at(lane: number): Value {
    return bitAt(this.bits, lane) === 1 ? this.one : this.zero;
  }

  variesIn(mask: Mask): boolean {
    return variesIn(this.bits, mask.bits);
  }

  protected gather(lanes: Lanes, index: Int32Array): Column {
    return new BitColumn(lanes, gatherBits(this.bits, index), this.zero, this.one);
  }
}

/** How to get a column back from the one that took over its numbers. */
interface Undo {
  readonly newer: NumberColumn;
  readonly lanes: Int32Array;
  readonly numbers: Float64Array;
}

/** Whole numbers that have not been added up yet: see sum.ts. */
export interface Sum {
  readonly base: NumberColumn | undefined;
  readonly constant: number;
  readonly terms: Term | undefined;
  /** No entry that counts is further from 0. */
  readonly bound: number;
}

/** A list, which sums that come from one another share. */
export interface Term {
  readonly bits: Bits;
  readonly amount: number;
  readonly next: Term | undefined;
  readonly length: number;
}

/**
 * A number for each lane of its scope, in order: the value itself, or its place in a table. What is computed under a
 * sparse mask is thus short. A column over all lanes hands its numbers on when a few of them change, and keeps the old
 * ones, so counting rare events costs nothing in the shots that have none.
 */
export class NumberColumn extends Column {
  /** How many entries have been changed in place since these numbers were last copied. */
  private changes = 0;
  private knownBound = NaN;

  constructor(
    readonly scope: Mask,
    private held: Float64Array | Undo | Sum,
    /** Columns that come from one another share it, and only append to it. */
    readonly table?: Value[],
  ) {
    super(scope.lanes);
  }

  get holdsObjects(): boolean {
    return this.table !== undefined;
  }

  /** Undefined once it has been worked out. */
  get sum(): Sum | undefined {
    return "constant" in this.held ? this.held : undefined;
  }

  /** As that of a sum. */
  get bound(): number {
    if (!Number.isNaN(this.knownBound)) return this.knownBound;
    const numbers = this.numbers();
    let bound = 0;
    for (let i = 0; i < numbers.length; i++) if (Math.abs(numbers[i]) > bound) bound = Math.abs(numbers[i]);
    return (this.knownBound = bound);
  }

  get coversAll(): boolean {
    return this.scope === this.lanes.all;
  }

  at(lane: number): Value {
    const number = this.numbers()[this.coversAll ? lane : placeOf(this.scope.list, lane)];
    return this.table === undefined ? number : this.table[number];
  }

  /** The numbers of a mask's lanes, in order. They hold only until this column is next changed. */
  numbersIn(mask: Mask): Float64Array {
    const numbers = this.numbers();
    if (mask === this.scope) return numbers;
    const { list } = mask;
    const out = newNumbers(list.length);
    if (this.coversAll) {
      for (let i = 0; i < list.length; i++) out[i] = numbers[list[i]];
    } else {
      const own = this.scope.list;
      for (let i = 0, j = 0; j < own.length && i < list.length; j++) if (own[j] === list[i]) out[i++] = numbers[j];
    }
    return out;
  }

  variesIn(mask: Mask): boolean {
    const numbers = this.numbers();
    if (mask === this.scope || !this.coversAll) {
      const own = this.numbersIn(mask);
      for (let i = 1; i < own.length; i++) if (!Object.is(own[i], own[0])) return true;
      return false;
    }
    const { bits } = mask;
    const first = numbers[mask.first];
    for (let i = 0; i < bits.length; i++) {
      for (let word = bits[i]; word !== 0; word &= word - 1) {
        if (!Object.is(numbers[32 * i + 31 - Math.clz32(word & -word)], first)) return true;
      }
    }
    return false;
  }

  /** For a column that covers all lanes: the same but for a mask's lanes, whose numbers are given in order. */
  with({ list }: Mask, given: Float64Array): NumberColumn {
    let numbers = this.numbers();
    // An old column that stays in use holds on to all later changes, so now and then the chain is cut.
    const isCut = this.changes + list.length > 4 * numbers.length;
    if (isCut) numbers = copyOf(numbers);
    const newer = new NumberColumn(this.scope, numbers, this.table);
    const old = newNumbers(list.length);
    for (let i = 0; i < list.length; i++) {
      old[i] = numbers[list[i]];
      numbers[list[i]] = given[i];
    }
    if (isCut) return newer;
    newer.changes = this.changes + list.length + CHANGES_PER_UNDO;
    this.held = { newer, lanes: list, numbers: old };
    return newer;
  }

  protected gather(lanes: Lanes, index: Int32Array): Column {
    const numbers = this.numbers();
    const out = newNumbers(index.length);
    for (let i = 0; i < index.length; i++) {
      out[i] = numbers[this.coversAll ? index[i] : placeOf(this.scope.list, index[i])];
    }
    return new NumberColumn(lanes.all, out, this.table);
  }

  private numbers(): Float64Array {
    let { held } = this;
    if (held instanceof Float64Array) return held;
    if ("constant" in held) {
      this.knownBound = held.bound;
      return (this.held = addUp(held, held.base?.numbers(), this.lanes.size));
    }
    const undos: Undo[] = [];
    for (; "newer" in held; held = held.newer.held) undos.push(held);
    const restored = copyOf(held as Float64Array);
    for (const { lanes, numbers } of undos.reverse()) {
      for (let i = 0; i < lanes.length; i++) restored[lanes[i]] = numbers[i];
    }
    this.changes = 0;
    return (this.held = restored);
  }
}

/** What an `Undo` takes beside its entries, counted in entries. */
const CHANGES_PER_UNDO = 32;

function addUp({ constant, terms }: Sum, base: Float64Array | undefined, size: number): Float64Array {
  const numbers = base === undefined ? newNumbers(size) : copyOf(base);
  if (base === undefined) numbers.fill(constant);
  else if (constant !== 0) for (let i = 0; i < size; i++) numbers[i] += constant;
  addTerms(numbers, terms);
  return numbers;
}

function copyOf(numbers: Float64Array): Float64Array {
  const copy = newNumbers(numbers.length);
  copy.set(numbers);
  return copy;
}

function placeOf(list: Int32Array, lane: number): number {
  let [low, high] = [0, list.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle] < lane) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A column in the mask's lanes, or its value if that is the same in all of them. Any other value stays as it is. */
export function resolve(value: Value, mask: Mask): Value {
  if (!(value instanceof Column)) return value;
  const { lanes } = mask;
  if (lanes.size === 1) return value.at(lanes === value.lanes ? 0 : lanes.indexIn(value.lanes)[0]);
  const column = value.within(mask);
  return column.variesIn(mask) ? column : column.at(mask.first);
}

/** The part of a mask in which a Bool is true; undefined if there is none. */
export function whereTrue(condition: Value, mask: Mask): Mask | undefined {
  const known = resolve(condition, mask);
  if (known instanceof BitColumn) return mask.where(known.bits, known.one === true);
  return known === true ? mask : undefined;
}
