// Where shots branch apart, one machine runs each arm in turn under a mask, as a GPU runs a warp. The arms that wait
// keep a copy of their frame and nothing more, since a call cannot change its caller's variables. The arm that is
// furthest behind always runs first. Jumps go forwards but for the end of a loop, so the arms meet at the end of their
// `if`, after their loop, or at the end of their callable. There their variables are merged into columns.
import type { Mask } from "../columns/mask";
import { merge, type Sides } from "../columns/merge";
import type { Machine } from "../machine/machine";
import { growStack } from "../machine/stack";
import type { Value } from "../values";

interface Arm {
  /** The length of the machine's `frames`. */
  readonly depth: number;
  readonly base: number;
  readonly position: number;
  readonly mask: Mask;
  /** Its slots and operands; at the end of a callable, its result alone. */
  readonly frame: readonly Value[];
  /** The machine's epoch before the shots of this frame parted, which holds again once all have met. 0 if it does not. */
  readonly epoch: number;
}

export class Arms {
  /** The shots that are running. */
  active: Mask;
  /** The deepest frames come last, and of those the earliest position. */
  private waiting: Arm[] = [];

  constructor(
    /** All the shots of the path. */
    public shots: Mask,
  ) {
    this.active = shots;
  }

  /** The one that runs next. */
  get next(): Pick<Arm, "depth" | "position"> | undefined {
    return this.waiting[this.waiting.length - 1];
  }

  /** For a copy of the machine. The two share their arrays from now on. */
  copy(): Arms {
    this.waiting = this.waiting.map((arm) => ({ ...arm, epoch: 0 }));
    return Object.assign(new Arms(this.shots), { active: this.active, waiting: this.waiting.slice() });
  }

  /** Some of the running shots are to go on at a position that is not behind, with the frame as it is now. */
  part(machine: Machine, leaving: Mask, position: number, staying: Mask): void {
    this.park(machine, leaving, position);
    this.active = staying;
    machine.disownAll();
  }

  /** The running shots have reached or passed the next arm. False if they have met it, and cannot be merged with it. */
  meet(machine: Machine): boolean {
    const arm = this.waiting[this.waiting.length - 1];
    if (machine.position > arm.position) {
      this.park(machine, this.active, machine.position);
      this.resume(machine);
      return true;
    }
    const both = this.waiting.length === 1 ? this.shots : this.active.union(arm.mask);
    const { stack, base, top } = machine;
    const frame = stack.slice(base, top);
    if (!mergeFrames(machine, frame, arm, { left: this.active, right: arm.mask, both })) return false;
    for (let i = 0; i < frame.length; i++) stack[base + i] = frame[i];
    this.waiting.pop();
    this.active = both;
    if (arm.epoch !== 0 && this.next?.depth !== arm.depth) machine.epoch = arm.epoch;
    return true;
  }

  /** All the shots that have entered the frame at this depth, and not yet left it. */
  shotsFrom(depth: number): Mask {
    if (this.waiting.length === 0 || this.waiting[0].depth >= depth) return this.shots;
    return this.waiting.reduce((mask, arm) => (arm.depth >= depth ? mask.union(arm.mask) : mask), this.active);
  }

  /** Forgets the arms from this depth on, whose shots are `mask`. */
  unwind(depth: number, mask: Mask): void {
    this.waiting = this.waiting.filter((arm) => arm.depth < depth);
    this.active = mask;
  }

  /** Keeps only some of the path's shots. False if none of them was running, so that another arm has taken over. */
  narrow(machine: Machine, shots: Mask): boolean {
    const active = this.waiting.length === 0 ? shots : this.active.within(shots);
    this.shots = shots;
    this.waiting = this.waiting.flatMap((arm) => {
      const mask = arm.mask.within(shots);
      return mask === undefined ? [] : [{ ...arm, mask }];
    });
    if (active === undefined) this.resume(machine);
    else this.active = active;
    if (this.waiting.length === 0) this.active = shots;
    return active !== undefined;
  }

  private park(machine: Machine, mask: Mask, position: number): void {
    const { waiting } = this;
    const { stack, base, top, frames } = machine;
    const depth = frames.length;
    const frame = stack.slice(base, top);
    const sibling = waiting[waiting.length - 1];
    const epoch = sibling?.depth === depth ? sibling.epoch : machine.epoch;
    let place = waiting.length;
    while (place > 0 && waiting[place - 1].depth === depth && waiting[place - 1].position <= position) place--;
    const like = waiting.findLastIndex((arm, i) => i >= place && arm.position === position);
    if (like >= 0) {
      const arm = waiting[like];
      const both = mask.union(arm.mask);
      const merged = frame.slice();
      if (mergeFrames(machine, merged, arm, { left: mask, right: arm.mask, both })) {
        waiting[like] = { ...arm, mask: both, frame: merged };
        return;
      }
    }
    waiting.splice(place, 0, { depth, base, position, mask, frame, epoch });
  }

  private resume(machine: Machine): void {
    const { depth, base, position, mask, frame } = this.waiting.pop() as Arm;
    const { stack } = machine;
    growStack(stack, Math.max(stack.length, base + frame.length));
    for (let i = 0; i < frame.length; i++) stack[base + i] = frame[i];
    machine.frames.length = depth;
    machine.moveTo(position, base, base + frame.length);
    machine.disownAll();
    this.active = mask;
  }
}

/** Merges an arm's frame into `frame`, which is of no use if that fails. */
function mergeFrames({ program }: Machine, frame: Value[], arm: Arm, sides: Sides): boolean {
  const mergeAt = (i: number): boolean => {
    const merged = merge(frame[i], arm.frame[i], sides);
    if (merged !== undefined) frame[i] = merged;
    return merged !== undefined;
  };
  if (arm.position === program.returnPosition) return mergeAt(0);
  const { liveSlots, markSlots, slotCount } = program.layoutAt(arm.position);
  for (const slot of markSlots) {
    if (frame[slot] !== arm.frame[slot] || frame[slot - 1] !== arm.frame[slot - 1]) frame[slot] = 0;
  }
  for (const slot of liveSlots) if (!mergeAt(slot)) return false;
  for (let i = slotCount; i < frame.length; i++) if (!mergeAt(i)) return false;
  return true;
}
