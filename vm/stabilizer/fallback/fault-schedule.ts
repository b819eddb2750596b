// Each shot knows the hazard at which its next fault lies. Those that come soon are filed in a calendar, in buckets of
// equal hazard, so that a noise site looks only at the shots that are nearly due.
import type { Bits } from "../../columns/bits";
import { type Channel, faultFor } from "../../noise/channel";
import { Stream, uniform } from "../../shots/random";
import type { Lanes } from "./lanes";
import type { ShotTable } from "./shot-table";

const SHOTS_PER_BUCKET = 16;
/** The hazard that a calendar spans. */
const WINDOW = 1 / 4;
const NONE: readonly number[] = [];

export class FaultSchedule {
  private started = false;
  /** The hazard of all the sites so far, and what rounding has added to that sum. */
  private hazard = 0;
  private excess = 0;
  /** No shot has a fault before this. */
  private nextDue = 0;
  /** Empty if the calendar must be made anew. */
  private buckets: number[][] = [];
  private current = 0;
  private origin = 0;
  private bucketsPerHazard = 0;

  constructor(private readonly shots: ShotTable) {}

  /** Passes a site, and gives the lanes that have a fault there. Each must then be given to `takeFault`. */
  pass(hazard: number, lanes: Lanes, where: Bits | undefined): readonly number[] {
    this.start(lanes);
    const { faultAt } = this.shots;
    if (where !== undefined) {
      this.forgetCalendar();
      return lanes.within(where).filter((lane) => (faultAt[lane] -= hazard) <= this.hazard);
    }
    const step = hazard - this.excess;
    const sum = this.hazard + step;
    this.excess = sum - this.hazard - step;
    this.hazard = sum;
    if (sum < this.nextDue) return NONE;
    const last = this.bucketOf(sum);
    if (last >= this.buckets.length) return this.makeCalendar(lanes);
    const due: number[] = [];
    for (; this.current < last; this.current++) for (const lane of this.buckets[this.current]) due.push(lane);
    const later: number[] = [];
    this.nextDue = this.origin + (last + 1) / this.bucketsPerHazard;
    for (const lane of this.buckets[last]) {
      (faultAt[lane] <= sum ? due : later).push(lane);
      if (faultAt[lane] > sum) this.nextDue = Math.min(this.nextDue, faultAt[lane]);
    }
    this.buckets[last] = later;
    return due;
  }

  /** Which fault a shot has now. It also places the shot's next one. */
  takeFault(channel: Channel, lane: number): number {
    const { keys, faultAt, faultCounts } = this.shots;
    const fault = faultFor(channel, uniform(keys, lane, Stream.FaultKind, faultCounts[lane]++));
    faultAt[lane] = this.hazard + this.gap(lane);
    this.file(lane);
    return fault;
  }

  copyFrom(other: FaultSchedule): void {
    this.started = other.started;
    this.hazard = other.hazard;
    this.excess = other.excess;
  }

  absorb(ours: Lanes, other: FaultSchedule, theirs: Lanes): void {
    if (!this.started && !other.started) return;
    this.start(ours);
    other.start(theirs);
    for (const lane of theirs.list) this.shots.faultAt[lane] += this.hazard - other.hazard;
  }

  forgetCalendar(): void {
    this.buckets = [];
    this.nextDue = 0;
  }

  private start(lanes: Lanes): void {
    if (this.started) return;
    this.started = true;
    for (const lane of lanes.list) this.shots.faultAt[lane] = this.gap(lane);
  }

  private gap(lane: number): number {
    return -Math.log(1 - uniform(this.shots.keys, lane, Stream.FaultGap, this.shots.faultCounts[lane]));
  }

  private bucketOf(hazard: number): number {
    return Math.floor((hazard - this.origin) * this.bucketsPerHazard);
  }

  private file(lane: number): void {
    const at = this.shots.faultAt[lane];
    const bucket = this.bucketOf(at);
    if (bucket >= this.buckets.length || this.buckets.length === 0) return;
    this.buckets[bucket].push(lane);
    if (at < this.nextDue) this.nextDue = at;
  }

  /** Gives the lanes that are due already. */
  private makeCalendar({ list }: Lanes): number[] {
    this.origin = this.hazard;
    this.bucketsPerHazard = list.length / SHOTS_PER_BUCKET;
    this.buckets = Array.from({ length: Math.ceil(WINDOW * this.bucketsPerHazard) }, () => []);
    this.current = 0;
    this.nextDue = this.origin + 1 / this.bucketsPerHazard;
    const due = [];
    for (const lane of list) {
      if (this.shots.faultAt[lane] <= this.hazard) due.push(lane);
      else this.file(lane);
    }
    return due;
  }
}
