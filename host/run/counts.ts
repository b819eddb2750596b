import type { JsonValue } from "../types";
import type { ShotRange } from "./batch-task";
import { runBatches } from "./batches";
import { fitsInHeap } from "./budget";
import type { Job } from "./job";
import type { Session } from "./session";
import { addTally, emptyTally, type Tally } from "./tally";

export interface Counted {
  /** The first shots of the range: fewer than all only if errors have ended it, or the run was stopped. */
  readonly tally: Tally;
  /** Absent if the entry cannot have errors. */
  readonly errors?: number;
  /** The state is large enough to keep all threads busy by itself. */
  readonly large: boolean;
  readonly firstValue?: JsonValue;
}

export async function countShots(job: Job, range: ShotRange, session: Session): Promise<Counted> {
  let counted: Counted | undefined;
  for await (const { tally, errors, large, firstValue } of runBatches("count", job, range, session)) {
    if (counted) addTally(counted.tally, tally);
    counted = counted
      ? { ...counted, errors: errors === undefined ? undefined : errors + (counted.errors ?? 0) }
      : { tally, errors, large, firstValue };
    if (!fitsInHeap(counted.tally.bytes)) session.stopper.stop("limit");
  }
  return counted ?? { tally: emptyTally(), large: false };
}
