import { type Bits, wordsFor } from "../../columns/bits";
import type { LaneBits } from "../state";
import { lowestBit } from "./pauli-string";

export const bitAt = (row: Bits, lane: number): number => (row[lane >> 5] >> lane) & 1;

export function toggleBit(row: Bits, lane: number): void {
  row[lane >> 5] ^= 1 << lane;
}

/** Some lanes of a block. Its operations on rows leave the other lanes alone, and skip the words that have none. */
export class Lanes {
  private readonly words: number[] = [];
  private listed: number[] | undefined = undefined;

  constructor(readonly mask: Bits) {
    for (let w = 0; w < mask.length; w++) if (mask[w] !== 0) this.words.push(w);
  }

  static all(count: number): Lanes {
    const mask = new Int32Array(wordsFor(count)).fill(-1, 0, count >> 5);
    if (count % 32 !== 0) mask[count >> 5] = ~(-1 << count);
    return new Lanes(mask);
  }

  get list(): readonly number[] {
    return (this.listed ??= this.within(this.mask));
  }

  /** Those of the lanes that are set in a row. */
  within(row: Bits): number[] {
    const lanes = [];
    for (const w of this.words) {
      for (let rest = row[w] & this.mask[w]; rest !== 0; rest &= rest - 1) lanes.push(32 * w + lowestBit(rest));
    }
    return lanes;
  }

  emptyRow(): Bits {
    return new Int32Array(this.mask.length);
  }

  copy(row: Bits): Bits {
    return this.xor(this.emptyRow(), row);
  }

  xor(row: Bits, other: Bits): Bits {
    const { words, mask } = this;
    for (let i = 0; i < words.length; i++) {
      const w = words[i];
      row[w] ^= other[w] & mask[w];
    }
    return row;
  }

  invert(row: Bits): Bits {
    return this.xor(row, this.mask);
  }

  swap(a: Bits, b: Bits): void {
    const { words, mask } = this;
    for (let i = 0; i < words.length; i++) {
      const w = words[i];
      const difference = (a[w] ^ b[w]) & mask[w];
      a[w] ^= difference;
      b[w] ^= difference;
    }
  }

  /** A Boolean if the lanes agree, and otherwise the row itself. */
  summarize(row: Bits): LaneBits {
    const { words, mask } = this;
    let ones = 0;
    let zeros = 0;
    for (let i = 0; i < words.length && (ones === 0 || zeros === 0); i++) {
      ones |= row[words[i]] & mask[words[i]];
      zeros |= ~row[words[i]] & mask[words[i]];
    }
    return ones === 0 ? false : zeros === 0 ? true : row;
  }
}
