import { kindOf } from "./kinds";
import type { Point } from "./points";
import type { Row, SweepHeader, SweepProgress, SweepRow } from "./types";

/** Quicker points tell enough by finishing. */
const leastShotsFollowed = 100_000;

/** Counts a sweep's finished points, and follows those under way, so that even one long point shows its time left. */
export class SweepMeter {
  private readonly underWay = new Map<number, { readonly share: number; readonly errors: number }>();
  /** Those of the points that have finished since the sweep was started or resumed. */
  private errors = 0;

  constructor(
    private readonly header: SweepHeader,
    public done: number,
    private readonly total: number,
    private readonly listener?: (progress: SweepProgress) => void,
  ) {}

  /** What is to hear of a point's shots as they finish, if anything. */
  follow({ point, begun }: Point): ((shots: number, errors?: number) => void) | undefined {
    const { header } = this;
    if (!this.listener || header.shots <= leastShotsFollowed) return undefined;
    const shotsBefore = (begun && kindOf(header).estimate(begun).shots) ?? 0;
    const errorsBefore = errorsOf(begun);
    const { maxErrors = Infinity } = header.options;
    return (shots, errors = 0) => {
      const share = Math.max(shots / (header.shots - shotsBefore), errors / (maxErrors - errorsBefore));
      this.underWay.set(point, { share: Math.min(share, 1), errors: errorsBefore + errors });
      this.report();
    };
  }

  finish(row: Row): void {
    this.underWay.delete(row.point);
    this.errors += errorsOf(row);
    this.done++;
  }

  report(): void {
    const { done, total, header } = this;
    let [underWay, errors] = [0, this.errors];
    for (const point of this.underWay.values()) {
      underWay += point.share;
      errors += point.errors;
    }
    this.listener?.({ done, total, ...(underWay > 0 && { underWay }), ...(header.options.maxErrors && { errors }) });
  }
}

function errorsOf(row: Row | undefined): number {
  return (row as SweepRow | undefined)?.errors ?? 0;
}
