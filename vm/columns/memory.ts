// Columns lie outside the JavaScript heap, where nothing else would notice that a batch keeps too many.
import { collectGarbage, reserve } from "../meter";
import { EngineError } from "../quantum/state";

const BYTES_PER_CHECK = 2 ** 25;

let limit = Infinity;
let unchecked = 0;

/** For the columns of the batch in hand. A batch that passes it gets an EngineError, and starts again in parts. */
export function limitColumns(bytes: number): void {
  limit = bytes;
}

export function countColumn(bytes: number): void {
  reserve(bytes >> 8);
  if ((unchecked += bytes) < BYTES_PER_CHECK) return;
  unchecked = 0;
  if (process.memoryUsage().arrayBuffers <= limit) return;
  collectGarbage();
  if (process.memoryUsage().arrayBuffers <= limit / 2) return;
  throw new EngineError("memory", "The values that vary by shot do not fit in memory.");
}

export function newRow(words: number): Int32Array {
  countColumn(4 * words);
  return new Int32Array(words);
}

export function newNumbers(length: number): Float64Array {
  countColumn(8 * length);
  return new Float64Array(length);
}
