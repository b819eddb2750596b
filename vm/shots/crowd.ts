import type { Answer, Question } from "../runtime/chance";
import { Fault, type Noise } from "../runtime/noise";
import { type Batch, isWide } from "./batch";
import type { Party } from "./party";
import { markBelow } from "./random";

/** The shots that have taken one path so far: `offsets[start..end)`. */
export class Crowd implements Party<Crowd> {
  verdict: Answer | undefined = undefined;
  readonly isNegligible = false;
  private draws = 0;
  /** The sum over the noise sites that the path has passed. */
  private hazard = 0;
  /** No shot has a fault below this hazard. It is -1 until the path meets noise. */
  private quietUntil = -1;
  /** The shots before this place have no fault below the hazard `horizon`, which is 0 after any reordering. */
  private soon = 0;
  private horizon = 0;

  private constructor(
    private readonly batch: Batch,
    private offsets: Uint32Array,
    private start: number,
    private end: number,
    /** The crowd may grow up to here. */
    private limit: number,
    public leads: boolean,
  ) {}

  /** All the shots of a batch. If it `leads`, so does whichever crowd holds the first shot. */
  static of(batch: Batch, size: number, leads: boolean): Crowd {
    const offsets = new Uint32Array(size);
    for (let i = 0; i < size; i++) offsets[i] = i;
    return new Crowd(batch, offsets, 0, size, size, leads);
  }

  get shots(): number {
    return this.end - this.start;
  }

  members(): Uint32Array {
    return this.offsets.subarray(this.start, this.end);
  }

  skipDraws(count: number): void {
    this.draws += count;
  }

  crosses(hazard: number): boolean {
    if (this.hazard + hazard >= this.quietUntil) return false;
    this.hazard += hazard;
    return true;
  }

  ask(question: Question): Answer | undefined {
    if (question.kind === "fault" && this.verdict === undefined) {
      if (this.crosses(question.noise.hazard)) return Fault.None;
      if (this.gatherFaults(question.noise) === this.end) this.verdict = Fault.None;
    }
    const answer = this.verdict ?? (this.shots === 1 ? this.answerOf(this.offsets[this.start], question) : undefined);
    if (answer === undefined) return undefined;
    this.verdict = undefined;
    if (question.kind !== "fault") {
      this.draws++;
    } else {
      this.hazard += question.noise.hazard;
      if (answer !== Fault.None) this.scheduleFaults(false);
    }
    return answer;
  }

  divide(question: Question): Crowd | undefined {
    const { batch, start, end } = this;
    if (question.kind === "fault") {
      const middle = this.gatherFaults(question.noise);
      if (middle > start) return this.cut(middle, Fault.None, undefined);
    }
    this.horizon = 0;
    if (question.kind === "flip") {
      markBelow(batch.keys, this.offsets, start, end, this.draws, question.probability, batch.marks);
      return this.cut(this.moveMarkedForward(), 1, 0);
    }
    return isWide(question) ? this.cut((start + end) >>> 1, undefined, undefined) : this.divideAtPivot(question);
  }

  /** Each shot has its faults in places of its own, so crowds meet only at the other questions. */
  level(question: Question): number | undefined {
    return question.kind === "fault" ? undefined : 2 * this.draws + (this.quietUntil < 0 ? 0 : 1);
  }

  absorb(other: Crowd): void {
    const added = other.members();
    if (this.end + added.length > this.limit) {
      const grown = new Uint32Array(Math.ceil(1.5 * (this.shots + added.length)));
      grown.set(this.members());
      [this.offsets, this.start, this.end, this.limit] = [grown, 0, this.shots, grown.length];
    }
    this.offsets.set(added, this.end);
    this.end += added.length;
    this.leads ||= other.leads;
    this.horizon = 0;
    if (this.quietUntil < 0) return;
    const shift = this.hazard - other.hazard;
    if (shift !== 0) for (let i = 0; i < added.length; i++) this.batch.faultAt[added[i]] += shift;
    this.quietUntil = Math.max(0, Math.min(this.quietUntil, other.quietUntil + shift));
  }

  restart(): void {
    this.verdict = undefined;
    this.draws = this.hazard = 0;
    this.quietUntil = -1;
  }

  /** For a noise site, the shot must be due for a fault. */
  private answerOf(shot: number, question: Question): Answer {
    const { batch } = this;
    return question.kind === "fault" ? batch.faultOf(shot, question.noise) : batch.answer(shot, question, this.draws);
  }

  /** One step of a quicksort by answer. */
  private divideAtPivot(question: Question): Crowd | undefined {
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

  /** Gives the shots on each side of `middle` their verdict, and splits off the smaller side unless it is empty. */
  private cut(middle: number, front: Answer | undefined, back: Answer | undefined): Crowd | undefined {
    const { batch, offsets, start, end, limit } = this;
    const keepsFront = middle - start >= end - middle;
    this.verdict = keepsFront ? front : back;
    if (middle === start || middle === end) return undefined;
    let other: Crowd;
    if (keepsFront) {
      other = new Crowd(batch, offsets, middle, end, limit, false);
      this.end = this.limit = middle;
    } else {
      other = new Crowd(batch, offsets, start, middle, middle, false);
      this.start = middle;
      this.horizon = 0;
    }
    other.verdict = keepsFront ? back : front;
    other.draws = this.draws;
    other.hazard = this.hazard;
    other.quietUntil = this.quietUntil;
    other.leads = this.leads && other.members().includes(0);
    this.leads &&= !other.leads;
    return other;
  }

  private scheduleFaults(first: boolean): void {
    let earliest = Infinity;
    for (let i = this.start; i < this.end; i++) {
      earliest = Math.min(earliest, this.batch.scheduleFault(this.offsets[i], this.hazard, first));
    }
    this.quietUntil = earliest;
    this.horizon = 0;
  }

  /** Moves to the back the shots that have a fault at the next noise site, and returns where they start. */
  private gatherFaults({ hazard }: Noise): number {
    const reach = this.hazard + hazard;
    if (this.quietUntil < 0) this.scheduleFaults(true);
    if (reach >= this.horizon) {
      // Looking this far ahead balances these passes over all the shots with those over the few at each site.
      this.soon = this.moveFaultsBack(this.start, reach + Math.sqrt(hazard), Infinity);
      this.horizon = this.quietUntil;
    }
    const middle = this.moveFaultsBack(this.soon, reach, this.horizon);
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
