// Measures a dense register for many shots in lockstep. One sweep gives the probability of each joint outcome. Summing
// those in pairs gives a binary tree with a level for each qubit, in the order of measurement. Each shot stands at the node
// of its outcomes so far, and a measurement moves it to one of the two children, so its result is a column.
import { Gate } from "../bytecode/gates";
import { bitAt, wordsFor, XOR, combine } from "../columns/bits";
import { BitColumn, type Column, NumberColumn, resolve } from "../columns/column";
import { mapLanes } from "../columns/map";
import type { Mask } from "../columns/mask";
import { newNumbers, newRow } from "../columns/memory";
import type { Channel } from "../noise/channel";
import { EngineError, type QuantumState } from "../quantum/state";
import { Pauli, Result, type Value } from "../values";
import { type Ids, NO_QUBITS, type Sampler } from "./engine";
import type { StateSource } from "./lazy-state";
import { likelyOrder, WORTHWHILE_MEASUREMENTS } from "./outcome-table";

/** The shots of a path that has given them lanes. */
export interface LaneDraws {
  readonly mask: Mask;
  /** Takes one draw in each shot, and moves its node to 2·node + 1 if the draw is below that node's probability, else to 2·node. */
  descend(nodes: Int32Array, probabilities: Float64Array): Int32Array;
  skipDraws(count: number): void;
  /** Passes a noise site, and gives for each of its events the lanes in which it is raised; none if no fault strikes. */
  raiseEvents(channel: Channel): readonly Int32Array[];
}

/** What the paths that read out one state share. */
interface Origin {
  /** Left as it was before the first measurement. */
  readonly state: QuantumState;
  readonly source: StateSource;
  readonly first: number;
  users: number;
}

/** Node 1 is the root, and node n has the children 2n and 2n + 1. */
interface Tree {
  /** The qubit of each level. */
  readonly order: Ids;
  readonly weights: Float64Array;
}

/** Each is a Bool or a column of them. */
interface Measured {
  readonly outcome: Value;
  /** After any reset or X gate. */
  readonly now: Value;
}

export class RegisterReadout implements Sampler {
  readonly question = undefined;
  readonly takesMasks = false;
  private depth = 0;
  private measured = new Map<number, Measured>();
  /** The noise events in which the shots may differ. Replaced, never changed. */
  private events: readonly BitColumn[] = [];
  /** By lane, counted from the start of its level. They are found again when the lanes change. */
  private known: { readonly mask: Mask; readonly nodes: Int32Array } | undefined = undefined;
  private isDisposed = false;

  private constructor(
    private readonly origin: Origin,
    private tree: Tree,
    private readonly shots: LaneDraws,
  ) {
    origin.users++;
  }

  /** Takes over a state whose entangled qubits are all dense, and few. */
  static of(state: QuantumState, first: number, shots: LaneDraws, source: StateSource): RegisterReadout {
    const order = likelyOrder(state.denseQubits(), first);
    return new RegisterReadout({ state, source, first, users: 0 }, treeOf(order, state.distribution(order)), shots);
  }

  /** For shots that have split off. */
  part(shots: LaneDraws): RegisterReadout {
    const other = new RegisterReadout(this.origin, this.tree, shots);
    other.depth = this.depth;
    other.measured = new Map(this.measured);
    other.events = this.events;
    if (this.isDisposed) other.dispose();
    return other;
  }

  measure(_: readonly Pauli[], [qubit]: Ids, reset: boolean): Value {
    const { mask } = this.shots;
    const known = this.bitOf(qubit);
    if (known !== undefined) this.shots.skipDraws(1);
    const now = known ?? this.sample(qubit);
    this.measured.set(qubit, { outcome: this.measured.get(qubit)?.outcome ?? now, now: reset ? false : now });
    return mapLanes([now], mask, ([one]) => (one === true ? Result.One : Result.Zero));
  }

  probability(qubit: number): number | Column {
    const { mask } = this.shots;
    const bit = this.bitOf(qubit);
    if (bit !== undefined) return mapLanes([bit], mask, ([one]) => Number(one)) as number | Column;
    if (!this.tree.order.includes(qubit)) return this.origin.state.probabilityOfOne(qubit);
    const byNode = this.conditionals(qubit);
    const nodes = this.nodes();
    const numbers = newNumbers(nodes.length);
    for (let i = 0; i < nodes.length; i++) numbers[i] = byNode[nodes[i]];
    return resolve(new NumberColumn(mask, numbers), mask) as number | Column;
  }

  project(qubit: number, one: boolean): void {
    if (this.bitOf(qubit) !== undefined) return;
    this.measured.set(qubit, { outcome: one, now: one });
    if (!this.tree.order.includes(qubit)) return;
    this.bringForward(qubit);
    this.depth++;
    this.known = undefined;
  }

  pauliWhere(pauli: Pauli, qubit: number, where: Mask): boolean {
    const { mask } = this.shots;
    const bit = this.bitOf(qubit);
    if (bit === undefined) return false;
    if (pauli !== Pauli.X && pauli !== Pauli.Y) return true;
    const now =
      bit instanceof BitColumn
        ? new BitColumn(mask.lanes, combine(bit.bits, where.bits, XOR), bit.zero, bit.one)
        : new BitColumn(mask.lanes, where.bits, bit, !bit);
    this.measured.set(qubit, { outcome: this.measured.get(qubit)?.outcome ?? bit, now: resolve(now, mask) });
    return true;
  }

