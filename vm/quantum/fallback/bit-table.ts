export const wordsFor = (bits: number): number => (bits + 31) >>> 5;

/** The position of the lowest set bit. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * A matrix of bits, stored column by column. Bits past the last row mean nothing. A set of rows is a bit vector like
 * a column, but with no bits set past the last row.
 */
export class BitTable {
  constructor(
    public rows: number,
    public columns: number,
    /** The words from one column to the next. */
    public stride = wordsFor(rows),
    public bits = new Int32Array(stride * columns),
  ) {}

  get words(): number {
    return wordsFor(this.rows);
  }

  bit(row: number, column: number): number {
    return (this.bits[column * this.stride + (row >>> 5)] >>> row) & 1;
  }

  flip(row: number, column: number): void {
    this.bits[column * this.stride + (row >>> 5)] ^= 1 << row;
  }

  addColumn(ones: boolean): void {
    const start = this.columns * this.stride;
    if (start + this.stride > this.bits.length) this.move(this.stride, this.columns + 1 + (this.columns >> 2));
    this.bits.fill(ones ? -1 : 0, start, start + this.stride);
    this.columns++;
  }

  /** The columns after it move down. */
  removeColumn(column: number): void {
    this.bits.copyWithin(column * this.stride, (column + 1) * this.stride, this.columns-- * this.stride);
  }

  /** Appends a copy of each of the `count` rows of a set. */
  repeatRows(set: Int32Array, count: number): void {
    if (wordsFor(this.rows + count) > this.stride) this.move(wordsFor(this.rows + count), this.columns);
    this.packRows(set, this, this.rows);
    this.rows += count;
  }

  /** The `count` rows of a set, in their order. */
  withRows(set: Int32Array, count: number, inPlace: boolean): BitTable {
    const table = inPlace ? this : new BitTable(count, this.columns);
    this.packRows(set, table, 0);
    table.rows = count;
    return table;
  }

  copy(): BitTable {
    return new BitTable(this.rows, this.columns, this.stride, this.bits.slice());
  }

  /** Writes each row as `wordsFor(columns)` words, with the bit of one column cleared. It fills whole words of rows. */
  writeRows(keys: Int32Array, cleared: number): void {
    const { bits, stride, columns, words } = this;
    const length = wordsFor(columns);
    for (let word = 0; word < words; word++) {
      for (let part = 0; part < length; part++) {
        for (let i = 0, column = 32 * part; i < 32; i++, column++) {
          block[i] = column < columns && column !== cleared ? bits[column * stride + word] : 0;
        }
        transposeBlock();
        for (let i = 0; i < 32; i++) keys[(32 * word + i) * length + part] = block[i];
      }
    }
  }

  private move(stride: number, capacity: number): void {
    const bits = new Int32Array(stride * capacity);
    for (let column = 0, words = this.words; column < this.columns; column++) {
      for (let word = 0; word < words; word++) bits[column * stride + word] = this.bits[column * this.stride + word];
    }
    this.bits = bits;
    this.stride = stride;
  }

  /** Writes the rows of a set to `to`, from its row `first` on. `to` may be this table. */
  private packRows(set: Int32Array, to: BitTable, first: number): void {
    const { bits, stride, columns, words } = this;
    const { bits: toBits, stride: toStride } = to;
    for (let word = 0; word < words; word++) {
      const mask = set[word];
      if (mask === 0) continue;
      const count = countBits(mask);
      const shift = first & 31;
      const hasGaps = (mask & (mask + 1)) !== 0;
      if (hasGaps) planMoves(mask);
      for (let column = 0; column < columns; column++) {
        let packed = bits[column * stride + word];
        if (hasGaps) packed = compress(packed & mask);
        const at = column * toStride + (first >>> 5);
        toBits[at] = (toBits[at] & ~(-1 << shift)) | (packed << shift);
        if (shift + count > 32) toBits[at + 1] = packed >>> (32 - shift);
      }
      first += count;
    }
  }
}

const moves = new Int32Array(5);

/** Works out the steps of `compress` for a mask. (Warren, Hacker's Delight, section 7-4.) */
function planMoves(mask: number): void {
  let zerosBelow = ~mask << 1;
  for (let step = 0; step < 5; step++) {
    let odd = zerosBelow;
    for (let shift = 1; shift < 32; shift *= 2) odd ^= odd << shift;
    moves[step] = odd & mask;
    mask = (mask ^ moves[step]) | (moves[step] >>> (1 << step));
    zerosBelow &= ~odd;
  }
}

/** Moves the bits under the planned mask, which are the only ones set, to the low end. */
function compress(word: number): number {
  for (let step = 0; step < 5 && word !== 0; step++) {
    const moving = word & moves[step];
    word = (word ^ moving) | (moving >>> (1 << step));
  }
  return word;
}

const block = new Int32Array(32);

function transposeBlock(): void {
  for (let size = 16, low = 0xffff; size > 0; size >>= 1, low ^= low << size) {
    for (let i = 0; i < 32; i = (i + size + 1) & ~size) {
      const change = ((block[i] >>> size) ^ block[i + size]) & low;
      block[i] ^= change << size;
      block[i + size] ^= change;
    }
  }
}
