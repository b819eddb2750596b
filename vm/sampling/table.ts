// The bits of a batch. They arrive a measurement or a detector at a time, so the table has a row for each of those, with a
// bit for each shot. At the end it is transposed, in squares of 32 by 32 bits, into a row for each shot.
import { bitAt } from "../columns/bits";
import type { Mask } from "../columns/mask";
import { RunError } from "../errors";
import type { Counts, Sampling, ShotBits, Shots } from "./record";
import { type Layout, mismatch } from "./reference";

/** Rows whose distance is a power of two would fight for the same places in the cache. */
const PADDING_WORDS = 16;
/** A cache line of each row is transposed before the next. */
const TILE_WORDS = 16;

const square = new Int32Array(32);

export function bitsPerShot({ measurements, detectors, observables }: Layout): number {
  return measurements + detectors + observables;
}

export class SampleTable implements Sampling {
  readonly conditions = "noisy";
  private readonly stride: number;
  private readonly words: Int32Array;
  /** The observables add up in rows from here on, which a shot that starts again clears, and are copied at its end. */
  private readonly sums: number;
  /** The offset of the shot in lane 0, while shots keep their lanes. */
  private origin: number | undefined = undefined;

  constructor(
    private readonly layout: Layout,
    readonly wantsDetectors: boolean,
    private readonly firstShot: number,
    shots: number,
  ) {
    this.stride = Math.ceil(shots / 32) + (shots > 1024 ? PADDING_WORDS + 1 : 1);
    this.sums = 32 * Math.ceil(bitsPerShot(layout) / 32);
    this.words = new Int32Array((this.sums + layout.observables) * this.stride);
  }

  begin(shots: Shots, firstShot: number | undefined): void {
    const { detectors, observables, reference } = this.layout;
    this.origin = firstShot === undefined ? undefined : firstShot - this.firstShot;
    for (let i = 0; i < observables; i++) this.write(this.sums + i, reference[detectors + i] === 1, 0, shots, true);
  }

  measurement(index: number, bits: ShotBits, shots: Shots): void {
    if (index < this.layout.measurements) this.write(index, bits, 0, shots, true);
  }

  detector(index: number, bits: ShotBits, shots: Shots): void {
    if (index < this.layout.detectors) this.write(index, bits, this.layout.reference[index], shots, true);
  }

  observable(index: number, bits: ShotBits, shots: Shots): void {
    if (index < this.layout.observables) return this.write(this.sums + index, bits, 0, shots, false);
    throw new RunError(
      "NotSampled",
      `the reference shot has no observable ${index}, and all rows must be of one length`,
    );
  }

  end(counts: Counts, shots: Shots): string | undefined {
    const { layout, words, stride } = this;
    if (!this.wantsDetectors) return mismatch("measurement", counts.measurements, layout.measurements, "shot 0");
    const members = layout.observables > 0 ? shots.members() : [];
    for (let i = 0; i < layout.observables; i++) {
      const [from, to] = [(this.sums + i) * stride, (layout.detectors + i) * stride];
      for (let j = 0; j < members.length; j++) {
        const at = members[j] >> 5;
        words[to + at] ^= (words[to + at] ^ words[from + at]) & (1 << members[j]);
      }
    }
    return mismatch("detector", counts.detectors, layout.detectors, "the reference shot");
  }

  /** The first shots, each in whole bytes with its first bit lowest. */
  rows(shots: number): Uint8Array {
    const { words, stride } = this;
    const width = Math.ceil(bitsPerShot(this.layout) / 8);
    // A word may run past the end of its row, so the words of a row are written last to first.
    const view = new DataView(new ArrayBuffer(shots * width + 3));
    for (let tile = 0; 32 * tile < shots; tile += TILE_WORDS) {
      const end = Math.min(tile + TILE_WORDS, Math.ceil(shots / 32));
      for (let row = this.sums - 32; row >= 0; row -= 32) {
        for (let word = tile; word < end; word++) {
          for (let i = 0, at = row * stride + word; i < 32; i++, at += stride) square[i] = words[at];
          transposeSquare();
          const count = Math.min(32, shots - 32 * word);
          for (let i = 0, at = 32 * word * width + (row >> 3); i < count; i++, at += width)
            view.setInt32(at, square[i], true);
        }
      }
    }
    return new Uint8Array(view.buffer, 0, shots * width);
  }

  /** Adds the bits and `flip`, modulo 2, to the shots' places in a row, or `replaces` what is there. */
  private write(row: number, bits: ShotBits, flip: number, shots: Shots, replaces: boolean): void {
    const { words, origin } = this;
    const isRow = typeof bits !== "boolean";
    const constant = -(flip ^ Number(bits === true));
    const clears = -Number(replaces);
    const start = row * this.stride;
    if (origin === undefined) {
      const members = shots.members();
      for (let i = 0; i < members.length; i++) {
        const at = start + (members[i] >> 5);
        words[at] ^= ((words[at] & clears) ^ constant ^ (isRow ? -bitAt(bits, i) : 0)) & (1 << members[i]);
      }
      return;
    }
    const mask = (shots.mask as Mask).bits;
    const shift = origin & 31;
    for (let i = 0, at = start + (origin >> 5); i < mask.length; i++, at++) {
      if (mask[i] === 0) continue;
      const value = isRow ? bits[i] ^ constant : constant;
      words[at] ^= ((words[at] & clears) ^ (value << shift)) & (mask[i] << shift);
      if (shift > 0) words[at + 1] ^= ((words[at + 1] & clears) ^ (value >>> -shift)) & (mask[i] >>> -shift);
    }
  }
}

/** Exchanges the two corners of the square, then those of each quarter, and so on. */
function transposeSquare(): void {
  for (let half = 16, low = 0xffff; half > 0; half >>= 1, low ^= low << half) {
    for (let i = 0; i < 32; i = (i + half + 1) & ~half) {
      const differing = ((square[i] >>> half) ^ square[i + half]) & low;
      square[i] ^= differing << half;
      square[i + half] ^= differing;
    }
  }
}
