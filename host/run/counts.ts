import type { JsonValue } from "../types";
import { runBatches } from "./batches";
import { fitsInHeap } from "./budget";
import type { Job } from "./job";
import type { Session } from "./session";
import { addTally, emptyTally, type Tally } from "./tally";
import type { ShotRange } from "./tasks";

export interface Counted {
  /** It holds fewer shots than were asked for only if the run was stopped. */
  readonly tally: Tally;
  /** The state is large enough to keep all threads busy by itself. */
  readonly large: boolean;
  readonly firstValue?: JsonValue;
}

export async function countShots(job: Job, range: ShotRange, session: Session): Promise<Counted> {
  let counted: Counted | undefined;
  for await (const { tally, large, firstValue } of runBatches("count", job, range, session)) {
    if (counted) addTally(counted.tally, tally);
    else counted = { tally, large, firstValue };
    if (!fitsInHeap(counted.tally.bytes)) session.stopper.stop("limit");
  }
  return counted ?? { tally: emptyTally(), large: false };
}
