// The stabilizer engine in TypeScript: the twin of native/stabilizer. docs/stabilizer.md explains both.
import type { Bits } from "../../columns/bits";
import type { Channel } from "../../noise/channel";
import type { EngineOptions } from "../../quantum/state";
import { Pauli } from "../../values";
import { type Backend, type Factor, factorOf, type Product, type SignedPauli, wireOf } from "../backend";
import type { Block, LaneBits, LaneProbability, StabilizerLimits } from "../state";
import { Resources } from "./account";
import { DensePart, pivotOf, restrict } from "./dense-part";
import { Draws } from "./draws";
import { FaultSchedule } from "./fault-schedule";
import { bitAt, Lanes, toggleBit } from "./lanes";
import { PauliString } from "./pauli-string";
import { Rotations } from "./rotations";
import { ShotTable } from "./shot-table";
import { align, signatureOf } from "./stabilizer-group";
import { Tableau } from "./tableau";

/** Waiting rotations are run for the sake of a join only if they leave at most so many qubits active. */
const MOST_ACTIVE_TO_JOIN = 8;

export function fallbackBackend(options: EngineOptions, block: Block, limits: StabilizerLimits): Backend {
  return new FallbackBackend(new ShotTable(block, new Resources(options, limits)), Lanes.all(block.lanes));
}

class FallbackBackend implements Backend {
  private readonly tableau: Tableau;
  private readonly dense: DensePart;
  private readonly rotations: Rotations;
  private readonly draws: Draws;
  private readonly faults: FaultSchedule;

  constructor(
    private readonly shots: ShotTable,
    lanes: Lanes,
  ) {
    shots.retain();
    this.tableau = new Tableau(shots, lanes);
    this.dense = new DensePart(shots);
    this.rotations = new Rotations(this.tableau, this.dense, shots.resources);
    this.draws = new Draws(shots);
    this.faults = new FaultSchedule(shots);
  }

  private get lanes(): Lanes {
    return this.tableau.lanes;
  }

  clifford(wire: number, ofX: SignedPauli, ofZ: SignedPauli): void {
    this.reach(wire);
    this.tableau.clifford(wire, ofX, ofZ);
  }

  couple(a: Factor, b: Factor): void {
    this.reach(wireOf(Math.max(a, b)));
    this.tableau.couple(a, b);
  }

  swap(a: number, b: number): void {
    this.reach(Math.max(a, b));
    this.tableau.swap(2 * a, 2 * b);
    this.tableau.swap(2 * a + 1, 2 * b + 1);
  }

  rotate(product: Product, angle: number, negated: Bits | undefined): void {
    const axis = this.image(product);
    const flips = this.tableau.flips(product);
    this.rotations.add(axis, angle, negated === undefined ? flips : this.lanes.xor(flips, negated));
  }

  pauli(factor: Factor, where: Bits): void {
    this.reach(wireOf(factor));
    this.tableau.pauli(factor, where);
  }

  site(channel: Channel, wire: number): void {
    for (const lane of this.faults.pass(channel.hazard, this.lanes, undefined)) {
      this.hit(channel.faults[this.faults.takeFault(channel, lane)].paulis[0], wire, lane);
    }
  }

  strike(channel: Channel, wires: readonly number[], where: Bits | undefined): readonly LaneBits[] {
    const raised = Array.from({ length: channel.events }, (): Bits | undefined => undefined);
    for (const lane of this.faults.pass(channel.hazard, this.lanes, where)) {
      const { paulis, events } = channel.faults[this.faults.takeFault(channel, lane)];
      for (let i = 0; i < wires.length; i++) this.hit(paulis[i], wires[i], lane);
      for (let i = 0; i < raised.length; i++)
        if ((events >> i) & 1) toggleBit((raised[i] ??= this.lanes.emptyRow()), lane);
    }
    return raised.map((row) => row !== undefined && this.lanes.summarize(row));
  }

