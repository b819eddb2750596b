// Cuts a range of shots into batches, and decides where they run. A shot's result depends on neither.
import type { Output } from "../../vm/run-types";
import { machineLimits } from "../machine";
import type { Job } from "./job";
import { worthSplitting } from "./pace";
import { perform, type Session } from "./session";
import type { BatchReport, ShotRange, TaskResult } from "./tasks";

type Kind = "count" | "list";

/** The shots of a batch share their work, so batches are as large as memory comfortably allows. */
const maxBatch = 2 ** 20;
const maxCountedBatchOfLargeState = 2 ** 22;
/** A stream should flow, so its batches take about this long. */
const listMilliseconds = 250;

/**
 * Yields the batches in order, and runs at most two a thread ahead of the consumer.
 *
 * All starts as one batch in one place, which is best for quick runs and for large states. If that batch finds its shots
 * slow and its state small, it gives up after a moment, and the shots are run again in parts.
 */
export async function* runBatches<K extends Kind>(
  kind: K,
  job: Job,
  { seed, firstShot, shots }: ShotRange,
  session: Session,
): AsyncGenerator<TaskResult<K>> {
  const threads = session.intrinsics ? 1 : Math.min(job.engine.threads, machineLimits().cores);
  const end = firstShot + shots;
  const progress = progressSum(session, shots);
  const output = onceEach(session);

  function start(from: number, size: number, lanes: number, splitInto = 1): Promise<TaskResult<K> & BatchReport> {
    const engine =
      lanes === 1 ? job.engine : { ...job.engine, threads: 1, maxMemory: Math.floor(job.engine.maxMemory / lanes) };
    return perform<Kind>(
      kind,
      { ...job, engine },
      { seed, firstShot: from, shots: size, splitInto },
      {
        ...session,
        offload: session.offload || lanes > 1,
        onOutput: from === firstShot ? output() : undefined,
        onProgress: session.onProgress && ((done) => progress(from, done)),
      },
    ) as Promise<TaskResult<K> & BatchReport>;
  }

  let size = Math.min(shots, maxBatch);
  // Even on one thread a slow stream is cut into parts, so that it flows.
  const first = await start(firstShot, size, 1, kind === "list" ? Math.max(threads, 2) : threads);
  const restart = first.abandoned && !session.stopper.reason;
  let next = restart ? firstShot : firstShot + size;
  if (!restart) {
    progress(firstShot, first.done);
    yield first;
  }

  const left = (first.milliseconds * (end - next)) / first.done;
  const lanes = !first.large && (first.abandoned === "slow" || worthSplitting(left, threads)) ? threads : 1;
  const limit = first.large && kind === "count" ? maxCountedBatchOfLargeState : maxBatch;
  let largest = Math.ceil((end - next) / (lanes * Math.ceil((end - next) / (lanes * limit))));
  if (first.abandoned === "full") largest = Math.min(largest, Math.ceil(first.done / 2));
  size = kind === "count" ? largest : Math.min(largest, listSize(first));

  const running: { from: number; size: number; result: Promise<TaskResult<K> & BatchReport> }[] = [];
  for (;;) {
    while (next < end && running.length < (lanes === 1 ? 1 : 2 * lanes) && !session.stopper.reason) {
      const [from, count] = [next, Math.min(size, end - next)];
      // Each batch follows the one a lane ahead of it. Alone, it first gives the event loop a turn.
      const turn =
        lanes === 1 ? new Promise((resolve) => setImmediate(resolve)) : Promise.resolve(running.at(-lanes)?.result);
      const result = turn.then(() => start(from, count, lanes));
      result.catch(() => {});
      running.push({ from, size: count, result });
      next += count;
    }
    const batch = running.shift();
    if (!batch) return;
    let result = await batch.result;
    if (lanes > 1 && result.outOfMemory) {
      // A lane has only a share of the memory, which must not decide a shot.
      await Promise.all(running.map(({ result }) => result));
      result = await start(batch.from, batch.size, 1);
    }
    if (result.abandoned && !session.stopper.reason) {
      await Promise.all(running.splice(0).map(({ result }) => result));
      size = largest = Math.ceil(result.done / 2);
      next = batch.from;
      continue;
    }
    if (kind === "list") size = Math.max(size, Math.min(largest, 4 * size, listSize(result)));
    progress(batch.from, result.done);
    yield result;
  }
}

/** Enough shots to fill the time of a batch, and to make the work that each batch repeats a small part of it. */
function listSize({ done, milliseconds, longestGap, large }: BatchReport): number {
  if (large) return maxBatch;
  return Math.max(1, Math.ceil((done * Math.max(listMilliseconds, 10 * longestGap)) / Math.max(milliseconds, 1)));
}

/** Adds up the batches' progress, which never goes back although a batch may be run again. */
function progressSum({ onProgress }: Session, total: number): (batch: number, done: number) => void {
  const byBatch = new Map<number, number>();
  let sum = 0;
  return (batch, done) => {
    const gain = done - (byBatch.get(batch) ?? 0);
    if (!onProgress || gain <= 0) return;
    byBatch.set(batch, done);
    onProgress(Math.min((sum += gain), total));
  };
}

/** Gives a listener for each run of the first shot. A later one passes on only what no earlier one has heard. */
function onceEach({ onOutput }: Session): () => Session["onOutput"] {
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
