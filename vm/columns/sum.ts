// A count, such as that of detection events, is kept as a sum that has not been worked out: a constant, and a list of rows
// of bits that each add an amount. Adding to it, under a mask or not, is then one more term and no pass over the lanes.
// The sum is worked out when it is read.
import type { Value } from "../values";
import { AND, combine } from "./bits";
import { BitColumn, NumberColumn, type Sum, type Term } from "./column";
import type { Mask } from "./mask";

/** Each term keeps a row alive, so a sum with more is worked out. */
const MOST_TERMS = 256;

/** `a + b`, or `a - b` for the sign -1, of two Ints. Undefined where that is no such sum. */
export function addSums(a: Value, b: Value, sign: 1 | -1, { lanes }: Mask): Value | undefined {
  if (!(a instanceof NumberColumn || b instanceof NumberColumn || (a instanceof BitColumn && b instanceof BitColumn))) {
    return undefined;
  }
  let x = sumOf(a, lanes.all);
  let y = x && sumOf(b, lanes.all);
  if (x === undefined || y === undefined) return undefined;
  if (sign > 0 && x.base === undefined && (y.base !== undefined || lengthOf(y.terms) > lengthOf(x.terms)))
    [x, y] = [y, x];
  if (y.base !== undefined) return undefined;
  let { terms } = x;
  for (let term = y.terms; term !== undefined; term = term.next) terms = withTerm(terms, term.bits, sign * term.amount);
  return columnOf(
    { base: x.base, constant: x.constant + sign * y.constant, terms, bound: x.bound + y.bound },
    lanes.all,
  );
}

/** For values that are one sum but for their latest terms. Undefined for any others. */
export function mergeSums(a: Value, left: Mask, b: Value, right: Mask): Value | undefined {
  const { all } = left.lanes;
  const x = sumOf(a, all, b instanceof NumberColumn ? b.sum?.base : undefined);
  const y = x && sumOf(b, all, x.base);
  if (x === undefined || y === undefined || x.base !== y.base) return undefined;
  const added: [Term, Mask][] = [];
  let [own, theirs] = [x.terms, y.terms];
  while (own !== theirs) {
    if (added.length > MOST_TERMS / 8) return undefined;
    if (lengthOf(own) >= lengthOf(theirs)) [added[added.length], own] = [[own as Term, left], own?.next];
    else [added[added.length], theirs] = [[theirs as Term, right], theirs?.next];
  }
  let terms = own;
  for (const [{ bits, amount }, side] of added) terms = withTerm(terms, combine(bits, side.bits, AND), amount);
  // The side with the larger constant is the one that has counted something, and so is likely the sparse one.
  const difference = x.constant - y.constant;
  if (difference !== 0) terms = withTerm(terms, (difference > 0 ? left : right).bits, Math.abs(difference));
  const bound = Math.max(x.bound, y.bound);
  return columnOf({ base: x.base, constant: Math.min(x.constant, y.constant), terms, bound }, all);
}

/** Where `base` is given, even as undefined, no other plain column may serve as one: it might hold Doubles. */
function sumOf(value: Value, all: Mask, ...only: [base?: NumberColumn]): Sum | undefined {
  if (isWhole(value)) return { base: undefined, constant: value, terms: undefined, bound: Math.abs(value) };
  if (value instanceof BitColumn) {
    const { zero, one, bits, lanes } = value;
    if (lanes !== all.lanes || !isWhole(zero) || !isWhole(one)) return undefined;
    const bound = Math.max(Math.abs(zero), Math.abs(one));
    return { base: undefined, constant: zero, terms: withTerm(undefined, bits, one - zero), bound };
  }
  if (!(value instanceof NumberColumn) || value.scope !== all || value.table !== undefined) return undefined;
  if (value.sum !== undefined || (only.length > 0 && value !== only[0])) return value.sum;
  return { base: value, constant: 0, terms: undefined, bound: value.bound };
}

function isWhole(value: Value): value is number {
  return Number.isSafeInteger(value) && !Object.is(value, -0);
}

function lengthOf(terms: Term | undefined): number {
  return terms?.length ?? 0;
}

export function withTerm(next: Term | undefined, bits: Int32Array, amount: number): Term {
  return { bits, amount, next, length: lengthOf(next) + 1 };
}

function columnOf(sum: Sum, all: Mask): NumberColumn | undefined {
  // Every partial sum must be exact, in whatever order the terms are added.
  if (!(sum.bound < Number.MAX_SAFE_INTEGER / (4 * MOST_TERMS))) return undefined;
  const column = new NumberColumn(all, sum);
  if (lengthOf(sum.terms) > MOST_TERMS) column.numbersIn(all);
  return column;
}
