// A shot's random numbers are a pure function of the seed, the shot number, a stream and a counter.

/** Each takes as many numbers as it has words in one draw. */
export enum Stream {
  /** Measurements and the program's own draws. */
  Main = 0,
  /** How far off a shot's next fault is. */
  FaultGap = 4,
  FaultKind = 6,
}

const WORD = 2 ** 32;
const GOLDEN = 0x9e3779b9;
const THREEFRY_PARITY = 0x1bd11bda;

/**
 * Two words for each shot: Threefry-2x32-20 (Salmon et al., 2011) of the shot number, keyed by the seed. It is a
 * bijection, so no two shots of a seed have the same key.
 */
export function shotKeys(seed: number, firstShot: number, shots: number): Int32Array {
  const keys = new Int32Array(2 * shots);
  for (let i = 0; i < shots; i++) {
    let k0 = seed | 0;
    let k1 = (seed / WORD) | 0;
    let k2 = k0 ^ k1 ^ THREEFRY_PARITY;
    let x = (((firstShot + i) | 0) + k0) | 0;
    let y = ((((firstShot + i) / WORD) | 0) + k1) | 0;
    for (let block = 1; block <= 5; block++) {
      const odd = (block & 1) === 1;
      x = (x + y) | 0;
      y = rotate(y, odd ? 13 : 17) ^ x;
      x = (x + y) | 0;
      y = rotate(y, odd ? 15 : 29) ^ x;
      x = (x + y) | 0;
      y = rotate(y, odd ? 26 : 16) ^ x;
      x = (x + y) | 0;
      y = rotate(y, odd ? 6 : 24) ^ x;
      const first = k0;
      k0 = k1;
      k1 = k2;
      k2 = first;
      x = (x + k0) | 0;
      y = (y + k1 + block) | 0;
    }
    keys[2 * i] = x;
    keys[2 * i + 1] = y;
  }
  return keys;
}

/** A draw from [0, 1) with 53 bits. `shot` indexes the keys. */
export function uniform(keys: Int32Array, shot: number, stream: Stream, counter: number): number {
  const inner = innerSalt(counter);
  const high = word(keys, shot, inner, outerSalt(stream, counter)) >>> 0;
  return (high * 2 ** 21 + (word(keys, shot, inner, outerSalt(stream + 1, counter)) >>> 11)) / 2 ** 53;
}

/** A draw of 128 bits from the main stream. */
export function wideBits(keys: Int32Array, shot: number, counter: number): bigint {
  let bits = 0n;
  for (let i = 0; i < 4; i++) {
    bits = (bits << 32n) | BigInt(word(keys, shot, innerSalt(counter), outerSalt(Stream.Main + i, counter)) >>> 0);
  }
  return bits;
}

/**
 * Marks with 1 the places in `shots[start..end)` whose `uniform` draw from the main stream is below `probability`, and
 * the others with 0. This loop sets the pace of large batches, so it makes only the high word and does not branch on it.
 */
export function markBelow(
  keys: Int32Array,
  shots: Uint32Array,
  start: number,
  end: number,
  counter: number,
  probability: number,
  marks: Uint8Array,
): void {
  const inner = innerSalt(counter);
  const outer = outerSalt(Stream.Main, counter);
  const bound = Math.floor(probability * WORD) >>> 0;
  for (let i = start; i < end; i++) {
    const high = word(keys, shots[i], inner, outer) >>> 0;
    marks[i - start] = +(high < bound);
    if (high === bound) marks[i - start] = +(uniform(keys, shots[i], Stream.Main, counter) < probability);
  }
}

function innerSalt(counter: number): number {
  return Math.imul(counter | 0, GOLDEN);
}

function outerSalt(stream: number, counter: number): number {
  return mix(8 * ((counter / WORD) | 0) + stream);
}

/** Signed, because V8 boxes an unsigned word that leaves a function. */
function word(keys: Int32Array, shot: number, inner: number, outer: number): number {
  return mix(mix((keys[2 * shot] + inner) | 0) ^ ((keys[2 * shot + 1] + outer) | 0));
}

/** A bijection in which each bit in changes each bit out half the time: Wellons's "lowbias32". */
function mix(x: number): number {
  x = Math.imul(x ^ (x >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b | 0);
  return x ^ (x >>> 16);
}

function rotate(x: number, by: number): number {
  return (x << by) | (x >>> (32 - by));
}