  peek(factor: Factor): LaneBits | undefined {
    const image = this.image([factor]);
    if (!this.tableau.isTrivial(image) || !this.rotations.commutesWith(image)) return undefined;
    return this.lanes.summarize(this.certainOutcomes([factor], image));
  }

  measure(product: Product, reset: boolean): LaneBits {
    const image = this.expose(product);
    let ones: Bits;
    if (this.tableau.isTrivial(image)) {
      ones = this.certainOutcomes(product, image);
      this.draws.common++;
    } else {
      const flips = this.tableau.flips(product);
      ones = this.draws.below(this.lanes, undefined, this.oddsOfOne(image, flips));
      this.collapse(image, this.lanes.xor(flips, ones));
    }
    if (reset) this.tableau.pauli(factorOf(Pauli.X, wireOf(product[0])), ones);
    return this.lanes.summarize(ones);
  }

  probability(product: Product): LaneProbability {
    const { lanes, tableau } = this;
    const image = this.expose(product);
    if (tableau.dormantX(image) >= 0) return 0.5;
    let ones: Bits;
    if (tableau.isTrivial(image)) {
      ones = this.certainOutcomes(product, image);
    } else {
      const flips = tableau.flips(product);
      const oddsOf = this.oddsOfOne(image, flips);
      const odds = new Float64Array(this.shots.block.lanes);
      for (const lane of lanes.list) odds[lane] = oddsOf(lane);
      // A probability of One that has rounded to 1 may still leave a rare Zero.
      const oddsOfZero = this.oddsOfOne(
        image,
        flips.map((word) => ~word),
      );
      if (lanes.list.some((lane) => odds[lane] > 0 && oddsOfZero(lane) > 0)) {
        const first = odds[lanes.list[0]];
        return lanes.list.every((lane) => odds[lane] === first) ? first : odds;
      }
      // To measure what is certain changes nothing, and makes the dense part smaller.
      ones = lanes.emptyRow();
      for (const lane of lanes.list) if (odds[lane] === 1) toggleBit(ones, lane);
      this.collapse(image, lanes.xor(flips, ones));
    }
    const summary = lanes.summarize(ones);
    return typeof summary === "boolean" ? +summary : summary;
  }

  project(product: Product, one: boolean): void {
    const image = this.expose(product);
    if (this.tableau.isTrivial(image)) return;
    const flips = this.tableau.flips(product);
    this.collapse(image, one ? this.lanes.invert(flips) : flips);
  }

  clear(): void {
    this.tableau.clear();
    this.rotations.clear();
    this.dense.clear(this.lanes);
  }

  drawBelow(probability: number, where: Bits | undefined): LaneBits {
    return this.lanes.summarize(this.draws.below(this.lanes, where, () => probability));
  }

  drawUniform(where: Bits | undefined): Float64Array {
    const draws = new Float64Array(this.shots.block.lanes);
    this.draws.take(this.lanes, where, (lane, draw) => (draws[lane] = draw));
    return draws;
  }

  drawCount(lane: number): number {
    return this.draws.countOf(lane);
  }

  skipDraws(count: number): void {
    this.draws.common += count;
  }

  split(where: Bits): Backend {
    const moved = this.lanes.copy(where);
    const part = this.copyTo(this.shots, new Lanes(moved));
    this.setLanes(this.lanes.invert(moved.slice()));
    this.dense.select(this.dense, this.lanes);
    return part;
  }

  signature(): string | undefined {
    return this.rotations.runAllWithin(MOST_ACTIVE_TO_JOIN) ? signatureOf(this.tableau) : undefined;
  }

  absorb(other: FallbackBackend): boolean {
    const both = [this, other];
    if (!both.every(({ rotations }) => rotations.runAllWithin(MOST_ACTIVE_TO_JOIN))) return false;
    const rows = Math.max(this.tableau.rows.length, other.tableau.rows.length);
    const length = Math.max(this.tableau.length, other.tableau.length);
    for (const { tableau } of both) tableau.resize(rows, length);
    if (!align(this.tableau, other.tableau, other.dense)) return false;
    this.draws.absorb(other.draws, other.lanes);
    this.faults.absorb(this.lanes, other.faults, other.lanes);
    this.setLanes(other.lanes.invert(this.lanes.mask.slice()));
    this.dense.absorb(other.dense, other.lanes, this.lanes);
    other.dispose();
    return true;
  }

