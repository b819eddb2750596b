// Columns lie outside the JavaScript heap, where nothing else would notice that a batch keeps too many.
import { collectGarbage, reserve } from "../meter";
import { EngineError } from "../quantum/state";

const BYTES_PER_CHECK = 2 ** 25;

const MOST_BYTES_IN_SLAB = 2 ** 14;
const LEAST_SLAB_BYTES = 2 ** 15;
const ROWS_PER_SLAB = 8;

/** Nearly every pass over a column makes a new one, so their bytes stand for the time that they take. */
const NANOSECONDS_PER_BYTE = 0.4;

/** A running estimate of this thread's work on columns. */
export const columnWork = { nanoseconds: 0 };

let slab = new ArrayBuffer(0);
let used = 0;
let limit = Infinity;
let others = 0;
let made = 0;
let unchecked = 0;

/** For the columns that are made from now on. A block that passes it gets an EngineError, and starts again in parts. */
export function limitColumns(bytes: number): void {
  limit = bytes;
  if (bytes === Infinity) return;
  // What earlier blocks have left behind must not pass for the room that others take.
  others = bufferBytes();
  if (others > bytes / 2 && made > bytes / 2) others = bufferBytesInUse();
  made = 0;
}

/** Also for a column whose numbers an engine has made. */
export function countColumn(bytes: number): void {
  reserve(bytes >> 8);
  made += bytes;
  if ((unchecked += bytes) < BYTES_PER_CHECK) return;
  unchecked = 0;
  if (made <= limit || bufferBytes() - others <= limit || bufferBytesInUse() - others <= limit / 2) return;
  throw new EngineError("memory", "The values that vary by shot do not fit in memory.");
}

function bufferBytes(): number {
  return process.memoryUsage().arrayBuffers;
}

/** V8 frees buffers in the background after a collection, and finishes that before the next. */
function bufferBytesInUse(): number {
  collectGarbage();
  collectGarbage();
  return bufferBytes();
}

/** Making a buffer costs more than a pass over a row, so short rows are cut from a slab. One row keeps its slab alive. */
function offsetInSlab(bytes: number): number {
  const size = (bytes + 63) & ~63;
  if (used + size > slab.byteLength) {
    const length = Math.max(LEAST_SLAB_BYTES, ROWS_PER_SLAB * size);
    countColumn(length);
    [slab, used] = [new ArrayBuffer(length), 0];
  }
  return (used += size) - size;
}

function isCutFromSlab(bytes: number): boolean {
  columnWork.nanoseconds += NANOSECONDS_PER_BYTE * bytes;
  if (bytes > MOST_BYTES_IN_SLAB) countColumn(bytes);
  // V8 keeps the shortest ones on its heap, which is quicker still.
  return bytes > 64 && bytes <= MOST_BYTES_IN_SLAB;
}

export function newRow(words: number): Int32Array {
  if (!isCutFromSlab(4 * words)) return new Int32Array(words);
  const offset = offsetInSlab(4 * words);
  return new Int32Array(slab, offset, words);
}

export function newNumbers(length: number): Float64Array {
  if (!isCutFromSlab(8 * length)) return new Float64Array(length);
  const offset = offsetInSlab(8 * length);
  return new Float64Array(slab, offset, length);
}
