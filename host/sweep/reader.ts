import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { fileProblem, reading, UsageError } from "../errors";
import { isTornHeader, parseHeader, parseRow } from "./format";
import type { AnySweepRow, SweepHeader } from "./types";

const chunkBytes = 1 << 20;
const pageRows = 1024;
const longestHeader = 64 * chunkBytes;
const newline = 10;

interface Line {
  readonly text: string;
  readonly start: number;
  /** Past its line end, if it has one. */
  readonly end: number;
  readonly ended: boolean;
}

export function openSweepFile(path: string, flags: "r" | "a+"): number {
  try {
    // Rows are read back by position, and opening a pipe could wait for ever.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error("it is not a regular file");
    return openSync(path, flags);
  } catch (error) {
    throw new UsageError(`Cannot ${flags === "r" ? "read" : "write"} ${path}: ${fileProblem(error)}.`);
  }
}

/** The rows of a sweep file. Only their positions are held in memory. */
export class SweepReader {
  /** Absent if the file is empty, or was cut short within its header. */
  header: SweepHeader | undefined;
  size = 0;
  /** Where the last sound line ends, and whether it has its line end. What follows was torn by a crash. */
  protected intact = { end: 0, ended: true };
  /** Pairs of start and end, by a row's place in its shard. */
  private readonly pages = new Map<number, Float64Array>();

  /** Takes over the descriptor. */
  constructor(
    readonly path: string,
    protected readonly descriptor: number,
  ) {}

  scan(): void {
    let number = 0;
    let damaged: number | undefined;
    for (const line of this.lines()) {
      number++;
      const text = line.text.trim();
      if (this.header && text === "") continue;
      if (damaged !== undefined) {
        throw new UsageError(
          `${this.path}, line ${damaged}: this is not a row of the sweep. Delete the line to go on.`,
        );
      }
      if (this.header) {
        const row = parseRow(text, this.header);
        if (row) this.note(row.point, line.start, line.end);
        else damaged = number;
      } else {
        if (!line.ended && isTornHeader(line.text)) return;
        this.header = parseHeader(text, this.path);
      }
      if (damaged === undefined) this.intact = { end: line.end, ended: line.ended };
    }
  }

  has(point: number): boolean {
    return this.span(point)[1] > 0;
  }

  take(point: number): AnySweepRow {
    const [start, end] = this.span(point);
    const text = this.read(start, end - start).toString();
    const row = this.header && parseRow(text.trim(), this.header);
    if (row?.point !== point) throw new UsageError(`${this.path} was changed while it was being read.`);
    return row;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  protected note(point: number, start: number, end: number): void {
    if (this.has(point)) return;
    const [number, slot] = this.locate(point);
    const page = this.pages.get(number) ?? new Float64Array(2 * pageRows);
    page.set([start, end], slot);
    this.pages.set(number, page);
    this.size++;
  }

  private locate(point: number): [page: number, slot: number] {
    const place = Math.floor(point / (this.header?.shard?.count ?? 1));
    return [Math.floor(place / pageRows), 2 * (place % pageRows)];
  }

  private span(point: number): [start: number, end: number] {
    const [number, slot] = this.locate(point);
    const page = this.pages.get(number);
    return page ? [page[slot], page[slot + 1]] : [0, 0];
  }

  private read(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    const filled = reading(this.path, () => readSync(this.descriptor, buffer, 0, length, position));
    return buffer.subarray(0, filled);
  }

  private *lines(): Generator<Line> {
    const { size } = fstatSync(this.descriptor);
    let pieces: Buffer[] = [];
    let start = 0;
    let position = 0;
    while (position < size && (start > 0 || position < longestHeader)) {
      let chunk = this.read(position, Math.min(chunkBytes, size - position));
      if (chunk.length === 0) break;
      for (let at = chunk.indexOf(newline); at >= 0; at = chunk.indexOf(newline)) {
        position += at + 1;
        yield { text: Buffer.concat([...pieces, chunk.subarray(0, at)]).toString(), start, end: position, ended: true };
        [pieces, start, chunk] = [[], position, chunk.subarray(at + 1)];
      }
      pieces.push(chunk);
      position += chunk.length;
    }
    if (position > start) yield { text: Buffer.concat(pieces).toString(), start, end: position, ended: false };
  }
}