  /** All else that varies by shot is a function of the outcomes and the events. */
  differingOutcome(): BitColumn | undefined {
    for (const [qubit, { outcome, now }] of this.measured) {
      if (typeof outcome === "boolean") continue;
      const known = resolve(outcome, this.shots.mask);
      this.measured.set(qubit, { outcome: known, now });
      if (!(known instanceof BitColumn)) continue;
      this.origin.source.notFinal?.add(this.origin.first);
      return known;
    }
    this.events = this.events
      .map((event) => resolve(event, this.shots.mask))
      .filter((event) => event instanceof BitColumn);
    return this.events.at(0);
  }

  /** For shots that agree in every outcome. Undefined if their qubits are all released. */
  intoState(): QuantumState | undefined {
    if (this.isDisposed) return undefined;
    const { origin, depth } = this;
    if (depth < WORTHWHILE_MEASUREMENTS) origin.source.futile.add(origin.first);
    const qubits = this.tree.order.slice(0, depth);
    const outcomes = qubits.map((qubit) => this.measured.get(qubit)?.outcome === true);
    let state = origin.state.project(qubits, outcomes);
    if (state !== undefined) this.dispose();
    else if (origin.users > 1) throw new EngineError("memory", "there is no memory for a copy of the state");
    state ??= origin.state;
    for (const [qubit, { outcome, now }] of this.measured) {
      state.collapse(qubit, outcome === true);
      if (resolve(now, this.shots.mask) !== outcome) state.gate(Gate.X, false, 0, qubit, NO_QUBITS);
    }
    return state;
  }

  /** The outcomes stay, since the program's values still differ by them. */
  dispose(): void {
    if (!this.isDisposed && --this.origin.users === 0) this.origin.state.dispose();
    this.isDisposed = true;
  }

  skips(hazard: number): boolean {
    return hazard === 0;
  }

  neglect(): void {}

  draw(): never {
    throw new Error("A path must settle its outcomes before any other random event.");
  }

  site(): never {
    this.draw();
  }

  /** Only for a channel with no Paulis, such as a readout error. */
  strike(channel: Channel): readonly Value[] {
    const { mask } = this.shots;
    const events = this.shots.raiseEvents(channel).map((bits) => new BitColumn(mask.lanes, bits, false, true));
    this.events = this.events.concat(events);
    return events;
  }

  jump(): never {
    this.draw();
  }

  private bitOf(qubit: number): Value | undefined {
    const now = this.measured.get(qubit)?.now;
    return now === undefined ? this.origin.state.bitOf(qubit) : resolve(now, this.shots.mask);
  }

  private sample(qubit: number): Value {
    const { shots, origin } = this;
    const { mask } = shots;
    const isDense = this.tree.order.includes(qubit);
    // A qubit that is entangled with nothing has one probability for all shots.
    const probabilities = isDense ? this.conditionals(qubit) : Float64Array.of(origin.state.probabilityOfOne(qubit));
    roundToCertain(probabilities, origin.source.tolerance);
    const bits = shots.descend(isDense ? this.nodes() : newRow(mask.count), probabilities);
    if (isDense) this.depth++;
    return resolve(new BitColumn(mask.lanes, bits, false, true), mask);
  }

  /** For each node of the level in hand, the probability that the qubit reads One. */
  private conditionals(qubit: number): Float64Array {
    this.bringForward(qubit);
    const { weights } = this.tree;
    const count = 2 ** this.depth;
    const probabilities = newNumbers(count);
    for (let i = 0; i < count; i++) probabilities[i] = weights[2 * (count + i) + 1] / weights[count + i];
    return probabilities;
  }

  private nodes(): Int32Array {
    const { mask } = this.shots;
    if (this.known?.mask === mask) return this.known.nodes;
    const nodes = newRow(mask.count);
    for (const qubit of this.tree.order.slice(0, this.depth)) {
      const outcome = resolve((this.measured.get(qubit) as Measured).outcome, mask);
      const bits = outcome instanceof BitColumn ? outcome.bits : newRow(wordsFor(nodes.length)).fill(-Number(outcome));
      for (let i = 0; i < nodes.length; i++) nodes[i] = 2 * nodes[i] + bitAt(bits, i);
    }
    this.known = { mask, nodes };
    return nodes;
  }

  /** Makes an unmeasured qubit that of the level in hand. Other paths may read the tree, so it is built anew. */
  private bringForward(qubit: number): void {
    const { depth } = this;
    const { order, weights } = this.tree;
    if (order[depth] === qubit) return;
    const place = order.indexOf(qubit);
    const leaves = weights.slice(weights.length / 2);
    const [high, low] = [depth, place].map((level) => 1 << (order.length - 1 - level));
    for (let i = low; i < leaves.length; i = (i + 1) | low) {
      if (i & high) continue;
      const kept = leaves[i];
      leaves[i] = leaves[i - low + high];
      leaves[i - low + high] = kept;
    }
    this.tree = treeOf(order.with(depth, qubit).with(place, order[depth]), leaves);
  }
}

function roundToCertain(probabilities: Float64Array, tolerance: number): void {
  for (let i = 0; i < probabilities.length; i++) {
    if (probabilities[i] <= tolerance) probabilities[i] = 0;
    else if (probabilities[i] >= 1 - tolerance) probabilities[i] = 1;
  }
}

function treeOf(order: Ids, leaves: Float64Array): Tree {
  const weights = newNumbers(2 * leaves.length);
  weights.set(leaves, leaves.length);
  for (let node = leaves.length - 1; node > 0; node--) weights[node] = weights[2 * node] + weights[2 * node + 1];
  return { order, weights };
}
