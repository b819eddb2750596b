import type { Bits } from "../../columns/bits";
import { Stream, uniform } from "../../shots/random";
import { type Lanes, toggleBit } from "./lanes";
import type { ShotTable } from "./shot-table";

/** Counts the draws of a state's shots. */
export class Draws {
  constructor(
    private readonly shots: ShotTable,
    public common = 0,
  ) {}

  countOf(lane: number): number {
    return this.common + this.shots.drawOffsets[lane];
  }

  /** Takes a draw in all the lanes or some, and tells where it is below that lane's probability. */
  below(lanes: Lanes, where: Bits | undefined, probability: (lane: number) => number): Bits {
    const row = lanes.emptyRow();
    this.take(lanes, where, (lane, draw) => {
      if (draw < probability(lane)) toggleBit(row, lane);
    });
    return row;
  }

  take(lanes: Lanes, where: Bits | undefined, use: (lane: number, draw: number) => void): void {
    const { keys, drawOffsets } = this.shots;
    for (const lane of where === undefined ? lanes.list : lanes.within(where)) {
      use(lane, uniform(keys, lane, Stream.Main, this.countOf(lane)));
      if (where !== undefined) drawOffsets[lane]++;
    }
    if (where === undefined) this.common++;
  }

  absorb(other: Draws, theirs: Lanes): void {
    if (other.common === this.common) return;
    for (const lane of theirs.list) this.shots.drawOffsets[lane] += other.common - this.common;
  }
}
