// The shots of a path that has one quantum state, as a slice of a list of the batch's shots. Dividing them on a question
// is one step of a quicksort by their answers, so the parts are slices too. For noise, each shot knows the hazard at which
// its next fault lies. The path adds up the hazard of the sites that it passes, and only looks at its shots when the sum
// reaches the earliest of those faults.
import { bitAt, wordsFor } from "../columns/bits";
import { Lanes, type Mask } from "../columns/mask";
import { newRow } from "../columns/memory";
import { type Answer, type Chance, NO_FAULT, type Question, type RandomEvent } from "../engines/chance";
import type { LaneDraws } from "../engines/register-readout";
import type { Channel } from "../noise/channel";
import { descend } from "../stabilizer/sampling";
import { type Batch, isWide } from "./batch";
import type { Ensemble, Level } from "./ensemble";
import { markBelow } from "./random";

/** The shots `offsets[start..end)`. */
export class ShotList implements Ensemble<ShotList>, Chance {
  readonly chance = this;
  /** While it is set, lane i is the shot at `start + i`, and only a mask divides them. */
  mask: Mask | undefined = undefined;
  answer: Answer | undefined = undefined;
  readonly isNegligible = false;
  private laneKeys: { readonly mask: Mask | undefined; readonly keys: Int32Array } | undefined = undefined;
  private draws = 0;
  /** The sum over the noise sites that the path has passed. */
  private hazard = 0;
  /** No shot has a fault below this hazard. It is -1 until the path meets noise. */
  private quietUntil = -1;
  /** The shots before this place have no fault below the hazard `nearHazard`, which is 0 after any reordering. */
  private nearStart = 0;
  private nearHazard = 0;

  private constructor(
    private readonly batch: Batch,
    private offsets: Uint32Array,
    private start: number,
    private end: number,
    /** The list may grow up to here. */
    private limit: number,
    public isHeard: boolean,
  ) {}

  /** If the first shot of the batch `isHeard`, so is whichever list holds it. */
  static of(batch: Batch, offsets: Uint32Array, isHeard: boolean): ShotList {
    return new ShotList(batch, offsets, 0, offsets.length, offsets.length, isHeard && offsets[0] === 0);
  }

  get shots(): number {
    return this.end - this.start;
  }

  members(): Uint32Array {
    return this.offsets.subarray(this.start, this.end);
  }

  heardLane(): number {
    return this.mask === undefined ? 0 : this.members().indexOf(0);
  }

  /** Gives each shot a lane. Any columns that the path still holds are the same in all, and are in the lanes of `earlier`. */
  enterLockstep(earlier: Mask | undefined): LaneDraws {
    const origin = earlier && { lanes: earlier.lanes, index: new Int32Array(this.shots) };
    this.mask = new Lanes(this.shots, origin).all;
    return this as LaneDraws;
  }

  descend(nodes: Int32Array, probabilities: Float64Array): Int32Array {
    const { batch, mask } = this;
    if (this.laneKeys?.mask !== mask) this.laneKeys = { mask, keys: keysOf(batch.keys, this.members()) };
    return descend(batch.options, this.laneKeys?.keys as Int32Array, this.draws++, nodes, probabilities);
  }

  raiseEvents(channel: Channel): readonly Int32Array[] {
    const { batch, offsets, start, end } = this;
    if (this.quietUntil < 0) this.scheduleFaults(true);
    if (this.crosses(channel.hazard)) return [];
    const rows = Array.from({ length: channel.events }, () => newRow(wordsFor(end - start)));
    const reach = (this.hazard += channel.hazard);
    let earliest = Infinity;
    for (let lane = 0; lane < end - start; lane++) {
      const shot = offsets[start + lane];
      if (batch.faultAt[shot] <= reach) {
        const { events } = channel.faults[Number(batch.faultOf(shot, channel)) - 1];
        for (let event = 0; event < rows.length; event++) rows[event][lane >> 5] |= ((events >> event) & 1) << lane;
        batch.scheduleFault(shot, reach, false);
      }
      earliest = Math.min(earliest, batch.faultAt[shot]);
    }
    this.quietUntil = earliest;
    this.nearHazard = 0;
    return rows;
  }

