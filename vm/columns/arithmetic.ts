// Operators on columns of numbers, in one loop over the lanes. They cover the common case, and leave the rest, such as an
// Int past 2^53 or a division by zero, to the operator's own implementation.
import { Op } from "../bytecode/opcodes";
import type { Value } from "../values";
import { wordsFor } from "./bits";
import { BitColumn, NumberColumn } from "./column";
import { kernelsFor } from "./kernels";
import type { Mask } from "./mask";
import { newNumbers, newRow } from "./memory";

const { AddInt, SubInt, MulInt, DivInt, ModInt, AndInt, OrInt, XorInt, ShlInt, ShrInt } = Op;
const INT_OPERATORS = new Set([AddInt, SubInt, MulInt, DivInt, ModInt, AndInt, OrInt, XorInt, ShlInt, ShrInt]);
const DOUBLE_OPERATORS = new Set([Op.AddDouble, Op.SubDouble, Op.MulDouble, Op.DivDouble]);

/** Bit 0 is the result where a < b, bit 1 where a = b, bit 2 where a > b, and bit 3 where either is NaN. */
const COMPARISONS: Partial<Record<Op, number>> = {
  [Op.Less]: 0b0001,
  [Op.LessEqual]: 0b0011,
  [Op.Greater]: 0b0100,
  [Op.GreaterEqual]: 0b0110,
  [Op.Equal]: 0b0010,
  [Op.NotEqual]: 0b1101,
};

/** The operands are resolved. Undefined where this does not apply. */
export function computeNumbers(op: Op, left: Value, right: Value, mask: Mask): Value | undefined {
  if (!(left instanceof NumberColumn || right instanceof NumberColumn)) return undefined;
  if (!(op in COMPARISONS) && !INT_OPERATORS.has(op) && !DOUBLE_OPERATORS.has(op)) return undefined;
  // Passing over all the lanes is quicker than picking out most of them.
  const { all } = mask.lanes;
  const covers = (value: Value): boolean => !(value instanceof NumberColumn) || value.coversAll;
  const whole = mask !== all && 3 * mask.count > all.count && covers(left) && covers(right);
  return (whole ? computeIn(op, left, right, all) : undefined) ?? computeIn(op, left, right, mask);
}

function computeIn(op: Op, left: Value, right: Value, mask: Mask): Value | undefined {
  const comparison = COMPARISONS[op];
  const a = numbersOf(left, mask);
  const b = a && numbersOf(right, mask);
  if (a === undefined || b === undefined) return undefined;
  if (comparison !== undefined) return compare(comparison, a, b, mask);
  const out = newNumbers(mask.count);
  if (DOUBLE_OPERATORS.has(op)) computeDoubles(op, a, b, out);
  else if (!computeInts(op, a, b, out)) return undefined;
  return new NumberColumn(mask, out);
}

/** A number for each lane of the mask, or a single one for them all. Undefined for other values. */
export function numbersOf(value: Value, mask: Mask): Float64Array | undefined {
  if (typeof value === "number") return Float64Array.of(value);
  if (value instanceof NumberColumn) return value.table === undefined ? value.numbersIn(mask) : undefined;
  if (!(value instanceof BitColumn) || typeof value.zero !== "number" || typeof value.one !== "number")
    return undefined;
  return spreadBits(value, mask, value.zero, value.one);
}

export function spreadBits({ bits }: BitColumn, { list }: Mask, zero: number, one: number): Float64Array {
  const pair = Float64Array.of(zero, one);
  const out = newNumbers(list.length);
  for (let i = 0; i < list.length; i++) out[i] = pair[(bits[list[i] >> 5] >>> list[i]) & 1];
  return out;
}

/** Anded with an index, it keeps a single number at 0. */
function strideOf(numbers: Float64Array): number {
  return numbers.length === 1 ? 0 : -1;
}

function compare(results: number, a: Float64Array, b: Float64Array, mask: Mask): Value {
  // By x ≤ y and x ≥ y, so that no lane takes a branch.
  const table = ((results >> 3) & 1) | ((results & 1) << 1) | (results & 4) | ((results & 2) << 2);
  const bits = newRow(wordsFor(mask.lanes.size));
  const addon = kernelsFor(bits);
  if (addon !== undefined && Math.max(a.length, b.length) === mask.lanes.size) {
    addon.compareNumbers(a, b, bits, table);
    return new BitColumn(mask.lanes, bits, false, true);
  }
  const { list } = mask;
  const [strideA, strideB] = [strideOf(a), strideOf(b)];
  for (let i = 0; i < list.length;) {
    const place = list[i] >> 5;
    let word = 0;
    for (; i < list.length && list[i] >> 5 === place; i++) {
      const x = a[i & strideA];
      const y = b[i & strideB];
      word |= ((table >> (+(x <= y) | (+(x >= y) << 1))) & 1) << list[i];
    }
    bits[place] = word;
  }
  return new BitColumn(mask.lanes, bits, false, true);
}

function computeDoubles(op: Op, a: Float64Array, b: Float64Array, out: Float64Array): void {
  const [strideA, strideB] = [strideOf(a), strideOf(b)];
  for (let i = 0; i < out.length; i++) {
    const x = a[i & strideA];
    const y = b[i & strideB];
    out[i] = op === Op.AddDouble ? x + y : op === Op.SubDouble ? x - y : op === Op.MulDouble ? x * y : x / y;
  }
}

function computeInts(op: Op, a: Float64Array, b: Float64Array, out: Float64Array): boolean {
  const [strideA, strideB] = [strideOf(a), strideOf(b)];
  for (let i = 0; i < out.length; i++) {
    const x = a[i & strideA];
    const y = b[i & strideB];
    const result = op === Op.AddInt ? x + y : op === Op.SubInt ? x - y : computeInt(op, x, y);
    if (!(Math.abs(result) <= Number.MAX_SAFE_INTEGER)) return false;
    out[i] = result;
  }
  return true;
}

/** NaN where the result is not plain. Adding 0 turns -0 into 0. */
function computeInt(op: Op, x: number, y: number): number {
  if (op === Op.MulInt) return x * y + 0;
  if ((x | 0) !== x || (y | 0) !== y) return NaN;
  switch (op) {
    case Op.DivInt:
      return y > 0 ? (x / y) | 0 : NaN;
    case Op.ModInt:
      return y > 0 ? ((x | 0) % (y | 0)) | 0 : NaN;
    case Op.AndInt:
      return x & y;
    case Op.OrInt:
      return x | y;
    case Op.XorInt:
      return x ^ y;
    case Op.ShlInt:
      return y >= 0 && y < 31 ? x * (1 << y) : NaN;
    default:
      return y >= 0 && y < 32 ? x >> y : NaN;
  }
}
