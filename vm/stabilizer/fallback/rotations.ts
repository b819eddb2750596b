// Rotations that are not Clifford wait between the tableau and the dense part, until a measurement depends on them.
// Many never have to run: they cancel, add up to a Clifford gate, or end as a phase.
import type { Bits } from "../../columns/bits";
import { quarterTurns, reduced } from "../cliffords";
import { activeLimit, tooManyActiveQubits } from "../limits";
import { Account, type Resources } from "./account";
import { type DensePart, restrict } from "./dense-part";
import { PauliString } from "./pauli-string";
import type { Tableau } from "./tableau";

/** e^(i·angle·axis) on the virtual qubits, with the angle negated in some shots. */
interface Rotation {
  readonly axis: PauliString;
  readonly angle: number;
  readonly negated: Bits;
}

const MOST_WAITING = 4096;

export class Rotations {
  /** The earliest first. */
  private waiting: Rotation[] = [];
  readonly account: Account;

  constructor(
    private readonly tableau: Tableau,
    private readonly dense: DensePart,
    private readonly resources: Resources,
  ) {
    this.account = new Account(resources);
  }

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  copyFrom(other: Rotations): void {
    this.keep(
      other.waiting.map(({ axis, angle, negated }) => ({ axis: axis.copy(), angle, negated: negated.slice() })),
    );
  }

  clear(): void {
    this.keep([]);
  }

  /** Follows the tableau when its strings grow. */
  widen(): void {
    for (const { axis } of this.waiting) axis.widen(this.tableau.length);
  }

  add(axis: PauliString, angle: number, negated: Bits): void {
    const { tableau } = this;
    if (tableau.isTrivial(axis) && this.commutesWith(axis)) return;
    let turns = quarterTurns(angle);
    angle = reduced(angle);
    const earlier = turns < 0 ? this.takeAlike(axis, negated) : undefined;
    if (earlier !== undefined) {
      turns = quarterTurns(angle + earlier, Math.abs(angle) + Math.abs(earlier));
      angle = reduced(angle + earlier);
    }
    if (turns >= 0) {
      if (turns % 2 === 1) tableau.multiplyFrames(axis, negated);
      axis.shift(1);
      for (let i = 0; i < turns; i++) tableau.turn(axis);
      return;
    }
    this.waiting.push({ axis, angle, negated });
    this.keep(this.waiting);
    if (this.waiting.length > Math.min(64 + tableau.rows.length, MOST_WAITING)) this.run(this.waiting[0]);
  }

  /** Whether it commutes with the first so many. */
  commutesWith(string: PauliString, count = this.waiting.length): boolean {
    if (count === 0) return true;
    const support = string.support();
    for (let i = 0; i < count; i++) if (string.anticommutes(this.waiting[i].axis, support)) return false;
    return true;
  }

  /** Runs those that a measurement cannot come before. That may change the virtual basis. */
  runBefore(observable: PauliString): void {
    const needed: Rotation[] = [];
    const blockers = [{ axis: observable, support: observable.support() }];
    for (let i = this.waiting.length - 1; i >= 0; i--) {
      const { axis } = this.waiting[i];
      if (!blockers.some((blocker) => blocker.axis.anticommutes(axis, blocker.support))) continue;
      needed.push(this.waiting[i]);
      blockers.push({ axis, support: axis.support() });
    }
    for (const rotation of needed.reverse()) this.run(rotation);
  }

  /** Runs them all, unless that would leave more than so many qubits active. */
  runAllWithin(most: number): boolean {
    if (this.isEmpty) return true;
    const { tableau } = this;
    const room = Math.min(most, activeLimit(this.resources.limits)) - tableau.active.length;
    const independent = new Map<number, PauliString>();
    for (const { axis } of this.waiting) {
      const rest = axis.copy();
      for (let qubit; (qubit = tableau.dormantX(rest)) >= 0;) {
        if (!independent.has(qubit)) independent.set(qubit, rest.copy());
        rest.multiply(independent.get(qubit) as PauliString);
      }
      if (independent.size > room) return false;
    }
    while (!this.isEmpty) this.run(this.waiting[0]);
    return true;
  }

