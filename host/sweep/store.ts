import type { Row } from "./types";

/** How much of a point is known. A row gives way only to one that stands higher, or as high if neither is final. */
export enum Standing {
  Missing,
  /** Its failures may be those of the machine that it ran on. */
  OutOfMemory,
  /** It has the shots of the sweep before that was extended. */
  Unfinished,
  Final,
}

/** How ketvm 0.1 worded it, whose rows have no mark. */
const memoryFailure =
  /^(A (dense|sparse) state of .* needs .*, but the |The system has no more memory|the program's values take too much memory)/;

export function standingOf(row: Row): Standing {
  if (row.outOfMemory || row.failures.some(({ message }) => memoryFailure.test(message))) return Standing.OutOfMemory;
  return row.unfinished ? Standing.Unfinished : Standing.Final;
}

/** Holds rows from when they finish, in any order, until they are handed on in the order of their points. */
export interface RowStore {
  /** How many final rows of its own shard it has been given. */
  readonly size: number;
  standing(point: number): Standing;
  add(row: Row): void;
  /** Asked once for a final row. */
  take(point: number): Row;
  /** Called once every point has been dealt with. */
  finish(): Promise<void>;
  close(): void;
}

export class MemoryStore implements RowStore {
  size = 0;
  private readonly rows = new Map<number, Row>();

  standing(point: number): Standing {
    return this.rows.has(point) ? Standing.Final : Standing.Missing;
  }

  /** Other rows matter only to a later run. */
  add(row: Row): void {
    if (standingOf(row) !== Standing.Final) return;
    this.rows.set(row.point, row);
    this.size++;
  }

  take(point: number): Row {
    const row = this.rows.get(point) as Row;
    this.rows.delete(point);
    return row;
  }

  async finish(): Promise<void> {}

  close(): void {
    this.rows.clear();
  }
}
