// Rows of bits, one bit a lane. A lane is a shot's place among the shots that run in lockstep.

/** Lane i is bit `i & 31` of word `i >> 5`. */
export type Bits = Int32Array;

/** Rows are padded to whole vectors of 512 bits. */
export function wordsFor(lanes: number): number {
  return Math.ceil(lanes / 512) * 16;
}
