import { Gate } from "../bytecode/gates";
import { EngineError, type QuantumState } from "../quantum/state";
import { type Ids, NO_QUBITS } from "./engine";

/** A smaller state is split outright. A larger table would leave the cache. */
const MIN_QUBITS = 6;
export const MAX_QUBITS = 20;
/** A table has the engine run all its queued gates on the whole vector, which a few shots may never need. */
const MIN_SHOTS = 12;
/** A table that answers fewer measurements than this costs more than it saves. */
export const WORTHWHILE_MEASUREMENTS = 3;
/** From this many shots for each part, a wider state is better cut into parts that are each read out in lockstep. */
const SHOTS_PER_READOUT = 2 ** 11;

/** The dense qubits, if finding their joint probabilities before `first` is measured is likely to pay; else none. */
export function worthTabulating(state: QuantumState, first: number, shots: number, futile: Set<number>): Ids {
  const dense = shots < MIN_SHOTS || futile.has(first) ? NO_QUBITS : state.denseQubits();
  return dense.length >= MIN_QUBITS && dense.includes(first) ? dense : NO_QUBITS;
}

/** Registers are mostly measured in order, from one end or the other. */
export function likelyOrder(dense: Ids, first: number): number[] {
  const place = dense.indexOf(first);
  return [...dense.slice(place), ...dense.slice(0, place).reverse()];
}

/** What the tables of one state share. */
interface Origin {
  /** Left as it was before the first measurement. */
  readonly state: QuantumState;
  /** By id, the bit that stands for each qubit of the table in a mask. */
  readonly masks: readonly number[];
  readonly qubits: readonly number[];
  readonly probabilities: Float64Array;
  readonly futile: Set<number>;
  users: number;
}

/**
 * Answers a run of measurements from the joint probabilities of up to 20 qubits, which take one sweep to find. Paths
 * that split share the state and each keeps its part of the table, so no amplitude is copied until a path does
 * something else, and then only those that survive.
 */
export class OutcomeTable {
  private measured = 0;
  private outcomes = 0;
  private flipped = 0;
  /** This path's part of the probabilities starts here. */
  private start = 0;

  private constructor(
    private readonly origin: Origin,
    /** The qubits by their place in an index, high bit first. The measured ones come first. */
    private order: readonly number[],
    private depth: number,
  ) {
    origin.users++;
  }

  /** Takes over a state that is about to be split at `first`, unless a table is unlikely to pay. */
  static over(state: QuantumState, first: number, shots: number, futile: Set<number>): OutcomeTable | undefined {
    const dense = worthTabulating(state, first, shots, futile);
    if (dense.length === 0) return undefined;
    const excess = dense.length - MAX_QUBITS;
    const isCut = excess > 0 && shots >= SHOTS_PER_READOUT * 2 ** excess;
    const qubits = likelyOrder(dense, first).slice(0, isCut ? Math.min(excess, MAX_QUBITS) : MAX_QUBITS);
    const masks = new Array<number>(Math.max(...qubits) + 1).fill(0);
    qubits.forEach((qubit, i) => (masks[qubit] = 1 << i));
    const probabilities = state.distribution(qubits);
    return new OutcomeTable({ state, masks, qubits, probabilities, futile, users: 0 }, qubits, 0);
  }

  /** The value of a qubit that the table has measured, or that was a classical bit before. */
  bitOf(qubit: number): boolean | undefined {
    if (!this.has(this.measured, qubit)) return this.origin.state.bitOf(qubit);
    return this.has(this.outcomes ^ this.flipped, qubit);
  }

  /** Undefined for a qubit that the table does not cover. */
  probabilityOf(qubit: number, outcome: boolean): number | undefined {
    const known = this.bitOf(qubit);
    if (known !== undefined) return known === outcome ? 1 : 0;
    if (this.maskOf(qubit) === 0) return undefined;
    this.bringForward(qubit);
    const { probabilities } = this.origin;
    const half = this.half();
    let zero = 0;
    let one = 0;
    for (let i = this.start, end = i + half; i < end; i++) {
      zero += probabilities[i];
      one += probabilities[i + half];
    }
    return (outcome ? one : zero) / (zero + one);
  }

  /** False, with no change, for a qubit that the table does not cover. */
  collapse(qubit: number, one: boolean): boolean {
    if (this.bitOf(qubit) !== undefined) return true;
    const bit = this.maskOf(qubit);
    if (bit === 0) return false;
    this.bringForward(qubit);
    if (one) {
      this.start += this.half();
      this.outcomes |= bit;
    }
    this.measured |= bit;
    this.depth++;
    return true;
  }

  /** An X gate. False, with no change, unless the table has measured the qubit. */
  applyX(qubit: number): boolean {
    const bit = this.maskOf(qubit) & this.measured;
    this.flipped ^= bit;
    return bit !== 0;
  }

  split(qubit: number, one: boolean): OutcomeTable {
    this.bringForward(qubit);
    const other = new OutcomeTable(this.origin, this.order, this.depth);
    other.measured = this.measured;
    other.outcomes = this.outcomes;
    other.flipped = this.flipped;
    other.start = this.start;
    other.collapse(qubit, !one);
    this.collapse(qubit, one);
    return other;
  }

  /** The state that the table stands for; undefined if memory is short. */
  clone(): QuantumState | undefined {
    const qubits = this.order.slice(0, this.depth);
    const outcomes = qubits.map((qubit) => this.has(this.outcomes, qubit));
    const state = this.origin.state.project(qubits, outcomes);
    return state && this.replayFlips(state);
  }

  /** Gives up the table for the state that it stands for. */
  intoState(): QuantumState {
    const { origin } = this;
    if (this.depth < WORTHWHILE_MEASUREMENTS) origin.futile.add(origin.qubits[0]);
    const state = this.clone();
    if (state !== undefined) {
      this.dispose();
      return state;
    }
    if (origin.users > 1) throw new EngineError("memory", "there is no memory for a copy of the state");
    for (const qubit of this.order.slice(0, this.depth)) origin.state.collapse(qubit, this.has(this.outcomes, qubit));
    return this.replayFlips(origin.state);
  }

  dispose(): void {
    if (--this.origin.users === 0) this.origin.state.dispose();
  }

  private has(mask: number, qubit: number): boolean {
    return (mask & this.maskOf(qubit)) !== 0;
  }

  /** 0 for a qubit that is not in the table. */
  private maskOf(qubit: number): number {
    const { masks } = this.origin;
    return qubit < masks.length ? masks[qubit] : 0;
  }

  private replayFlips(state: QuantumState): QuantumState {
    for (const qubit of this.order) if (this.has(this.flipped, qubit)) state.gate(Gate.X, false, 0, qubit, NO_QUBITS);
    return state;
  }

  private half(): number {
    return 1 << (this.order.length - this.depth - 1);
  }

  /** Makes an unmeasured qubit the high bit of this path's part, which no other path reads. */
  private bringForward(qubit: number): void {
    const { order, depth, start } = this;
    if (order[depth] === qubit) return;
    const place = order.indexOf(qubit);
    const { probabilities } = this.origin;
    const high = this.half();
    const low = high >> (place - depth);
    for (let i = low; i < high; i = (i + 1) | low) {
      const kept = probabilities[start + i];
      probabilities[start + i] = probabilities[start + i - low + high];
      probabilities[start + i - low + high] = kept;
    }
    this.order = order.with(depth, qubit).with(place, order[depth]);
  }
}
