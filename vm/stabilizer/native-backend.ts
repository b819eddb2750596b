import { ANSWER_START, Answer, Step } from "../../native/stabilizer-addon";
import { type Bits, wordsFor } from "../columns/bits";
import type { Channel } from "../noise/channel";
import type { EngineOptions } from "../quantum/state";
import type { Backend, Factor, Product, SignedPauli } from "./backend";
import { activeLimit } from "./limits";
import type { Native } from "./native";
import type { Block, LaneBits, LaneProbability, StabilizerLimits } from "./state";
import { answerWords, engineError, makeRoom, queue, StepQueue } from "./step-queue";

const ROWS_PER_BUFFER = 16;
const BUFFER_WORDS = 1 << 14;
const NO_EVENTS: readonly LaneBits[] = [];

export function nativeBackend(
  { addon, instructionSet }: Native,
  options: EngineOptions,
  { seed, firstShot, lanes }: Block,
  limits: StabilizerLimits,
): Backend {
  const family = {
    addon,
    options,
    limits,
    lanes,
    words: wordsFor(lanes),
    spareRows: [],
    failure: undefined,
  };
  const maxMemory = Math.floor(Math.min(options.maxMemory, Number.MAX_SAFE_INTEGER));
  const sharedFlag = options.stopFlag?.buffer instanceof ArrayBuffer ? undefined : options.stopFlag;
  // The largest answers are a number for each lane, and a row for each of 8 events.
  makeRoom(ANSWER_START + Math.max(lanes, 4 * family.words));
  try {
    return new NativeBackend(
      family,
      addon.createStabilizer(instructionSet, maxMemory, sharedFlag, seed, firstShot, lanes),
    );
  } catch (error) {
    throw engineError(error, family);
  }
}

/** A buffer costs more than a measurement, so rows share one. They are few, as any one of them keeps it alive. */
function addRows(rows: Bits[], words: number): void {
  const count = Math.max(1, Math.min(ROWS_PER_BUFFER, Math.floor(BUFFER_WORDS / words)));
  const buffer = new ArrayBuffer(4 * words * count);
  for (let i = 0; i < count; i++) rows.push(new Int32Array(buffer, 4 * words * i, words));
}

class NativeBackend extends StepQueue implements Backend {
  clifford(wire: number, ofX: SignedPauli, ofZ: SignedPauli): void {
    const at = this.begin(Step.Clifford, 3);
    queue[at] = wire;
    queue[at + 1] = ofX;
    queue[at + 2] = ofZ;
  }

  couple(a: Factor, b: Factor): void {
    this.writePair(Step.Couple, a, b);
  }

  swap(a: number, b: number): void {
    this.writePair(Step.Swap, a, b);
  }

  rotate(product: Product, angle: number, negated: Bits | undefined): void {
    const at = this.writeProduct(Step.Rotate, product, 2);
    queue[at] = angle;
    queue[at + 1] = negated === undefined ? 0 : 1;
    this.nonClifford++;
    if (negated !== undefined) this.flush(negated);
  }

  pauli(factor: Factor, where: Bits): void {
    this.writeOne(Step.Pauli, factor);
    this.flush(where);
  }

  site(channel: Channel, wire: number): void {
    this.writePair(Step.Site, this.slotOf(channel), wire);
  }

  strike(channel: Channel, wires: readonly number[], where: Bits | undefined): readonly LaneBits[] {
    const slot = this.slotOf(channel);
    let at = this.begin(channel.events === 0 ? Step.WideSite : Step.Strike, wires.length + 2);
    queue[at++] = slot;
    for (const wire of wires) queue[at++] = wire;
    queue[at] = where === undefined ? 0 : 1;
    if (channel.events === 0 && where === undefined) return NO_EVENTS;
    const answers = this.flush(where);
    const raised = [];
    for (let i = 0; i < channel.events; i++) raised.push(this.bits((answers >> (2 * i)) & 3, i));
    return raised;
  }

  peek(factor: Factor): LaneBits | undefined {
    this.writePair(Step.Peek, 1, factor);
    return this.askForOutcomes();
  }

  measure(product: Product, reset: boolean): LaneBits {
    const at = this.writeProduct(Step.Measure, product, 1);
    queue[at] = reset ? 1 : 0;
    return this.askForOutcomes() as LaneBits;
  }

  probability(product: Product): LaneProbability {
    this.writeProduct(Step.Probability, product, 0);
    const answer = this.flush();
    return answer === Answer.Numbers ? this.numbers() : answer === Answer.Row ? this.row(0) : answer;
  }

  project(product: Product, one: boolean): void {
    const at = this.writeProduct(Step.Project, product, 1);
    queue[at] = one ? 1 : 0;
  }

  clear(): void {
    this.begin(Step.Clear, 0);
  }

  drawBelow(probability: number, where: Bits | undefined): LaneBits {
    this.writePair(Step.DrawBelow, probability, where === undefined ? 0 : 1);
    return this.bits(this.flush(where));
  }

  drawUniform(where: Bits | undefined): Float64Array {
    this.writeOne(Step.DrawUniform, where === undefined ? 0 : 1);
    this.flush(where);
    return this.numbers();
  }

  drawCount(lane: number): number {
    this.writeOne(Step.DrawCount, lane);
    return this.flush();
  }

  skipDraws(count: number): void {
    this.writeOne(Step.SkipDraws, count);
  }

  split(where: Bits): Backend {
    this.begin(Step.Split, 0);
    return new NativeBackend(this.family, this.flush(where), this.nonClifford);
  }

  signature(): string | undefined {
    return this.askForSignature(Step.Signature);
  }

  absorb(other: NativeBackend): boolean {
    const { addon, limits } = this.family;
    this.takeQueue();
    this.knownBytes = other.knownBytes = NaN;
    try {
      return addon.absorbStabilizer(this.handle, activeLimit(limits), other.handle);
    } catch (error) {
      throw engineError(error, this.family);
    }
  }

  clone(): Backend {
    this.begin(Step.Clone, 0);
    return new NativeBackend(this.family, this.flush(), this.nonClifford);
  }

  exactSignature(): string | undefined {
    return this.askForSignature(Step.ExactSignature);
  }

  private bits(answer: Answer, index = 0): LaneBits {
    return answer === Answer.Row ? this.row(index) : answer === Answer.True;
  }

  private row(index: number): Bits {
    const { words } = this.family;
    return answerWords.slice(index * words, (index + 1) * words);
  }

  private numbers(): Float64Array {
    return queue.slice(ANSWER_START, ANSWER_START + this.family.lanes);
  }

  private askForOutcomes(): LaneBits | undefined {
    const { spareRows, words } = this.family;
    if (spareRows.length === 0) addRows(spareRows, words);
    const answer = this.flush(spareRows[spareRows.length - 1]);
    return answer === Answer.Row ? spareRows.pop() : answer === Answer.Unknown ? undefined : answer === Answer.True;
  }

  private askForSignature(step: Step): string | undefined {
    this.begin(step, 0);
    return this.flush() === Answer.Unknown ? undefined : `${answerWords[0]},${answerWords[1]}`;
  }
}
