// Rows of bits, one bit a lane. A lane is a shot's place among the shots that run in lockstep.
import { kernelsFor, LEAST_NATIVE_WORDS } from "./kernels";
import { newRow } from "./memory";

/** Lane i is bit `i & 31` of word `i >> 5`. */
export type Bits = Int32Array;

/** Rows are padded to whole vectors of 512 bits. */
export function wordsFor(lanes: number): number {
  return Math.ceil(lanes / 512) * 16;
}

export function bitAt(bits: Bits, lane: number): number {
  return (bits[lane >> 5] >>> lane) & 1;
}

export function isSameRow(a: Bits, b: Bits): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function countBits(bits: Bits): number {
  const addon = kernelsFor(bits);
  if (addon !== undefined) return addon.countBits(bits);
  let count = 0;
  for (let i = 0; i < bits.length; i++) {
    let word = bits[i];
    if (word === 0) continue;
    word -= (word >>> 1) & 0x55555555;
    word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
    count += Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** Writes the lanes whose bit is set, in rising order, and tells how many there are. The rest may change. */
export function listBits(bits: Bits, lanes: Int32Array): number {
  const addon = kernelsFor(bits);
  if (addon !== undefined) return addon.listBits(bits, lanes);
  let count = 0;
  for (let i = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1) lanes[count++] = 32 * i + 31 - Math.clz32(word & -word);
  }
  return count;
}

/** Any function of two rows. Bit `2a + b` of `table` is its value for the bits a and b. */
export function combine(a: Bits, b: Bits, table: number): Bits {
  const out = newRow(a.length);
  const addon = kernelsFor(a);
  if (addon !== undefined) {
    addon.combineRows(a, b, out, table);
    return out;
  }
  // Every such function is a sum, modulo 2, of some of 1, a, b and ab.
  const constant = -(table & 1);
  const ofB = -((table >> 1) & 1) ^ constant;
  const ofA = -((table >> 2) & 1) ^ constant;
  const ofBoth = -((table >> 3) & 1) ^ ofA ^ ofB ^ constant;
  if (table === XOR) for (let i = 0; i < a.length; i++) out[i] = a[i] ^ b[i];
  else for (let i = 0; i < a.length; i++) out[i] = constant ^ (a[i] & ofA) ^ (b[i] & (ofB ^ (a[i] & ofBoth)));
  return out;
}

/** Tables for `combine`. */
export const AND = 0b1000;
export const AND_NOT = 0b0100;
export const OR = 0b1110;
export const XOR = 0b0110;

/** Which pairs of bits occur in the lanes of `mask`, as a table for `combine`. */
export function pairsIn(a: Bits, b: Bits, mask: Bits): number {
  const addon = kernelsFor(mask);
  if (addon !== undefined) return addon.pairsIn(a, b, mask);
  let seen = 0;
  for (let i = 0; i < mask.length && seen !== 0b1111; i++) {
    const withA = mask[i] & a[i];
    const withoutA = mask[i] ^ withA;
    if ((withoutA & ~b[i]) !== 0) seen |= 1;
    if ((withoutA & b[i]) !== 0) seen |= 2;
    if ((withA & ~b[i]) !== 0) seen |= 4;
    if ((withA & b[i]) !== 0) seen |= 8;
  }
  return seen;
}

/** Whether the lanes of `mask` have both bits. */
export function variesIn(bits: Bits, mask: Bits): boolean {
  const addon = kernelsFor(mask);
  let ones = 0;
  let zeros = 0;
  // Most rows that vary show it at once.
  for (let i = 0, end = addon === undefined ? mask.length : LEAST_NATIVE_WORDS; i < end; i++) {
    ones |= mask[i] & bits[i];
    zeros |= mask[i] & ~bits[i];
    if (ones !== 0 && zeros !== 0) return true;
  }
  return addon?.pairsIn(bits, bits, mask) === 0b1001;
}

/** Lane i of the result is lane `lanes[i]` of the row. */
export function gatherBits(bits: Bits, lanes: Int32Array): Bits {
  const out = newRow(wordsFor(lanes.length));
  for (let i = 0; i < lanes.length; i++) out[i >> 5] |= bitAt(bits, lanes[i]) << i;
  return out;
}
