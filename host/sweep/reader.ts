import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { fileProblem, reading, UsageError } from "../errors";
import { isTornHeader, parseHeader, parseRow } from "./format";
import { firstPoint, whole } from "./shard";
import { Standing, standingOf } from "./store";
import type { Row, SweepHeader } from "./types";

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

/** Where a row is in its file. */
type Place = readonly [start: number, end: number, standing: Standing];

const nowhere: Place = [0, 0, Standing.Missing];

export function openSweepFile(path: string, flags: "r" | "a+"): number {
  try {
    // Rows are read back by position, and opening a pipe could wait for ever.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error("it is not a regular file");
    return openSync(path, flags);
  } catch (error) {
    throw new UsageError(`Cannot ${flags === "r" ? "read" : "write"} ${path}: ${fileProblem(error)}.`);
  }
}

/** The best row that a sweep file has for each point. Only their places are held in memory. */
export class SweepReader {
  /** Absent if the file is empty, or was cut short within its header. */
  header: SweepHeader | undefined;
  /** How many points have a row. */
  held = 0;
  /** How many points of the file's own shard have a final row. */
  size = 0;
  /** The rows of other shards' points. */
  readonly guests = new Map<number, Place>();
  /** Final rows after a point's first. */
  readonly repeats = new Map<number, Place[]>();
  protected superseded = 0;
  /** How many bytes the file had when it was last looked at. */
  protected scanned = 0;
  /** Where the last sound line ends, and whether it has its line end. What follows was torn by a crash. */
  protected intact = { end: 0, ended: true };
  /** The places of the shard's own rows, in order. */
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
        if (row) this.note(row, line.start, line.end);
        else damaged = number;
      } else {
        if (!line.ended && isTornHeader(line.text)) return;
        this.header = parseHeader(text, this.path);
      }
      if (damaged === undefined) this.intact = { end: line.end, ended: line.ended };
    }
  }

  standing(point: number): Standing {
    return this.placeOf(point)[2];
  }

  take(point: number): Row {
    return this.rowAt(point, this.placeOf(point));
  }

  /** The point's row, and any other final ones. */
  copies(point: number): Row[] {
    return [this.placeOf(point), ...(this.repeats.get(point) ?? [])].map((place) => this.rowAt(point, place));
  }

  /** Those that have a row, in order. */
  points(): Float64Array {
    const shard = this.header?.shard ?? whole;
    const points = [...this.guests.keys()];
    for (const [number, page] of this.pages) {
      for (let i = 0; i < pageRows; i++) {
        if (page[3 * i + 2] !== Standing.Missing)
          points.push(firstPoint(shard) + (number * pageRows + i) * shard.count);
      }
    }
    return Float64Array.from(points).sort();
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Whether version 1 can hold them. */
  protected holdsOnlyPlainRows(): boolean {
    const unfinished = (page: Float64Array): boolean => page.some((x, i) => i % 3 === 2 && x === Standing.Unfinished);
    return this.guests.size === 0 && ![...this.pages.values()].some(unfinished);
  }

  protected note(row: Row, start: number, end: number): void {
    const { point } = row;
    const [known, standing] = [this.standing(point), standingOf(row)];
    const place: Place = [start, end, standing];
    if (known === Standing.Missing) this.held++;
    else if (known === Standing.Final && standing === known) {
      this.repeats.set(point, [...(this.repeats.get(point) ?? []), place]);
    } else this.superseded++;
    if (standing < known || known === Standing.Final) return;
    const slot = this.locate(point);
    if (!slot) return void this.guests.set(point, place);
    const page = this.pages.get(slot[0]) ?? new Float64Array(3 * pageRows);
    page.set(place, slot[1]);
    this.pages.set(slot[0], page);
    if (standing === Standing.Final) this.size++;
  }

  private locate(point: number): [page: number, at: number] | undefined {
    const shard = this.header?.shard ?? whole;
    if (point % shard.count !== firstPoint(shard)) return undefined;
    const index = Math.floor(point / shard.count);
    return [Math.floor(index / pageRows), 3 * (index % pageRows)];
  }

  private placeOf(point: number): Place {
    const slot = this.locate(point);
    if (!slot) return this.guests.get(point) ?? nowhere;
    const [page, at] = [this.pages.get(slot[0]), slot[1]];
    return page ? [page[at], page[at + 1], page[at + 2]] : nowhere;
  }

  private rowAt(point: number, [start, end]: Place): Row {
    const text = this.read(start, end - start).toString();
    const row = this.header && parseRow(text.trim(), this.header);
    if (row?.point !== point) throw new UsageError(`${this.path} was changed while it was being read.`);
    return row;
  }

  private read(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    const filled = reading(this.path, () => readSync(this.descriptor, buffer, 0, length, position));
    return buffer.subarray(0, filled);
  }

  private *lines(): Generator<Line> {
    const size = (this.scanned = fstatSync(this.descriptor).size);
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
