import type { Answer, Question } from "../runtime/chance";
import { Fault } from "../runtime/noise";
import type { Batch } from "./batch";
import type { Party } from "./party";
import { partitionBelow } from "./random";

/** The shots that have taken one path so far: `offsets[start..end)`. */
export class Crowd implements Party<Crowd> {
  verdict: Answer | undefined = undefined;
  readonly isNegligible = false;
  private draws = 0;
  /** The sum over the noise sites that the path has passed. */
  private hazard = 0;
  /** No shot has a fault below this hazard. It is -1 until the path meets noise. */
  private quietUntil = -1;
  /** The shots are in the order of a binary heap, with the earliest fault first. */
  private isHeap = false;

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
      if (this.hazard + question.noise.hazard >= this.quietUntil) this.findNextFault();
      if (this.crosses(question.noise.hazard)) return Fault.None;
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
    const { start, end } = this;
    if (question.kind === "flip") {
      const middle = partitionBelow(this.batch.keys, this.offsets, start, end, this.draws, question.probability);
      this.isHeap = false;
      return this.cut(middle, 1, 0);
    }
    if (question.kind === "fault") {
      const middle = this.popFaults(this.hazard + question.noise.hazard);
      if (middle > start) return this.cut(middle, Fault.None, undefined);
    }
    return this.divideAtPivot(question);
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
    this.isHeap = false;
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
    const pivot = this.answerOf(offsets[(start + end) >>> 1], question);
    this.isHeap = false;
    const below = this.moveForward((shot) => this.answerOf(shot, question) < pivot);
    if (below > start) return this.cut(below, undefined, undefined);
    return this.cut(
      this.moveForward((shot) => this.answerOf(shot, question) === pivot),
      pivot,
      undefined,
    );
  }

  private moveForward(test: (shot: number) => boolean): number {
    const { offsets } = this;
    let middle = this.start;
    for (let i = middle; i < this.end; i++) {
      const shot = offsets[i];
      if (!test(shot)) continue;
      offsets[i] = offsets[middle];
      offsets[middle++] = shot;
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
      this.isHeap = false;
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
    this.isHeap = false;
  }

  private findNextFault(): void {
    if (this.quietUntil < 0) this.scheduleFaults(true);
    if (!this.isHeap) for (let i = (this.shots >> 1) - 1; i >= 0; i--) this.siftDown(i, this.shots);
    this.isHeap = true;
    this.quietUntil = Math.max(0, this.batch.faultAt[this.offsets[this.start]]);
  }

  /** Moves the shots that have a fault up to this hazard to the back, and returns where they start. */
  private popFaults(hazard: number): number {
    const { offsets, start } = this;
    let size = this.shots;
    while (size > 0 && this.batch.faultAt[offsets[start]] <= hazard) {
      const due = offsets[start];
      offsets[start] = offsets[start + --size];
      offsets[start + size] = due;
      this.siftDown(0, size);
    }
    return start + size;
  }

  private siftDown(from: number, size: number): void {
    const { offsets, start } = this;
    const { faultAt } = this.batch;
    const shot = offsets[start + from];
    let place = from;
    for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size) child += +(faultAt[offsets[start + child + 1]] < faultAt[offsets[start + child]]);
      if (faultAt[offsets[start + child]] >= faultAt[shot]) break;
      offsets[start + place] = offsets[start + child];
      place = child;
    }
    offsets[start + place] = shot;
  }
}
