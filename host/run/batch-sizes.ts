import type { BatchReport } from "./batch-task";
import { now } from "./stop-flag";

/** A batch takes at least about this long, so that what each repeats is a small part of it. */
const leastMilliseconds = 250;
/** A stop loses the batches under way, so they take at most this share of the time so far. */
const shareAtRisk = 1 / 5;
const tellingMilliseconds = 50;
const leastFirstGrowth = 4;
const mostGrowth = 8;
/** A batch takes at least this many times the work that each repeats. */
const leastTimesRepeated = 3;

/** Whether a batch of about twice the shots or more took hardly longer. */
function costsNoMore(larger: BatchReport, smaller: BatchReport): boolean {
  return larger.done > 1.9 * smaller.done && larger.milliseconds < 1.25 * smaller.milliseconds;
}

/** Chooses the size of each batch after the first. Shots share more work in larger batches, and a stop loses more. */
export class BatchSizes {
  private readonly started = now();
  private size: number;
  private smaller: BatchReport | undefined;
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
    const target = Math.max(leastMilliseconds, atRisk, leastTimesRepeated * this.repeatedWork(report));
    const growth = Math.min(mostGrowth, target / Math.max(milliseconds, 1));
    // Until two sizes have been timed, all of a batch may be work that every batch repeats.
    const least = this.smaller === undefined ? leastFirstGrowth : 0;
    const isFlat = last !== undefined && (costsNoMore(report, last) || (report.large && costsNoMore(last, report)));
    this.size = Math.max(
      this.size / 2,
      report.leastShots,
      done * Math.max(growth, least, isFlat ? mostGrowth ** 2 : 0),
    );
    this.smaller ??= report;
    this.last = report;
  }

  /** About how many milliseconds of a batch do not depend on its size, by a line through it and the first. */
  private repeatedWork({ done, milliseconds }: BatchReport): number {
    const { smaller } = this;
    if (smaller === undefined || done < 2 * smaller.done) return 0;
    const perShot = Math.max(0, milliseconds - smaller.milliseconds) / (done - smaller.done);
    // The first batch also warmed the code up, so it overstates that work unless a later one is as slow.
    return Math.min(smaller.milliseconds, milliseconds) - perShot * smaller.done;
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
    const share = lanes === 1 ? left : Math.max(left / (2 * lanes), quick, 1);
    const size = Math.ceil(Math.min(this.size, this.most, share));
    return lanes === 1 && left <= Math.min(1.25 * size, this.most) ? left : Math.min(size, left);
  }
}
