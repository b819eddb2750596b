// Results as the JSON that scripts rely on.
import type { Output, ShotBatch, ShotOutcome } from "../types";

/** JSON.stringify would list the label "10" before "00", as it looks like an array index. */
function outputJson(output: Output): string {
  if (!("dump" in output)) return JSON.stringify(output);
  const { labels, amplitudes } = output.dump;
  return `{"state":{${labels.map((label, i) => `"${label}":[${amplitudes[2 * i]},${amplitudes[2 * i + 1]}]`).join()}}}`;
}

/** An object with at least one field, and `output` last. */
export function jsonWithOutput(fields: object, output: readonly Output[] | undefined): string {
  const json = JSON.stringify(fields);
  return output ? `${json.slice(0, -1)},"output":[${output.map(outputJson).join()}]}` : json;
}

const chunkBytes = 2 ** 16;

/** A batch as JSON Lines, in chunks of whole lines. Joining bytes is several times faster than joining strings. */
export function* shotLines({ firstShot, outcomes, indices }: ShotBatch): Generator<Buffer> {
  const tails = outcomes.map(({ output, ...fields }: ShotOutcome) =>
    Buffer.from(`,${jsonWithOutput(fields, output).slice(1)}\n`),
  );
  let head = headOf(firstShot);
  let chunk = Buffer.allocUnsafe(chunkBytes);
  let length = 0;
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] >= 0) {
      const tail = tails[indices[i]];
      if (length + head.length + tail.length > chunk.length) {
        yield chunk.subarray(0, length);
        chunk = Buffer.allocUnsafe(Math.max(chunkBytes, head.length + tail.length));
        length = 0;
      }
      length = append(chunk, append(chunk, length, head), tail);
    }
    if (!countUp(head)) head = headOf(firstShot + i + 1);
  }
  yield chunk.subarray(0, length);
}

function headOf(shot: number): Buffer {
  return Buffer.from(`{"shot":${shot}`);
}

const [zero, nine] = [0x30, 0x39];

/** Adds one to the number that the text ends in; false if that takes another digit. */
function countUp(text: Buffer): boolean {
  let at = text.length - 1;
  while (text[at] === nine) text[at--] = zero;
  return text[at]++ < nine;
}

function append(chunk: Buffer, at: number, bytes: Buffer): number {
  for (let i = 0; i < bytes.length; i++) chunk[at + i] = bytes[i];
  return at + bytes.length;
}
