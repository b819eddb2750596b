import { AND, AND_NOT, type Bits, combine, countBits, gatherBits, isSameRow, listBits, OR, wordsFor } from "./bits";
import { newRow } from "./memory";

const SAMPLED_LANES = 1024;

/** A numbering of shots from 0. A few shots that leave many get a numbering of their own, so that their rows are short. */
export class Lanes {
  readonly all: Mask;
  private ancestors: Map<Lanes, Int32Array> | undefined = undefined;

  constructor(
    readonly size: number,
    /** The numbering that these shots had before, and the lane of each there. */
    private readonly origin?: { readonly lanes: Lanes; readonly index: Int32Array },
  ) {
    this.all = new Mask(this, () => {
      const bits = newRow(wordsFor(size)).fill(-1, 0, size >> 5);
      if (size & 31) bits[size >> 5] = (1 << size) - 1;
      return bits;
    });
  }

  /** The lane of each shot in an earlier numbering. */
  indexIn(earlier: Lanes): Int32Array {
    if (this.origin === undefined) throw new Error("A column has left its batch.");
    const { lanes, index } = this.origin;
    if (lanes === earlier) return index;
    let known = this.ancestors?.get(earlier);
    if (known === undefined) {
      const outer = lanes.indexIn(earlier);
      (this.ancestors ??= new Map()).set(earlier, (known = index.map((lane) => outer[lane])));
    }
    return known;
  }
}

/** A set of lanes, which is never empty. Its row and its list are each made when first needed. */
export class Mask {
  private knownCount = -1;
  private knownList: Int32Array | undefined = undefined;

  constructor(
    readonly lanes: Lanes,
    private row: Bits | (() => Bits),
  ) {}

  get bits(): Bits {
    return typeof this.row === "function" ? (this.row = this.row()) : this.row;
  }

  get count(): number {
    if (this.knownCount < 0) this.knownCount = this === this.lanes.all ? this.lanes.size : countBits(this.bits);
    return this.knownCount;
  }

  /** The count, or an estimate from the first lanes that costs no pass over the row. */
  get roughCount(): number {
    const { lanes, knownCount } = this;
    if (knownCount >= 0 || this === lanes.all || lanes.size <= SAMPLED_LANES) return this.count;
    return (countBits(this.bits.subarray(0, SAMPLED_LANES / 32)) * lanes.size) / SAMPLED_LANES;
  }

  /** In rising order. */
  get list(): Int32Array {
    if (this.knownList === undefined) listBits(this.bits, (this.knownList = newRow(this.count)));
    return this.knownList;
  }

  get first(): number {
    const { bits } = this;
    let i = 0;
    while (bits[i] === 0) i++;
    return 32 * i + 31 - Math.clz32(bits[i] & -bits[i]);
  }

  /** The part in which a row has this bit. The caller knows that there is one. */
  where(row: Bits, bit: boolean): Mask {
    if (bit && this === this.lanes.all && this.lanes.size === 32 * row.length) return new Mask(this.lanes, row);
    const { bits } = this;
    return new Mask(this.lanes, () => combine(bits, row, bit ? AND : AND_NOT));
  }

  union(other: Mask): Mask {
    const { lanes } = this;
    const bits = combine(this.bits, other.bits, OR);
    return isSameRow(bits, lanes.all.bits) ? lanes.all : new Mask(lanes, bits);
  }

  /** Those of its shots that are in `part`, in the lanes of `part`. Undefined if there are none. */
  within(part: Mask): Mask | undefined {
    const row = part.lanes === this.lanes ? this.bits : gatherBits(this.bits, part.lanes.indexIn(this.lanes));
    const bits = combine(part.bits, row, AND);
    return bits.some((word) => word !== 0) ? new Mask(part.lanes, bits) : undefined;
  }

  /** The same shots in lanes of their own. */
  renumbered(): Mask {
    return new Lanes(this.count, { lanes: this.lanes, index: this.list }).all;
  }
}