  clone(): Backend {
    return this.copyTo(this.shots.copy(), this.lanes);
  }

  exactSignature(): string | undefined {
    if (!this.rotations.isEmpty || this.tableau.active.length > 0) return undefined;
    return signatureOf(this.tableau, (row) => bitAt(this.shots.frames[row], 0) === 1);
  }

  get bytes(): number {
    return this.tableau.account.bytes + this.dense.account.bytes + this.rotations.account.bytes;
  }

  dispose(): void {
    for (const { account } of [this.tableau, this.dense, this.rotations]) account.set(0);
    this.shots.release();
  }

  private reach(wire: number): void {
    const { tableau } = this;
    const { length } = tableau;
    tableau.grow(wire + 1);
    if (tableau.length > length) this.rotations.widen();
  }

  private hit(pauli: Pauli, wire: number, lane: number): void {
    this.reach(wire);
    if (pauli & Pauli.X) toggleBit(this.shots.frames[2 * wire + 1], lane);
    if (pauli & Pauli.Z) toggleBit(this.shots.frames[2 * wire], lane);
  }

  private image(product: Product): PauliString {
    this.shots.resources.announce(this.tableau.rows.length);
    for (const factor of product) this.reach(wireOf(factor));
    return this.tableau.image(product);
  }

  /** The image, once it commutes with every rotation that waits. */
  private expose(product: Product): PauliString {
    const image = this.image(product);
    if (this.rotations.commutesWith(image)) return image;
    this.rotations.runBefore(image);
    return this.tableau.image(product);
  }

  private certainOutcomes(product: Product, image: PauliString): Bits {
    const flips = this.tableau.flips(product);
    return image.phase === 2 ? this.lanes.invert(flips) : flips;
  }

  private oddsOfOne(image: PauliString, flips: Bits): (lane: number) => number {
    if (this.tableau.dormantX(image) >= 0) return () => 0.5;
    const odds = this.dense.odds(restrict(image, this.tableau.active));
    return (lane) => odds[2 * this.shots.classes[lane] + 1 - bitAt(flips, lane)];
  }

  /** Makes an image that is not trivial into Z on a dormant qubit. The shots in which it read -1 get a Pauli. */
  private collapse(image: PauliString, minus: Bits): void {
    const { tableau, rotations } = this;
    let qubit = tableau.dormantX(image);
    if (qubit < 0) {
      const observable = restrict(image, tableau.active);
      qubit = tableau.active[pivotOf(observable)];
      this.dense.collapse(observable, this.lanes, minus);
      tableau.setActive(tableau.active.filter((other) => other !== qubit));
    }
    const hasX = image.has(2 * qubit);
    const across = 2 * qubit + +hasX;
    const generator = (index: number): PauliString => PauliString.generator(index, tableau.length);
    rotations.moveToFrames(across, minus);
    rotations.rebase(image.multiply(generator(across)));
    if (!hasX) rotations.rebase(generator(across).multiply(generator(across + 1)));
    rotations.prune();
  }

  private setLanes(mask: Bits): void {
    this.tableau.lanes = new Lanes(mask);
    this.faults.forgetCalendar();
  }

  private copyTo(shots: ShotTable, lanes: Lanes): FallbackBackend {
    const copy = new FallbackBackend(shots, lanes);
    copy.tableau.copyFrom(this.tableau);
    copy.rotations.copyFrom(this.rotations);
    copy.dense.select(this.dense, lanes);
    copy.draws.common = this.draws.common;
    copy.faults.copyFrom(this.faults);
    return copy;
  }
}
