import { kindOf } from "./kinds";
import type { Point } from "./points";
import type { Row, SweepHeader, SweepProgress } from "./types";

/** Quicker points tell enough by finishing. */
const leastShotsFollowed = 100_000;

/** Counts a sweep's finished points, and follows those under way, so that even one long point shows its time left. */
export class SweepMeter {
  /** The share of its work that each has done. */
  private readonly underWay = new Map<number, number>();

  constructor(
    private readonly header: SweepHeader,
    public done: number,
    private readonly total: number,
    private readonly listener?: (progress: SweepProgress) => void,
  ) {}

  /** What is to hear of a point's shots as they finish, if anything. */
  follow({ point, begun }: Point): ((shots: number) => void) | undefined {
    const { header } = this;
    if (!this.listener || header.shots <= leastShotsFollowed) return undefined;
    const before = (begun && kindOf(header).estimate(begun).shots) ?? 0;
    return (shots) => {
      this.underWay.set(point, shots / (header.shots - before));
      this.report();
    };
  }

  finish({ point }: Row): void {
    this.underWay.delete(point);
    this.done++;
  }

  report(): void {
    const { done, total } = this;
    let underWay = 0;
    this.underWay.forEach((share) => (underWay += share));
    this.listener?.({ done, total, ...(underWay > 0 && { underWay }) });
  }
}
