import { ANSWER_START, Answer, CHANNEL_SLOTS, type StabilizerAddon, Step } from "../../native/stabilizer-addon";
import { type Bits, wordsFor } from "../columns/bits";
import type { Channel } from "../noise/channel";
import { checkStop, EngineError, type EngineOptions } from "../quantum/state";
import type { Backend, Factor, Product, SignedPauli } from "./backend";
import { activeLimit, tooManyActiveQubits, tooMuchMemory } from "./limits";
import type { Native } from "./native";
import type { Block, LaneBits, LaneProbability, StabilizerLimits } from "./state";

/** Steps times the words that each may touch, if that may take a noticeable time. */
const LONG_WORK = 2 ** 28;
/** A queue crosses to the addon when it is this long, even if it has room for more. */
const QUEUE_LENGTH = 1 << 13;
const ROWS_PER_BUFFER = 16;
const BUFFER_WORDS = 1 << 14;
const NO_EVENTS: readonly LaneBits[] = [];

/** One queue serves all the states of a thread. It holds the steps of `writer`, and after a question the answer. */
let queue = new Float64Array(QUEUE_LENGTH);
let answerWords = new Int32Array(queue.buffer, 8 * ANSWER_START);
let length = 0;
let writer: NativeBackend | undefined;

/** The channels that the addon knows, by slot. When all are taken, it starts afresh. */
const slots = new Map<Channel, number>();
let lastChannel: Channel | undefined;
let lastSlot = 0;

/** What a block's states and their copies have in common. */
interface Family {
  readonly addon: StabilizerAddon;
  readonly options: EngineOptions;
  readonly limits: StabilizerLimits;
  readonly lanes: number;
  readonly words: number;
  readonly spareRows: Bits[];
  /** Whether there may be a dense part. */
  rotated: boolean;
  /** What went wrong when another state had these states' steps run, to get at the queue. */
  failure: unknown;
}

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
    rotated: false,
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

function makeRoom(numbers: number): void {
  if (numbers <= queue.length) return;
  const old = queue;
  queue = new Float64Array(numbers);
  queue.set(old.subarray(0, length));
  answerWords = new Int32Array(queue.buffer, 8 * ANSWER_START);
}

/** A buffer costs more than a measurement, so rows share one. They are few, as any one of them keeps it alive. */
function addRows(rows: Bits[], words: number): void {
  const count = Math.max(1, Math.min(ROWS_PER_BUFFER, Math.floor(BUFFER_WORDS / words)));
  const buffer = new ArrayBuffer(4 * words * count);
  for (let i = 0; i < count; i++) rows.push(new Int32Array(buffer, 4 * words * i, words));
}

function engineError(error: unknown, { limits }: Family): unknown {
  if (!(error instanceof Error && "reason" in error) || error instanceof EngineError) return error;
  if (error.reason === "memory") return tooMuchMemory();
  if (error.reason === "unsupported") return tooManyActiveQubits(activeLimit(limits));
  return new EngineError(error.reason as EngineError["reason"], error.message);
}

/** Queues steps, and hands them to the addon when an answer is needed, a row goes with them, or the queue is full. */
class NativeBackend implements Backend {
  /** As of the last crossing; -1 if that is out of date. */
  private knownBytes = -1;

  constructor(
    private readonly family: Family,
    private readonly handle: number,
  ) {}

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
    this.family.rotated = true;
    if (negated !== undefined) this.flush(negated);
  }

  pauli(factor: Factor, where: Bits): void {
    this.writeOne(Step.Pauli, factor);
    this.flush(where);
  }

  site(channel: Channel, wire: number): void {
    this.writePair(Step.Site, channel === lastChannel ? lastSlot : this.slotOf(channel), wire);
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
    return new NativeBackend(this.family, this.flush(where));
  }

  signature(): string | undefined {
    return this.askForSignature(Step.Signature);
  }

  absorb(other: NativeBackend): boolean {
    const { addon, limits } = this.family;
    this.takeQueue();
    this.knownBytes = other.knownBytes = -1;
    try {
      return addon.absorbStabilizer(this.handle, activeLimit(limits), other.handle);
    } catch (error) {
      throw engineError(error, this.family);
    }
  }

  clone(): Backend {
    this.begin(Step.Clone, 0);
    return new NativeBackend(this.family, this.flush());
  }

  exactSignature(): string | undefined {
    return this.askForSignature(Step.ExactSignature);
  }

  get bytes(): number {
    if (this.knownBytes < 0 || (writer === this && length > 0)) {
      if (writer !== this) this.takeQueue();
      this.flush();
    }
    return this.knownBytes;
  }

  dispose(): void {
    if (writer === this) {
      writer = undefined;
      length = 0;
    }
    this.family.addon.disposeStabilizer(this.handle);
  }

  private slotOf(channel: Channel): number {
    let slot = slots.get(channel);
    if (slot === undefined) {
      if (slots.size === CHANNEL_SLOTS) {
        this.takeQueue();
        slots.clear();
      }
      const { hazard, rate, events, faults } = channel;
      const rows = faults.flatMap((fault) => [fault.probability, fault.events, ...fault.paulis]);
      slot = slots.size;
      this.family.addon.defineChannel(
        slot,
        Float64Array.from([hazard, rate, faults[0].paulis.length, events].concat(rows)),
      );
      slots.set(channel, slot);
    }
    lastChannel = channel;
    return (lastSlot = slot);
  }

  /** Writes a step, and gives the place of its operands. It may replace the queue. */
  private begin(step: Step, operands: number): number {
    if (writer !== this || length + operands >= QUEUE_LENGTH) {
      this.takeQueue();
      makeRoom(operands + 1);
    }
    const at = length;
    queue[at] = step;
    length = at + 1 + operands;
    return at + 1;
  }

  private writeOne(step: Step, operand: number): void {
    const at = this.begin(step, 1);
    queue[at] = operand;
  }

  private writePair(step: Step, first: number, second: number): void {
    const at = this.begin(step, 2);
    queue[at] = first;
    queue[at + 1] = second;
  }

  /** Gives the place of the operands that follow the product. */
  private writeProduct(step: Step, product: Product, more: number): number {
    let at = this.begin(step, 1 + product.length + more);
    queue[at++] = product.length;
    for (let i = 0; i < product.length; i++) queue[at++] = product[i];
    return at;
  }

  /** Runs what waits in the queue, whoever wrote it. */
  private takeQueue(): void {
    if (writer !== undefined && length > 0) {
      try {
        writer.flush();
      } catch (error) {
        writer.family.failure ??= error;
      }
    }
    writer = undefined;
    if (this.family.failure !== undefined) throw this.family.failure;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    writer = this;
  }

  private flush(row?: Bits): number {
    const { addon, options, limits, words, rotated } = this.family;
    const written = length;
    length = 0;
    const limit = activeLimit(limits);
    // One measurement may run many rotations that have waited.
    const work = rotated ? (written + 256) * Math.max(this.knownBytes / 16, 1 << limit) : written * words;
    if (work >= LONG_WORK) options.beforeLongWork?.(work);
    checkStop(options);
    try {
      const answer =
        row === undefined
          ? addon.runStabilizer(this.handle, limit, queue, written)
          : addon.runStabilizer(this.handle, limit, queue, written, row);
      this.knownBytes = queue[0];
      return answer;
    } catch (error) {
      throw engineError(error, this.family);
    }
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
