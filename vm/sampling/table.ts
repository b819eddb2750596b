// The bits of a batch. They arrive a measurement or a detector at a time, so the table has a row for each of those, with a
// bit for each shot. At the end it is transposed into a row for each shot.
import { bitAt, type Bits, XOR } from "../columns/bits";
import { kernelsFor } from "../columns/kernels";
import type { Mask } from "../columns/mask";
import { RunError } from "../errors";
import type { EngineOptions } from "../quantum/state";
import { type Counts, EVEN, type Sampling, type ShotBits, type Shots } from "./record";
import { type Layout, mismatch } from "./reference";
import { rowsOf, SQUARE } from "./transpose";

/** Rows whose distance is a power of two would fight for the same places in the cache. */
const PADDING_WORDS = 16;

/** Fresh memory costs more than all else that a table does, so a thread's batches take turns with one. */
let spare: WeakRef<Int32Array> | undefined;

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
  private blank: Bits = new Int32Array(0);

  constructor(
    private readonly layout: Layout,
    readonly wantsDetectors: boolean,
    private readonly firstShot: number,
    shots: number,
  ) {
    this.stride = (SQUARE / 32) * Math.ceil(shots / SQUARE) + (shots > 1024 ? PADDING_WORDS : 0);
    this.sums = SQUARE * Math.ceil(bitsPerShot(layout) / SQUARE);
    const length = (this.sums + layout.observables) * this.stride;
    const used = spare?.deref();
    spare = undefined;
    // A shot that ends writes every row of its own.
    this.words = used && used.length >= length ? used : new Int32Array(length);
    this.words.fill(0, bitsPerShot(layout) * this.stride, this.sums * this.stride);
  }

  begin(shots: Shots, firstShot: number | undefined): void {
    const { detectors, observables, reference } = this.layout;
    this.origin = firstShot === undefined ? undefined : firstShot - this.firstShot;
    for (let i = 0; i < observables; i++) this.write(this.sums + i, EVEN, reference[detectors + i], shots, true);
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

  /** The first shots, each in whole bytes with its first bit lowest. This is the table's last use. */
  rows(shots: number, options: EngineOptions): Uint8Array {
    spare = new WeakRef(this.words);
    return rowsOf(this.words, this.stride, shots, Math.ceil(bitsPerShot(this.layout) / 8), options);
  }

  /** Adds the bits and `flip`, modulo 2, to the shots' places in a row, or `replaces` what is there. */
  private write(row: number, { isOdd, rows }: ShotBits, flip: number, shots: Shots, replaces: boolean): void {
    const start = row * this.stride;
    this.add(start, rows[0], rows[1], -(flip ^ Number(isOdd)), -Number(replaces), shots);
    for (let i = 2; i < rows.length; i += 2) this.add(start, rows[i], rows[i + 1], 0, 0, shots);
  }

  /** `constant` and `clears` have all their bits alike. */
  private add(
    start: number,
    a: Bits | undefined,
    b: Bits | undefined,
    constant: number,
    clears: number,
    shots: Shots,
  ): void {
    const { words, origin } = this;
    if (origin === undefined) {
      const members = shots.members();
      for (let i = 0; i < members.length; i++) {
        const at = start + (members[i] >> 5);
        const value = constant ^ -(a ? bitAt(a, i) : 0) ^ -(b ? bitAt(b, i) : 0);
        words[at] ^= ((words[at] & clears) ^ value) & (1 << members[i]);
      }
      return;
    }
    const { bits: mask, count, lanes } = shots.mask as Mask;
    if (this.blank.length !== mask.length) this.blank = new Int32Array(mask.length);
    const [first, second] = [a ?? this.blank, b ?? this.blank];
    const [base, shift] = [start + (origin >> 5), origin & 31];
    // Most often one path has all the shots of a block, and its whole words need no mask.
    const whole = count === lanes.size && shift === 0 && clears !== 0 ? count >> 5 : 0;
    setSum(words.subarray(base, base + whole), first, second, constant);
    for (let i = whole, at = base + whole; i < mask.length; i++, at++) {
      if (mask[i] === 0) continue;
      const value = first[i] ^ second[i] ^ constant;
      words[at] ^= ((words[at] & clears) ^ (value << shift)) & (mask[i] << shift);
      const over = shift === 0 ? 0 : mask[i] >>> -shift;
      if (over !== 0) words[at + 1] ^= ((words[at + 1] & clears) ^ (value >>> -shift)) & over;
    }
  }
}

function setSum(out: Int32Array, a: Bits, b: Bits, constant: number): void {
  const addon = out.length === a.length ? kernelsFor(a) : undefined;
  if (addon !== undefined) return addon.combineRows(a, b, out, XOR ^ (constant & 0b1111));
  for (let i = 0; i < out.length; i++) out[i] = a[i] ^ b[i] ^ constant;
}