  /** Drops those that have come to be a phase. */
  prune(): void {
    for (let i = 0; i < this.waiting.length; i++) {
      const { axis } = this.waiting[i];
      if (this.tableau.isTrivial(axis) && this.commutesWith(axis, i)) this.remove(i--);
    }
  }

  /** Moves (1 + G)/√2 from the dense part's side of the rotations into the tableau. */
  rebase(generator: PauliString): void {
    this.tableau.turn(generator);
    const support = generator.support();
    for (const { axis } of this.waiting) if (generator.anticommutes(axis, support)) axis.multiply(generator);
  }

  /** Moves a virtual X or Z from the dense part's side of the rotations into the frames of some shots. */
  moveToFrames(generator: number, where: Bits): void {
    const { tableau } = this;
    if (tableau.lanes.summarize(where) === false) return;
    tableau.multiplyFrames(PauliString.generator(generator, tableau.length), where);
    for (const { axis, negated } of this.waiting) if (axis.has(generator ^ 1)) tableau.lanes.xor(negated, where);
  }

  /** Removes a rotation that can join a new one, and gives its angle about the new one's axis. */
  private takeAlike(axis: PauliString, negated: Bits): number | undefined {
    const { tableau } = this;
    const support = axis.support();
    for (let i = this.waiting.length - 1; i >= 0; i--) {
      const other = this.waiting[i];
      if (axis.anticommutes(other.axis, support)) break;
      if (!tableau.actAlike(axis, other.axis)) continue;
      const ratio = axis.copy().multiply(other.axis);
      const opposite = tableau.lanes.summarize(tableau.lanes.xor(negated.slice(), other.negated));
      if (typeof opposite !== "boolean" || !this.commutesWith(ratio, i)) continue;
      this.remove(i);
      return opposite === (ratio.phase === 2) ? other.angle : -other.angle;
    }
    return undefined;
  }

  /** It must commute with all before it. */
  private run(rotation: Rotation): void {
    const { tableau, dense } = this;
    const { axis, angle, negated } = rotation;
    const qubit = tableau.dormantX(axis);
    if (qubit >= 0) this.isolate(axis, qubit);
    this.remove(this.waiting.indexOf(rotation));
    if (qubit >= 0) {
      dense.extend(angle, (axis.phase + 1) & 3);
      tableau.setActive([...tableau.active, qubit]);
      // On |0⟩, the opposite angle gives the same state but for a Z. So the shots stay in their classes.
      this.moveToFrames(2 * qubit + 1, negated);
    } else if (!tableau.isTrivial(axis)) {
      dense.rotate(restrict(axis.shift(1), tableau.active), angle, tableau.lanes, negated);
    }
  }

  /** Takes the rest of an axis away by a gate that a dormant qubit controls, which does nothing to the state. */
  private isolate(axis: PauliString, qubit: number): void {
    const limit = activeLimit(this.resources.limits);
    if (this.tableau.active.length >= limit) throw tooManyActiveQubits(limit);
    const rest = axis.copy();
    for (const generator of [2 * qubit, 2 * qubit + 1]) if (rest.has(generator)) rest.toggle(generator);
    if (rest.support().length === 0) return;
    rest.makeHermitian();
    this.rebase(rest.shift(3));
    rest.toggle(2 * qubit + 1);
    this.rebase(rest.shift(2));
  }

  private remove(index: number): void {
    this.waiting.splice(index, 1);
    this.keep(this.waiting);
  }

  private keep(waiting: Rotation[]): void {
    this.account.set(4 * waiting.length * (this.tableau.length + this.tableau.lanes.mask.length));
    this.waiting = waiting;
  }
}