  neglect(): void {}

  skipDraws(count: number): void {
    this.draws += count;
  }

  crosses(hazard: number): boolean {
    if (this.hazard + hazard >= this.quietUntil) return false;
    this.hazard += hazard;
    return true;
  }

  ask(question: RandomEvent): Answer | undefined {
    if (question.kind === "fault" && this.answer === undefined) {
      if (this.crosses(question.channel.hazard)) return NO_FAULT;
      // Placing the first faults of many shots is work that another engine may spare them.
      if (this.quietUntil < 0 && this.shots > 1) return undefined;
      if (this.gatherFaults(question.channel) === this.end) this.answer = NO_FAULT;
    }
    const answer = this.answer ?? (this.shots === 1 ? this.answerOf(this.offsets[this.start], question) : undefined);
    if (answer === undefined) return undefined;
    this.answer = undefined;
    if (question.kind !== "fault") {
      this.draws++;
    } else {
      this.hazard += question.channel.hazard;
      if (answer !== NO_FAULT) this.scheduleFaults(false);
    }
    return answer;
  }

  divide(question: Question): ShotList | undefined {
    const { batch, start, end } = this;
    if (question.kind === "join") return undefined;
    if (question.kind === "split") return this.divideByMask(question.mask);
    if (question.kind === "fault") {
      const middle = this.gatherFaults(question.channel);
      if (middle > start) return this.cut(middle, NO_FAULT, undefined);
    }
    this.nearHazard = 0;
    if (question.kind === "bit") {
      markBelow(batch.keys, this.offsets, start, end, this.draws, question.probability, batch.marks);
      return this.cut(this.moveMarkedForward(), 1, 0);
    }
    return isWide(question) ? this.cut((start + end) >>> 1, undefined, undefined) : this.divideAtPivot(question);
  }

  /** Each shot has its faults in places of its own, so lists meet only at the other questions. */
  level(question: Question): Level | undefined {
    return question.kind === "fault" || this.mask !== undefined
      ? undefined
      : [this.draws, Number(this.quietUntil >= 0)];
  }

  absorb(other: ShotList): void {
    const added = other.members();
    if (this.end + added.length > this.limit) {
      const grown = new Uint32Array(Math.ceil(1.5 * (this.shots + added.length)));
      grown.set(this.members());
      [this.offsets, this.start, this.end, this.limit] = [grown, 0, this.shots, grown.length];
    }
    this.offsets.set(added, this.end);
    this.end += added.length;
    this.isHeard ||= other.isHeard;
    this.nearHazard = 0;
    if (this.quietUntil < 0) return;
    const shift = this.hazard - other.hazard;
    if (shift !== 0) for (let i = 0; i < added.length; i++) this.batch.faultAt[added[i]] += shift;
    this.quietUntil = Math.max(0, Math.min(this.quietUntil, other.quietUntil + shift));
  }

  restart(): void {
    this.answer = this.mask = undefined;
    this.draws = this.hazard = 0;
    this.quietUntil = -1;
  }

  /** For a noise site, the shot must be due for a fault. */
  private answerOf(shot: number, question: RandomEvent): Answer {
    const { batch } = this;
    return question.kind === "fault" ? batch.faultOf(shot, question.channel) : batch.answer(shot, question, this.draws);
  }

  /** Both parts keep their order, and get lanes of their own. */
  private divideByMask(mask: Mask): ShotList | undefined {
    const [front, back] = [mask, (this.mask as Mask).where(mask.bits, false)];
    const members = this.members();
    const before = members.slice();
    for (let i = 0, first = 0, second = front.count; i < before.length; i++) {
      members[bitAt(mask.bits, i) === 1 ? first++ : second++] = before[i];
    }
    this.nearHazard = 0;
    const { start } = this;
    const other = this.cut(start + front.count, undefined, undefined) as ShotList;
    [this.mask, other.mask] = (this.start === start ? [front, back] : [back, front]).map((part) => part.renumbered());
    return other;
  }

