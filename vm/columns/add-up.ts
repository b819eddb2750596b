// Works out a sum of rows of bits. Rows with one amount are first counted 32 lanes at a time, in a row for each binary
// digit of the count, so that the time does not depend on how many bits are set.
import { bitAt, type Bits } from "./bits";
import type { Term } from "./column";
import { kernelsFor } from "./kernels";
import { newRow } from "./memory";

const ROWS_AT_ONCE = 4;

export function addTerms(numbers: Float64Array, terms: Term | undefined): void {
  const byAmount = new Map<number, Bits[]>();
  for (let term = terms; term !== undefined; term = term.next) {
    const rows = byAmount.get(term.amount);
    if (rows === undefined) byAmount.set(term.amount, [term.bits]);
    else rows.push(term.bits);
  }
  for (const [amount, rows] of byAmount) {
    const addon = kernelsFor(rows[0]);
    if (addon !== undefined && rows.length > 1) addon.addRows(numbers, rows, amount);
    else if (rows.length < 2 * ROWS_AT_ONCE) for (const row of rows) addWhere(numbers, row, amount);
    else digitsOf(rows).forEach((digit, place) => addWhere(numbers, digit, amount * 2 ** place));
  }
}

function digitsOf(rows: readonly Bits[]): Bits[] {
  const blank = newRow(rows[0].length);
  const digits = Array.from({ length: 32 - Math.clz32(rows.length) }, () => newRow(blank.length));
  for (let i = 0; i < rows.length; i += ROWS_AT_ONCE) {
    addFour(digits, rows[i], rows[i + 1] ?? blank, rows[i + 2] ?? blank, rows[i + 3] ?? blank);
  }
  return digits;
}

/** Three full adders take four bits and the two lowest digits to those digits and one carry. */
function addFour(digits: readonly Bits[], a: Bits, b: Bits, c: Bits, d: Bits): void {
  const [ones, twos, fours] = digits;
  for (let i = 0; i < ones.length; i++) {
    const ab = a[i] ^ b[i];
    const first = (a[i] & b[i]) | (ab & ones[i]);
    const partial = ab ^ ones[i];
    const cd = c[i] ^ d[i];
    const second = (c[i] & d[i]) | (cd & partial);
    ones[i] = cd ^ partial;
    const both = first ^ second;
    let carry = (first & second) | (both & twos[i]);
    twos[i] ^= both;
    fours[i] ^= carry;
    carry &= ~fours[i];
    for (let place = 3; carry !== 0; place++) carry &= ~(digits[place][i] ^= carry);
  }
}

function addWhere(numbers: Float64Array, bits: Bits, amount: number): void {
  const whole = numbers.length >> 5;
  for (let i = 0; i < whole; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1) numbers[32 * i + 31 - Math.clz32(word & -word)] += amount;
  }
  for (let lane = 32 * whole; lane < numbers.length; lane++) numbers[lane] += amount * bitAt(bits, lane);
}
