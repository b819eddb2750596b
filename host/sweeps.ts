// The functions of the API that belong to sweeps. Their code loads on first use.
import type * as Sweeps from "./sweep";

/** Joins the shards of a sweep. */
export async function* merge(...args: Parameters<typeof Sweeps.merge>): ReturnType<typeof Sweeps.merge> {
  yield* (await import("./sweep")).merge(...args);
}

/** A sweep's rows as tidy CSV, piece by piece. */
export async function* sweepCsv(...args: Parameters<typeof Sweeps.sweepCsv>): ReturnType<typeof Sweeps.sweepCsv> {
  yield* (await import("./sweep")).sweepCsv(...args);
}

/** Computes points from a queue, and gives how many. */
export async function work(...args: Parameters<typeof Sweeps.work>): Promise<number> {
  return (await import("./sweep")).work(...args);
}