  private divideAtPivot(question: RandomEvent): ShotList | undefined {
    const { offsets, start, end } = this;
    const { marks } = this.batch;
    const pivot = this.answerOf(offsets[(start + end) >>> 1], question);
    for (let i = start; i < end; i++) marks[i - start] = +(this.answerOf(offsets[i], question) < pivot);
    const below = this.moveMarkedForward();
    if (below > start) return this.cut(below, undefined, undefined);
    for (let i = start; i < end; i++) marks[i - start] = +(this.answerOf(offsets[i], question) === pivot);
    return this.cut(this.moveMarkedForward(), pivot, undefined);
  }

  /** Returns where the marked shots end. Marking and moving take a third of the time when they are separate loops. */
  private moveMarkedForward(): number {
    const { offsets, start, end } = this;
    const { marks } = this.batch;
    let middle = start;
    for (let i = start; i < end; i++) {
      const shot = offsets[i];
      offsets[i] = offsets[middle];
      offsets[middle] = shot;
      middle += marks[i - start];
    }
    return middle;
  }

  /** Gives the shots on each side of `middle` their answer, and splits off the smaller side unless it is empty. */
  private cut(middle: number, front: Answer | undefined, back: Answer | undefined): ShotList | undefined {
    const { batch, offsets, start, end, limit } = this;
    const keepsFront = middle - start >= end - middle;
    this.answer = keepsFront ? front : back;
    if (middle === start || middle === end) return undefined;
    let other: ShotList;
    if (keepsFront) {
      other = new ShotList(batch, offsets, middle, end, limit, false);
      this.end = this.limit = middle;
    } else {
      other = new ShotList(batch, offsets, start, middle, middle, false);
      this.start = middle;
      this.nearHazard = 0;
    }
    other.answer = keepsFront ? back : front;
    other.draws = this.draws;
    other.hazard = this.hazard;
    other.quietUntil = this.quietUntil;
    other.isHeard = this.isHeard && other.members().includes(0);
    this.isHeard &&= !other.isHeard;
    return other;
  }

  private scheduleFaults(first: boolean): void {
    let earliest = Infinity;
    for (let i = this.start; i < this.end; i++) {
      earliest = Math.min(earliest, this.batch.scheduleFault(this.offsets[i], this.hazard, first));
    }
    this.quietUntil = earliest;
    this.nearHazard = 0;
  }

  /** Moves to the back the shots that have a fault at the next noise site, and returns where they start. */
  private gatherFaults(channel: Channel): number {
    const { hazard } = channel;
    const reach = this.hazard + hazard;
    if (this.quietUntil < 0) this.scheduleFaults(true);
    if (reach >= this.nearHazard) {
      // Looking this far ahead balances these passes over all the shots with those over the few at each site.
      this.nearStart = this.moveFaultsBack(this.start, reach + Math.sqrt(hazard), Infinity);
      this.nearHazard = this.quietUntil;
    }
    let middle = this.moveFaultsBack(this.nearStart, reach, this.nearHazard);
    if (channel.bound !== undefined && middle < this.end) {
      for (let i = middle; i < this.end; i++) this.batch.thin(this.offsets[i], channel, reach);
      middle = this.moveFaultsBack(middle, reach, this.quietUntil);
    }
    if (middle < this.end) this.quietUntil = 0;
    return middle;
  }

  /** Returns where the shots with a fault up to `reach` start. `quietUntil` becomes the next fault, up to `most`. */
  private moveFaultsBack(from: number, reach: number, most: number): number {
    const { offsets } = this;
    const { faultAt } = this.batch;
    let middle = this.end;
    let next = most;
    for (let i = middle - 1; i >= from; i--) {
      const shot = offsets[i];
      if (faultAt[shot] <= reach) {
        offsets[i] = offsets[--middle];
        offsets[middle] = shot;
      } else if (faultAt[shot] < next) {
        next = faultAt[shot];
      }
    }
    this.quietUntil = next;
    return middle;
  }
}

function keysOf(keys: Int32Array, shots: Uint32Array): Int32Array {
  const own = new Int32Array(2 * shots.length);
  for (let i = 0; i < shots.length; i++) {
    own[2 * i] = keys[2 * shots[i]];
    own[2 * i + 1] = keys[2 * shots[i] + 1];
  }
  return own;
}
