// Where the program branches on a result, each arm runs in turn under its condition, as arms of shots do in lockstep
// (see lockstep/arms.ts). The arm that is furthest behind runs first, and arms that meet merge their variables.
import { Op } from "../bytecode/opcodes";
import type { Machine } from "../machine/machine";
import { growStack } from "../machine/stack";
import { reserve } from "../meter";
import type { Value } from "../values";
import { ALWAYS, merged, type Polynomial, product, sum } from "./symbols";

interface Arm {
  /** The length of the machine's `frames`. */
  readonly depth: number;
  readonly base: number;
  readonly position: number;
  readonly condition: Polynomial;
  /** Its slots and operands; at the end of a callable, its result alone. */
  readonly frame: readonly Value[];
}

export class Branches {
  /** That of the running arm. */
  condition = ALWAYS;
  /** The deepest frames come last, and of those the earliest position. */
  private waiting: Arm[] = [];

  /** How many arms wait. */
  get count(): number {
    return this.waiting.length;
  }

  /** That of the arm that runs next, or -1. */
  get depth(): number {
    return this.waiting.at(-1)?.depth ?? -1;
  }

  /** The conditions of the running arm where a test holds, and where it does not. */
  divide(test: Polynomial): readonly [Polynomial, Polynomial] {
    const holds = product(this.condition, test);
    return [holds, sum(this.condition, holds)];
  }

  /** An arm is to go on at a position that is not behind, with the frame as it is now. */
  park(machine: Machine, condition: Polynomial, position: number): void {
    const { waiting } = this;
    const { stack, base, top, frames } = machine;
    const depth = frames.length;
    let place = waiting.length;
    while (place > 0 && waiting[place - 1].depth === depth && waiting[place - 1].position <= position) place--;
    reserve(top - base + condition.size);
    waiting.splice(place, 0, { depth, base, position, condition, frame: stack.slice(base, top) });
    machine.disownAll();
  }

  /** Once the running arm is at or past the next one, merges the two or lets that one run. False if it is not yet. */
  catchUp(machine: Machine): boolean {
    const arm = this.waiting.at(-1);
    if (arm?.depth !== machine.frames.length) return false;
    const { stack, base, program } = machine;
    // A `return` leads past all of its callable's code.
    if (program.bytecode.code[machine.position] === Op.Return && machine.position !== arm.position) {
      machine.position = program.returnPosition;
    }
    if (machine.position === program.returnPosition) {
      stack[base] = stack[machine.top - 1];
      machine.top = base + 1;
    }
    if (machine.position < arm.position) return false;
    this.waiting.pop();
    if (machine.position === arm.position) this.merge(machine, arm);
    else this.changeTo(machine, arm);
    return true;
  }

  /** Forgets the arms from this depth on, so that the running one stands for them too. */
  unwind(depth: number): void {
    while (this.depth >= depth) this.condition = sum(this.condition, (this.waiting.pop() as Arm).condition);
  }

  private merge(machine: Machine, { position, condition, frame }: Arm): void {
    const { stack, base, program } = machine;
    const { liveSlots, slotCount } =
      position === program.returnPosition ? { liveSlots: [], slotCount: 0 } : program.layoutAt(position);
    const mergeAt = (i: number): void => void (stack[base + i] = merged(condition, stack[base + i], frame[i]));
    for (const slot of liveSlots) mergeAt(slot);
    for (let i = slotCount; i < frame.length; i++) mergeAt(i);
    this.condition = sum(this.condition, condition);
    machine.disownAll();
  }

  private changeTo(machine: Machine, { base, position, condition, frame }: Arm): void {
    this.park(machine, this.condition, machine.position);
    const { stack } = machine;
    growStack(stack, Math.max(stack.length, base + frame.length));
    frame.forEach((value, i) => (stack[base + i] = value));
    machine.moveTo(position, base, base + frame.length);
    this.condition = condition;
  }
}
