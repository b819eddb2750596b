// The way into the addon for a stabilizer state. Its steps cross when an answer is needed, when a row goes with them, or
// when the queue is full.
import { ANSWER_START, CHANNEL_SLOTS, type StabilizerAddon, type Step } from "../../native/stabilizer-addon";
import type { Bits } from "../columns/bits";
import type { Channel } from "../noise/channel";
import { checkStop, EngineError, type EngineOptions } from "../quantum/state";
import type { Product } from "./backend";
import { activeLimit, tooManyActiveQubits, tooMuchMemory } from "./limits";
import type { StabilizerLimits } from "./state";

/** Steps times the words that each may touch, if that may take a noticeable time. */
const LONG_WORK = 2 ** 28;
/** A queue crosses to the addon when it is this long, even if it has room for more. */
const QUEUE_LENGTH = 1 << 13;

/** One queue serves all the states of a thread. It holds the steps of `writer`, and after a question the answer. */
export let queue = new Float64Array(QUEUE_LENGTH);
export let answerWords = new Int32Array(queue.buffer, 8 * ANSWER_START);
let length = 0;
let writer: StepQueue | undefined;

/** The channels that the addon knows, by slot. When all are taken, it starts afresh. */
const slots = new Map<Channel, number>();
let lastChannel: Channel | undefined;
let lastSlot = 0;

/** What a block's states and their copies have in common. */
export interface Family {
  readonly addon: StabilizerAddon;
  readonly options: EngineOptions;
  readonly limits: StabilizerLimits;
  readonly lanes: number;
  readonly words: number;
  readonly spareRows: Bits[];
  /** What went wrong when another state had these states' steps run, to get at the queue. */
  failure: unknown;
}

export function makeRoom(numbers: number): void {
  if (numbers <= queue.length) return;
  const old = queue;
  queue = new Float64Array(numbers);
  queue.set(old.subarray(0, length));
  answerWords = new Int32Array(queue.buffer, 8 * ANSWER_START);
}

export function engineError(error: unknown, { limits }: Family): unknown {
  if (!(error instanceof Error && "reason" in error) || error instanceof EngineError) return error;
  if (error.reason === "memory") return tooMuchMemory();
  if (error.reason === "unsupported") return tooManyActiveQubits(activeLimit(limits));
  return new EngineError(error.reason as EngineError["reason"], error.message);
}

export class StepQueue {
  /** As of the last crossing; NaN if that is out of date. */
  protected knownBytes = NaN;

  constructor(
    protected readonly family: Family,
    protected readonly handle: number,
    /** At least the active qubits plus the rotations that wait. */
    protected nonClifford = 0,
  ) {}

  get bytes(): number {
    if (Number.isNaN(this.knownBytes) || (writer === this && length > 0)) {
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

  protected slotOf(channel: Channel): number {
    return channel === lastChannel ? lastSlot : this.findSlot(channel);
  }

  private findSlot(channel: Channel): number {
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
  protected begin(step: Step, operands: number): number {
    if (writer !== this || length + operands >= QUEUE_LENGTH) {
      this.takeQueue();
      makeRoom(operands + 1);
    }
    const at = length;
    queue[at] = step;
    length = at + 1 + operands;
    return at + 1;
  }

  protected writeOne(step: Step, operand: number): void {
    const at = this.begin(step, 1);
    queue[at] = operand;
  }

  protected writePair(step: Step, first: number, second: number): void {
    const at = this.begin(step, 2);
    queue[at] = first;
    queue[at + 1] = second;
  }

  /** Gives the place of the operands that follow the product. */
  protected writeProduct(step: Step, product: Product, more: number): number {
    let at = this.begin(step, 1 + product.length + more);
    queue[at++] = product.length;
    for (let i = 0; i < product.length; i++) queue[at++] = product[i];
    return at;
  }

  /** Runs what waits in the queue, whoever wrote it. */
  protected takeQueue(): void {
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

  protected flush(row?: Bits): number {
    const { addon, options, limits, words } = this.family;
    const written = length;
    length = 0;
    const limit = activeLimit(limits);
    const work = written * words + (this.nonClifford === 0 ? 0 : this.denseWork(limit));
    if (work >= LONG_WORK) options.beforeLongWork?.(work);
    checkStop(options);
    try {
      const answer =
        row === undefined
          ? addon.runStabilizer(this.handle, limit, queue, written)
          : addon.runStabilizer(this.handle, limit, queue, written, row);
      this.knownBytes = queue[0];
      this.nonClifford = queue[1] | 0;
      return answer;
    } catch (error) {
      throw engineError(error, this.family);
    }
  }

  /** One measurement may run all the rotations that wait, and each adds a qubit or divides the classes. */
  private denseWork(limit: number): number {
    const { nonClifford, family } = this;
    const grown = Math.min(2 ** nonClifford, family.lanes * 2 ** limit, family.options.maxMemory / 16);
    return nonClifford * Math.max(grown, this.knownBytes / 16 || 0);
  }
}
