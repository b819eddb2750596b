import type { AnySweepRow } from "./types";

/** Holds rows from when they finish, in any order, until they are handed on in the order of their points. */
export interface RowStore {
  /** How many rows it has been given. */
  readonly size: number;
  has(point: number): boolean;
  add(row: AnySweepRow): void;
  /** Asked once for each point. */
  take(point: number): AnySweepRow;
  close(): void;
}

export class MemoryStore implements RowStore {
  size = 0;
  private readonly rows = new Map<number, AnySweepRow>();

  has(point: number): boolean {
    return this.rows.has(point);
  }

  add(row: AnySweepRow): void {
    this.rows.set(row.point, row);
    this.size++;
  }

  take(point: number): AnySweepRow {
    const row = this.rows.get(point) as AnySweepRow;
    this.rows.delete(point);
    return row;
  }

  close(): void {
    this.rows.clear();
  }
}
