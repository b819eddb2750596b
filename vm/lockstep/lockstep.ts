// Runs a program once for many shots. Where the shots differ a value is a column, and where they branch apart the arms
// run in turn under masks. What cannot be done that way splits the path, which is always right: the instruction is run
// again in each part, until its operands are uniform and its shots are all the path's. docs/lockstep.md has the rules.
import { Op } from "../bytecode/opcodes";
import { type BitColumn, resolve } from "../columns/column";
import { Parting } from "../columns/map";
import type { Mask } from "../columns/mask";
import { type Guard, Interception, type Interceptor, meetsBoxed } from "../machine/interception";
import type { Machine } from "../machine/machine";
import { Arms } from "./arms";
import { stepOnColumns } from "./control";
import { stepWithEffect } from "./effects";
import { PerArgument } from "./per-argument";
import type { LockstepRuntime } from "./runtime";
import { takeShortcut } from "./shortcuts";

/** For tests: `split` runs no arm under a mask, and `per-argument` runs no function on columns. */
export type LockstepMode = "auto" | "split" | "per-argument";

export class Lockstep implements Interceptor {
  interceptsEffects = false;
  watchedDepth = -1;
  /** The path has split since it last waited for others. */
  private hasSplit = false;
  private readonly perArgument = new PerArgument();

  private constructor(
    readonly arms: Arms,
    private readonly mode: LockstepMode,
  ) {}

  static of(shots: Mask, mode: LockstepMode): Lockstep {
    return new Lockstep(new Arms(shots), mode);
  }

  copy(): Lockstep {
    return new Lockstep(this.arms.copy(), this.mode);
  }

  /** As `Arms.narrow`. */
  narrow(machine: Machine<LockstepRuntime>, shots: Mask): boolean {
    const goesOn = this.arms.narrow(machine, shots);
    this.hasSplit = true;
    this.watch(machine);
    return goesOn;
  }

  /** After a join, at which no arm waits. */
  widen(shots: Mask): void {
    this.arms.shots = this.arms.active = shots;
  }

  /** Brings up to date what is intercepted. */
  watch({ runtime }: Machine<LockstepRuntime>): void {
    const { next } = this.arms;
    this.watchedDepth = next?.depth ?? -1;
    this.interceptsEffects = next !== undefined || runtime.holdsOutcomes();
  }

  step(untyped: Machine): Interception {
    const machine = untyped as Machine<LockstepRuntime>;
    try {
      return this.tryStep(machine);
    } catch (error) {
      if (!(error instanceof Parting)) throw error;
      machine.runtime.askToSplit(error.mask);
      return Interception.Suspended;
    } finally {
      this.watch(machine);
    }
  }

  private tryStep(machine: Machine<LockstepRuntime>): Interception {
    const { arms } = this;
    const { program, position } = machine;
    if (machine.frames.length === this.watchedDepth && this.hasCaughtUp(machine)) {
      if (!arms.meet(machine)) throw new Parting(arms.active);
      return Interception.Done;
    }
    const guard = program.guardAt(position);
    if (guard === undefined) return Interception.Passed;
    const meets = meetsBoxed(guard, machine);
    if (meets && takeShortcut(machine, arms)) return Interception.Done;
    const meetsColumn = meets && this.resolveOperands(machine, guard);
    if (!meetsColumn && !(guard.hasEffect && this.interceptsEffects)) return Interception.Passed;
    if (!program.isInFunction(position)) {
      this.perArgument.reset();
      return this.carryOut(machine, guard);
    }
    if (this.mode !== "split" && this.perArgument.tryToFinish(machine, arms, this.mode === "per-argument")) {
      return Interception.Done;
    }
    return this.carryOut(machine, guard);
  }

  /** Whether the running shots are at or past the next arm. A `return` leads past all of their callable's code. */
  private hasCaughtUp(machine: Machine): boolean {
    const { stack, base, top, position, program } = machine;
    const waitsAt = this.arms.next?.position as number;
    const isReturn = position === program.returnPosition || program.bytecode.code[position] === Op.Return;
    if (isReturn && position !== waitsAt) machine.position = program.returnPosition;
    if (machine.position === program.returnPosition) {
      stack[base] = stack[top - 1];
      machine.top = base + 1;
    }
    return machine.position >= waitsAt;
  }

  /** Replaces each column that the instruction looks at by its one value, if it has only one. True if any is left. */
  private resolveOperands(machine: Machine, guard: Guard): boolean {
    const { stack, base, top } = machine;
    const { active } = this.arms;
    for (const depth of guard.operands) this.resolveAt(machine, top - depth, active);
    for (const depth of guard.deepOperands) this.resolveAt(machine, top - depth, active);
    for (const slot of guard.slots) stack[base + slot] = resolve(stack[base + slot], active);
    return meetsBoxed(guard, machine);
  }

  /** The variable that the operand came from is replaced too, so that a loop on it runs as plain code. */
  private resolveAt({ stack, base }: Machine, place: number, mask: Mask): void {
    const column = stack[place];
    const value = resolve(column, mask);
    if (value === column) return;
    stack[place] = value;
    if (mask !== this.arms.shots) return;
    for (let i = base; i < place; i++) if (stack[i] === column) stack[i] = value;
  }

  private carryOut(machine: Machine<LockstepRuntime>, guard: Guard): Interception {
    const { arms } = this;
    const { program, position, stack, top, runtime } = machine;
    if (guard.hasEffect) return stepWithEffect(machine, arms, guard);
    const op: Op = program.bytecode.code[position];
    if (op === Op.JumpIfFalse || op === Op.JumpIfTrue) {
      if (this.mode === "split") throw new Parting(arms.active.where((stack[top - 1] as BitColumn).bits, true));
      // Otherwise a run of gates under conditions, with no measurement between them, would double the paths at each.
      if (this.hasSplit && arms.next === undefined && !program.isInFunction(position)) {
        this.hasSplit = false;
        if (runtime.askToJoin()) return Interception.Suspended;
      }
    }
    return stepOnColumns(machine, arms, guard);
  }
}
