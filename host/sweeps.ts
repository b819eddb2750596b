// The functions of the API that belong to sweeps. Their code loads on first use.
import type * as Sweeps from "./sweep";
import type { AnySweepRow, Row } from "./sweep/types";

/** Joins the shards of a sweep. For other kinds than shots and probabilities, name the type of the rows. */
export async function* merge<Merged extends Row = AnySweepRow>(
  ...args: Parameters<typeof Sweeps.merge>
): AsyncGenerator<Merged> {
  yield* (await import("./sweep")).merge(...args) as AsyncGenerator<Merged>;
}

/** A sweep's rows as tidy CSV, piece by piece. */
export async function* sweepCsv(...args: Parameters<typeof Sweeps.sweepCsv>): ReturnType<typeof Sweeps.sweepCsv> {
  yield* (await import("./sweep")).sweepCsv(...args);
}

/** Computes points from a queue, and gives how many. */
export async function work(...args: Parameters<typeof Sweeps.work>): Promise<number> {
  return (await import("./sweep")).work(...args);
}
