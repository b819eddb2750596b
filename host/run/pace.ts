import { now } from "./stop-flag";
import type { BatchReport } from "./tasks";

/** Less work than this does not repay starting worker threads and warming them up. */
export const worthSplittingMilliseconds = 600;

const probeMilliseconds = 50;
const progressMilliseconds = 100;
const largeGapMilliseconds = 20;

/** Times a batch as its shots finish, reports its progress, and judges whether it should be run in parts. */
export class Pace {
  private readonly started = now();
  private lastFinish = this.started;
  private lastProgress = this.started;
  private done = 0;
  private longestGap = 0;
  private longWork = false;
  private abandoned = false;

  constructor(
    private readonly shots: number,
    private probing: boolean,
    private readonly onProgress?: (done: number) => void,
  ) {}

  noteLongWork(): void {
    this.longWork = true;
  }

  /** False if the batch should be given up. */
  finish(shots: number): boolean {
    const time = now();
    const elapsed = time - this.started;
    this.done += shots;
    this.longestGap = Math.max(this.longestGap, time - this.lastFinish);
    this.lastFinish = time;
    // The pace means something only once it is no longer dominated by the work that the shots share.
    if (this.probing && elapsed >= Math.max(probeMilliseconds, 3 * this.longestGap)) {
      const left = (elapsed * (this.shots - this.done)) / this.done;
      this.probing = false;
      this.abandoned = !this.large && left > Math.max(worthSplittingMilliseconds, 4 * elapsed);
    }
    if (time - this.lastProgress >= progressMilliseconds) {
      this.lastProgress = time;
      this.onProgress?.(this.done);
    }
    return !this.abandoned;
  }

  report(): Omit<BatchReport, "outOfMemory"> {
    const { done, longestGap, large, abandoned } = this;
    return { done, milliseconds: now() - this.started, longestGap, large, abandoned };
  }

  /** The engine also announces work on wide sparse states, which turns out to be quick. */
  private get large(): boolean {
    return this.longWork && this.longestGap > largeGapMilliseconds;
  }
}
