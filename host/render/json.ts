// Results as the JSON that scripts rely on.
import type { Output, ShotBatch, ShotOutcome } from "../types";

const chunkBytes = 2 ** 16;

/** JSON.stringify for plain data, but -0.0 keeps its sign. */
export function jsonText(value: unknown): string {
  if (!hasNegativeZero(value)) return JSON.stringify(value);
  if (typeof value === "number") return "-0.0";
  if (Array.isArray(value)) return `[${value.map(jsonText).join()}]`;
  const fields = Object.entries(value as object).filter(([, item]) => item !== undefined);
  return `{${fields.map(([name, item]) => `${JSON.stringify(name)}:${jsonText(item)}`).join()}}`;
}

function hasNegativeZero(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return Object.is(value, -0);
  return (Array.isArray(value) ? value : Object.values(value)).some(hasNegativeZero);
}

/** An object with at least one field, and `output` last. It comes in pieces, since it may outgrow a string. */
export function* jsonPieces(fields: object, output: readonly Output[] | undefined): Generator<string> {
  let separator = "{";
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    yield `${separator}"${name}":`;
    if (name === "counts" || name === "probabilities") {
      yield* joined("{", Object.keys(value), (key) => [`${JSON.stringify(key)}:${value[key]}`], "}");
    } else yield jsonText(value);
    separator = ",";
  }
  if (output) yield* joined(',"output":[', output, outputPieces, "]");
  yield "}\n";
}

/** JSON.stringify would list the label "10" before "00", as it looks like an array index. */
function outputPieces(output: Output): Iterable<string> {
  if (!("dump" in output)) return [JSON.stringify(output)];
  const { labels, amplitudes } = output.dump;
  return joined(
    '{"state":{',
    labels,
    (label, i) => [`"${label}":[${amplitudes[2 * i]},${amplitudes[2 * i + 1]}]`],
    "}}",
  );
}

function* joined<Item>(
  open: string,
  items: readonly Item[],
  piecesOf: (item: Item, index: number) => Iterable<string>,
  close: string,
): Generator<string> {
  let text = open;
  for (let i = 0; i < items.length; i++) {
    if (i > 0) text += ",";
    for (const piece of piecesOf(items[i], i)) {
      text += piece;
      if (text.length < chunkBytes) continue;
      yield text;
      text = "";
    }
  }
  yield text + close;
}

/** What follows a shot's number on its line. */
function tailOf(outcome: ShotOutcome): Buffer {
  if (!outcome.output) return Buffer.from(`,${jsonText(outcome).slice(1)}\n`);
  const { output, ...fields } = outcome;
  const tail = Buffer.concat(Array.from(jsonPieces(fields, output), (piece) => Buffer.from(piece)));
  return tail.fill(",", 0, 1);
}

/** A batch as JSON Lines, in chunks of whole lines. Joining bytes is several times faster than joining strings. */
export function* shotLines({ firstShot, outcomes, indices }: ShotBatch): Generator<Buffer> {
  const tails = outcomes.map(tailOf);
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
