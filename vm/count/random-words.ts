// With no state, a measurement is a coin toss. A program's gates may depend on the tosses, so for its counts to be the
// QDK's, the tosses must be too: they come from ChaCha with 12 rounds (Bernstein, 2008), keyed by eight outputs of
// PCG-XSH-RR (O'Neill, 2014) from the seed. The QDK's seed is 0.

/** "expand 32-byte k". */
const constants = [0x61707865, 0x3320646e, 0x79622d32, 0x6b206574];
const pcgMultiplier = 6364136223846793005n;
const pcgIncrement = 11634580027462260723n;

export class RandomWords {
  /** The constants, the key, the block's number and the stream's, as ChaCha lays them out. */
  private readonly input = new Int32Array(16);
  private readonly block = new Int32Array(16);
  private next = 16;

  /** The streams of one seed are independent. */
  constructor(seed: number, stream: number) {
    this.input.set(constants);
    let state = BigInt(seed);
    for (let i = 4; i < 12; i++) {
      state = BigInt.asUintN(64, state * pcgMultiplier + pcgIncrement);
      const mixed = Number(BigInt.asIntN(32, ((state >> 18n) ^ state) >> 27n));
      this.input[i] = rotateLeft(mixed, 32 - Number(state >> 59n));
    }
    this.input[14] = stream;
  }

  /** True if the next 64 bits, low word first, are below 2^63. */
  toss(): boolean {
    this.word();
    return this.word() >= 0;
  }

  /** From [0, 1), with 53 bits. */
  uniform(): number {
    return ((this.word() >>> 11) + (this.word() >>> 0) * 2 ** 21) / 2 ** 53;
  }

  /** From 0 to `count - 1`, for a count of up to 2^64. */
  below(count: bigint): bigint {
    let bits = 0n;
    for (let i = 0; i < 4; i++) bits = (bits << 32n) | BigInt(this.word() >>> 0);
    return (bits * count) >> 128n;
  }

  private word(): number {
    if (this.next === 16) this.refill();
    return this.block[this.next++];
  }

  private refill(): void {
    const { input, block } = this;
    block.set(input);
    for (let round = 0; round < 12; round++) {
      // Rounds take the columns and the diagonals in turn.
      const slant = round & 1;
      for (let i = 0; i < 4; i++) {
        quarterRound(block, i, 4 + ((i + slant) & 3), 8 + ((i + 2 * slant) & 3), 12 + ((i + 3 * slant) & 3));
      }
    }
    for (let i = 0; i < 16; i++) block[i] += input[i];
    input[12]++;
    if (input[12] === 0) input[13]++;
    this.next = 0;
  }
}

function quarterRound(words: Int32Array, i: number, j: number, k: number, l: number): void {
  let a = (words[i] + words[j]) | 0;
  let d = rotateLeft(words[l] ^ a, 16);
  let c = (words[k] + d) | 0;
  const b = rotateLeft(words[j] ^ c, 12);
  words[i] = a = (a + b) | 0;
  words[l] = d = rotateLeft(d ^ a, 8);
  words[k] = c = (c + d) | 0;
  words[j] = rotateLeft(b ^ c, 7);
}

function rotateLeft(word: number, by: number): number {
  return (word << by) | (word >>> (32 - by));
}
