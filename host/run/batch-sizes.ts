import type { BatchReport } from "./batch-task";
import { now } from "./stop-flag";

/** A batch takes at least about this long, so that what each repeats is a small part of it. */
const leastMilliseconds = 250;
/** A stop loses the batches under way, so they take at most this share of the time so far. */
const shareAtRisk = 1 / 5;
const tellingMilliseconds = 50;
const mostGrowth = 8;

/** Chooses the size of each batch after the first. Shots share more work in larger batches, and a stop loses more. */
export class BatchSizes {
  private readonly started = now();
  private size: number;
  private last: BatchReport | undefined;

  constructor(
    first: BatchReport,
    private most: number,
    private readonly threads: number,
    /** A stream should flow, so its batches stay short. */
    private readonly isStream: boolean,
  ) {
    this.size = first.leastShots;
    this.learn(first);
  }

  learn(report: BatchReport): void {
    const { last } = this;
    const { done, milliseconds } = report;
    if (report.abandoned === "full") this.size = this.most = Math.ceil(Math.max(done, this.size / 4));
    if (done === 0 || report.abandoned === "full") return;
    const atRisk = this.isStream ? 0 : (shareAtRisk * (now() - this.started)) / this.threads;
    let growth = Math.min(mostGrowth, Math.max(leastMilliseconds, atRisk) / Math.max(milliseconds, 1));
    // Where more shots have hardly taken longer, most of the time is work that every batch repeats.
    const isCheap = last
      ? done > last.done && milliseconds / last.milliseconds < Math.sqrt(done / last.done)
      : done <= report.leastShots;
    if (isCheap) growth = Math.max(growth, 4);
    this.size = Math.max(this.size / 2, report.leastShots, done * growth);
    this.last = report;
  }

  /** How many milliseconds these shots would take on one thread; 0 until a batch has been long enough to tell. */
  forecast(shots: number): number {
    const { last } = this;
    return last === undefined || last.milliseconds < tellingMilliseconds ? 0 : (shots * last.milliseconds) / last.done;
  }

  /** Towards the end the batches shrink, so that the lanes finish together. */
  next(left: number, lanes: number): number {
    const { last } = this;
    const quick = last ? (last.done * leastMilliseconds) / 2 / Math.max(last.milliseconds, 1) : 0;
    const share = lanes === 1 ? left : Math.max(left / (2 * lanes), Math.min(quick, left / lanes), 1);
    const size = Math.ceil(Math.min(this.size, this.most, share));
    return lanes === 1 && left <= Math.min(1.25 * size, this.most) ? left : Math.min(size, left);
  }
}
