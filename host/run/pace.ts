import type { BatchReport } from "./batch-task";
import { now } from "./stop-flag";

/** What it takes to start worker threads and warm them up. */
const startMilliseconds = 350;
/** Code speeds up as it runs, so a forecast tends to be too long. */
const forecastMargin = 1.5;
/** Before this, the JIT compiler sets the pace. */
const warmMilliseconds = 150;
/** For how long a first batch may do work that a stop would lose, and that fewer shots would not need. */
const patienceMilliseconds = 350;
const progressMilliseconds = 100;
const largeGapMilliseconds = 20;

/** Whether work that would take `left` milliseconds on this thread ends sooner on several. */
export function worthSplitting(left: number, threads: number): boolean {
  return left * (1 - 1 / threads) > forecastMargin * startMilliseconds;
}

/** Times a batch, reports its progress, and judges whether a first batch should be run in parts. */
export class Pace {
  abandoned: BatchReport["abandoned"];
  private readonly started = now();
  private lastFinish = this.started;
  private lastProgress = this.started;
  private finished = 0;
  private kept = { shots: 0, time: this.started };
  /** Since when the work has grown with the number of shots. */
  private spreadAt = Infinity;
  private leastShots = 1;
  private longestGap = 0;
  private longWork = false;

  constructor(
    private readonly shots: number,
    private readonly probesFor: number | undefined,
    private readonly onProgress: (done: number) => void,
  ) {}

  noteLongWork(): void {
    this.longWork = true;
  }

  noteSpread(leastShots: number): void {
    this.spreadAt = Math.min(this.spreadAt, now());
    this.leastShots = leastShots;
  }

  noteGathered(): void {
    this.spreadAt = Infinity;
    this.leastShots = 1;
  }

  noteFinished(shots: number): void {
    const time = now();
    this.finished = shots;
    this.longestGap = Math.max(this.longestGap, time - this.lastFinish);
    this.lastFinish = time;
    if (time - this.lastProgress < progressMilliseconds) return;
    this.lastProgress = time;
    this.onProgress(shots);
  }

  /** The first shots, this many, have been kept. */
  goesOnAfter(shots: number): boolean {
    const [before, time] = [this.kept, now()];
    this.kept = { shots, time };
    this.spreadAt = Infinity;
    if (this.probesFor === undefined || time - this.started < warmMilliseconds || shots === this.shots) return true;
    const left = ((time - before.time) * (this.shots - shots)) / (shots - before.shots);
    if (!this.large && worthSplitting(left, this.probesFor)) this.abandoned = "slow";
    return this.abandoned === undefined;
  }

  /** Once it says so, it goes on saying so. */
  isTooSlow(): boolean {
    if (this.probesFor === undefined || this.spreadAt === Infinity) return this.abandoned !== undefined;
    const spent = now() - this.spreadAt;
    const left = this.shots - this.kept.shots;
    const share = (this.finished - this.kept.shots) / left;
    // A batch that is well on its way gets longer, since starting again would take as long as finishing.
    const patience = patienceMilliseconds * (share > 1 / 3 ? 3 : 1);
    if (spent > Math.max(patience, 3 * (this.spreadAt - this.kept.time)) && left > 4 * this.leastShots)
      this.abandoned = "slow";
    return this.abandoned !== undefined;
  }

  report(): Omit<BatchReport, "done" | "outOfMemory"> {
    const { large, abandoned, leastShots, kept, started } = this;
    return { milliseconds: (kept.shots > 0 ? kept.time : now()) - started, large, abandoned, leastShots };
  }

  /** The engine also announces work on wide sparse states, which turns out to be quick. */
  private get large(): boolean {
    return this.longWork && this.longestGap > largeGapMilliseconds;
  }
}
