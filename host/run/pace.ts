import { now } from "./stop-flag";
import type { BatchReport } from "./tasks";

/** What it takes to start worker threads and warm them up. */
const startMilliseconds = 350;
/** Rare paths finish first, and code speeds up as it runs, so a forecast tends to be too long. */
const forecastMargin = 1.5;
/** The pace is measured from here on, over spans that double. Before it, the JIT compiler sets the pace. */
const warmMilliseconds = 150;
const progressMilliseconds = 100;
const largeGapMilliseconds = 20;

/** Whether work that would take `left` milliseconds on this thread ends sooner on several, if `lost` are thrown away. */
export function worthSplitting(left: number, threads: number, lost = 0): boolean {
  return left * (1 - 1 / threads) > forecastMargin * (startMilliseconds + lost);
}

/** Times a batch as its shots finish, reports its progress, and judges whether it should be run in parts. */
export class Pace {
  private readonly started = now();
  private lastFinish = this.started;
  private lastProgress = this.started;
  private done = 0;
  private span?: { readonly elapsed: number; readonly done: number };
  private longestGap = 0;
  private longWork = false;
  private abandoned: BatchReport["abandoned"];

  constructor(
    private readonly shots: number,
    private readonly splitInto: number,
    private readonly onProgress?: (done: number) => void,
  ) {}

  noteLongWork(): void {
    this.longWork = true;
  }

  /** False if the batch should be given up. */
  finish(shots: number, hasRoom: boolean): boolean {
    const time = now();
    const elapsed = time - this.started;
    this.done += shots;
    this.longestGap = Math.max(this.longestGap, time - this.lastFinish);
    this.lastFinish = time;
    if (!hasRoom && this.done < this.shots) this.abandoned = "full";
    else if (this.splitInto > 1) this.forecast(elapsed);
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

  private forecast(elapsed: number): void {
    const { span, done } = this;
    if (elapsed < (span ? 2 * span.elapsed : warmMilliseconds)) return;
    this.span = { elapsed, done };
    // The pace means something only once it is no longer dominated by the work that the shots share.
    if (!span || this.large || elapsed < 3 * this.longestGap) return;
    const left = ((elapsed - span.elapsed) * (this.shots - done)) / (done - span.done);
    if (worthSplitting(left, this.splitInto, elapsed)) this.abandoned = "slow";
  }

  /** The engine also announces work on wide sparse states, which turns out to be quick. */
  private get large(): boolean {
    return this.longWork && this.longestGap > largeGapMilliseconds;
  }
}
