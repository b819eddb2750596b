/** i^phase · X^x · Z^z. In this form the phase of a product needs only a parity. */
export class PauliString {
  constructor(
    /** Word 2w has the X bits of qubits 32w and up, and word 2w + 1 their Z bits. */
    public bits: Int32Array,
    public phase = 0,
  ) {}

  /** X on qubit `index >> 1` for an even index, and Z for an odd one. */
  static generator(index: number, length: number): PauliString {
    const string = new PauliString(new Int32Array(length));
    string.toggle(index);
    return string;
  }

  has(generator: number): boolean {
    return ((this.bits[wordOf(generator)] >> (generator >> 1)) & 1) === 1;
  }

  toggle(generator: number): void {
    this.bits[wordOf(generator)] ^= 1 << (generator >> 1);
  }

  copy(): PauliString {
    return new PauliString(this.bits.slice(), this.phase);
  }

  widen(length: number): void {
    const bits = new Int32Array(length);
    bits.set(this.bits);
    this.bits = bits;
  }

  /** Multiplies by i^turns. */
  shift(turns: number): this {
    this.phase = (this.phase + turns) & 3;
    return this;
  }

  /** Multiplies on the right. */
  multiply(other: PauliString): this {
    const a = this.bits;
    const b = other.bits;
    let crossings = 0;
    for (let i = 0; i < a.length; i += 2) {
      crossings ^= a[i + 1] & b[i];
      a[i] ^= b[i];
      a[i + 1] ^= b[i + 1];
    }
    return this.shift(other.phase + 2 * parity(crossings));
  }

  /** The words that are not 0. */
  support(): number[] {
    const words = [];
    for (let i = 0; i < this.bits.length; i++) if (this.bits[i] !== 0) words.push(i);
    return words;
  }

  anticommutes(other: PauliString, support: readonly number[]): boolean {
    let crossings = 0;
    for (let i = 0; i < support.length; i++) crossings ^= this.bits[support[i]] & other.bits[support[i] ^ 1];
    return parity(crossings) === 1;
  }

  /** Gives it a phase that makes it Hermitian. */
  makeHermitian(): void {
    let both = 0;
    for (let i = 0; i < this.bits.length; i += 2) both ^= this.bits[i] & this.bits[i + 1];
    this.phase = parity(both);
  }
}

function wordOf(generator: number): number {
  return 2 * (generator >> 6) + (generator & 1);
}

export function parity(word: number): number {
  word ^= word >>> 16;
  word ^= word >>> 8;
  return (0x6996 >> ((word ^ (word >>> 4)) & 15)) & 1;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
