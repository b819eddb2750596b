// Turns a table with a row for each measurement or detector into a row for each shot, a square of bits at a time.
import type { EngineOptions } from "../quantum/state";
import { nativeFor } from "../stabilizer/native";

/** The table's rows and its shots come in multiples of this, with any spare rows empty. */
export const SQUARE = 64;

/** A cache line of each row is transposed before the next. */
const TILE_WORDS = 16;

/** That of native/glue/samples.cc, or the one below. */
interface Transposer {
  transposeBits: typeof transposeBits;
}

const square = new Int32Array(32);

/** `stride` is in words, and `width`, the length of a shot's row, in bytes. */
export function rowsOf(
  table: Int32Array,
  stride: number,
  shots: number,
  width: number,
  options: EngineOptions,
): Uint8Array {
  const addon = nativeFor(options)?.addon as Transposer | undefined;
  const out = new Uint8Array(shots * width + SQUARE / 8);
  (addon ?? { transposeBits }).transposeBits(table, stride, shots, width, out);
  return out.subarray(0, shots * width);
}

/** A word may run past the end of its row, so the words of a row are written last to first. */
function transposeBits(table: Int32Array, stride: number, shots: number, width: number, out: Uint8Array): void {
  const view = new DataView(out.buffer);
  for (let tile = 0; 32 * tile < shots; tile += TILE_WORDS) {
    const end = Math.min(tile + TILE_WORDS, Math.ceil(shots / 32));
    for (let byte = (width - 1) & ~3; byte >= 0; byte -= 4) {
      for (let word = tile; word < end; word++) {
        for (let i = 0, at = 8 * byte * stride + word; i < 32; i++, at += stride) square[i] = table[at];
        transposeSquare();
        const count = Math.min(32, shots - 32 * word);
        for (let i = 0, at = 32 * word * width + byte; i < count; i++, at += width) view.setInt32(at, square[i], true);
      }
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
