// Cuts a range of shots into batches, and decides where they run. A shot's result depends on neither.
import type { Output } from "../../vm/run-types";
import { machineLimits } from "../machine";
import { BatchSizes } from "./batch-sizes";
import type { Batch, BatchReport, ShotRange } from "./batch-task";
import type { Job } from "./job";
import { worthSplitting } from "./pace";
import { perform, type Session } from "./session";
import type { TaskInput, TaskName, TaskResult } from "./tasks";

/** The tasks that run a batch. */
type Kind = { [Name in TaskName]: TaskResult<Name> extends BatchReport ? Name : never }[TaskName];
type Result<K extends Kind> = TaskResult<K> & BatchReport & { readonly errors?: number };

/** The shots of a batch share their work, so batches are as large as memory comfortably allows. */
const maxBatch = 2 ** 20;
const maxCountedBatchOfLargeState = 2 ** 22;
/** A run that errors end begins with this many shots for each of them. */
const firstShotsPerError = 64;

let runCount = 0;

/**
 * Yields batches that follow one another with no gap, so that a run that is stopped has exactly its first shots. It runs
 * at most two a thread ahead of the consumer. The fields of `range` beside those of a ShotRange go to every batch.
 *
 * All starts as one batch in one place, which is best for quick runs and for large states. If that batch finds that its
 * work grows with its shots and takes long, it gives up after a moment, and the rest are run in batches that start small.
 */
export async function* runBatches<K extends Kind>(
  kind: K,
  job: Job,
  range: TaskInput<K> & ShotRange,
  session: Session,
  largest = maxBatch,
): AsyncGenerator<Result<K>> {
  const { firstShot, shots, maxErrors = Infinity } = range;
  const { stopper } = session;
  const threads = session.intrinsics ? 1 : Math.min(job.engine.threads, machineLimits().cores);
  const end = firstShot + shots;
  const isStream = kind !== "count";
  const progress = new ProgressSum(session, shots);
  const output = firstShotListeners(session);
  const runKey = String(++runCount);
  let [done, errors] = [firstShot, 0];

  function start(from: number, size: number, lanes: number, probesFor?: number): Promise<Result<K>> {
    const engine =
      lanes === 1 ? job.engine : { ...job.engine, threads: 1, maxMemory: Math.floor(job.engine.maxMemory / lanes) };
    const batch: Batch = { ...range, firstShot: from, shots: size, probesFor, runKey, isFirst: from === firstShot };
    return perform(
      kind,
      { ...job, engine },
      (maxErrors === Infinity ? batch : { ...batch, maxErrors: maxErrors - errors }) as TaskInput<K>,
      {
        ...session,
        offload: session.offload || lanes > 1,
        onOutput: from === firstShot ? output() : undefined,
        onProgress: session.onProgress && ((finished, seen) => progress.note(from, finished, seen)),
      },
    ) as Promise<Result<K>>;
  }

  function accept(result: Result<K>): Result<K> {
    progress.note(done, result.done, result.errors);
    done += result.done;
    errors += result.errors ?? 0;
    return result;
  }

  // Even on one thread a slow stream is cut into parts, so that it flows.
  const firstSize = Math.min(shots, largest, Math.max(4096, firstShotsPerError * maxErrors));
  const first = await start(firstShot, firstSize, 1, isStream ? Math.max(threads, 2) : threads);
  if (first.done > 0) yield accept(first);

  let lanes = 1;
  const most = first.large && !isStream ? maxCountedBatchOfLargeState : largest;
  const sizes = new BatchSizes(
    first,
    Math.min(most, first.abandoned === "full" ? Math.ceil(firstSize / 4) : most),
    threads,
    isStream,
  );
  const running: { size: number; result: Promise<Result<K>> }[] = [];
  for (let next = done; done < end && errors < maxErrors;) {
    // The errors so far tell how far there is to go.
    const likelyEnd =
      errors === 0 ? end : Math.min(end, done + Math.ceil((1.1 * (done - firstShot) * (maxErrors - errors)) / errors));
    // Threads take long to start, so the first small batches run here, and give a stop something to report.
    if (!first.large && worthSplitting(sizes.forecast(likelyEnd - done), threads)) lanes = threads;
    while (
      (next < likelyEnd || running.length === 0) &&
      running.length < (lanes === 1 ? 1 : 2 * lanes) &&
      !stopper.reason
    ) {
      const [from, width] = [next, lanes];
      const size = Math.min(end - from, Math.max(first.leastShots, sizes.next(Math.max(1, likelyEnd - from), width)));
      // Each batch follows the one a lane ahead of it. Alone, it first gives the event loop a turn.
      const turn =
        width === 1 ? new Promise((resolve) => setImmediate(resolve)) : Promise.resolve(running.at(-width)?.result);
      const result = turn.then(() => start(from, size, width));
      result.catch(() => {});
      running.push({ size, result });
      next += size;
    }
    const batch = running.shift();
    if (!batch) return;
    let result = await batch.result;
    if ((lanes > 1 && result.outOfMemory) || errors + (result.errors ?? 0) >= maxErrors + Number(lanes === 1)) {
      // Neither a lane's share of the memory nor what it knew of the errors before it may decide a shot.
      if (result.outOfMemory) await Promise.all(running.map(({ result }) => result));
      result = await start(done, batch.size, 1);
    }
    sizes.learn(result);
    if (result.done > 0) yield accept(result);
    if (result.done === batch.size) continue;
    if (errors >= maxErrors || stopper.reason) break;
    await Promise.all(running.splice(0).map(({ result }) => result));
    next = done;
  }
}

/** Adds up the batches' progress, which never goes back although a batch may be run again. */
class ProgressSum {
  private readonly byBatch = new Map<number, readonly [done: number, errors: number]>();
  private done = 0;
  private errors = 0;

  constructor(
    private readonly session: Session,
    private readonly total: number,
  ) {}

  note(batch: number, done: number, errors: number | undefined): void {
    const { onProgress } = this.session;
    const [doneBefore, errorsBefore] = this.byBatch.get(batch) ?? [0, 0];
    if (!onProgress) return;
    const shown = Math.min(this.done, this.total);
    this.byBatch.set(batch, [Math.max(done, doneBefore), errors ?? 0]);
    this.done += Math.max(0, done - doneBefore);
    this.errors += (errors ?? 0) - errorsBefore;
    const sum = Math.min(this.done, this.total);
    if (sum > shown) onProgress(sum, errors === undefined ? undefined : this.errors);
  }
}

/** Gives a listener for each run of the first shot. A later one passes on only what no earlier one has heard. */
function firstShotListeners({ onOutput }: Session): () => Session["onOutput"] {
  let passed = 0;
  return () => {
    let heard = 0;
    return (
      onOutput &&
      ((output: Output) => {
        if (heard++ < passed) return;
        passed++;
        onOutput(output);
      })
    );
  };
}
