// Translated code never calls the interpreter. To suspend, to recurse deeper or to leave a translated loop, each
// translated call in progress hands back its frame and returns undefined, and the interpreter goes on from there.
import type { FrameLayout } from "../machine/liveness";
import type { Machine } from "../machine/machine";
import { growStack } from "../machine/stack";
import type { Value } from "../values";

/** A place where translated code can give up its frame. */
export interface Exit extends FrameLayout {
  /** The instruction that the frame runs next. */
  readonly position: number;
  /** The instruction has asked to suspend the machine. */
  readonly suspends: boolean;
}

/** Innermost first. Empty except between leaving translated code and `restoreFrames`, so all machines can share it. */
const handedBack: { readonly exit: Exit; readonly values: readonly Value[] }[] = [];

/** `values` are the live slots, then the operands. */
export function handBack(exit: Exit, ...values: Value[]): undefined {
  handedBack.push({ exit, values });
  return undefined;
}

/** Puts the frames on the machine's stack, the outermost at `base`. Tells whether the machine is to suspend. */
export function restoreFrames(machine: Machine, base: number): boolean {
  const { stack, frames } = machine;
  const restored = handedBack.splice(0);
  for (let i = restored.length - 1; ; i--) {
    const { exit, values } = restored[i];
    const { position, slotCount, liveSlots } = exit;
    const operands = values.length - liveSlots.length;
    const top = base + slotCount + operands;
    if (top > stack.length) growStack(stack, top);
    for (let slot = 0; slot < slotCount; slot++) stack[base + slot] = 0;
    for (let j = 0; j < liveSlots.length; j++) stack[base + liveSlots[j]] = values[j];
    for (let j = 1; j <= operands; j++) stack[top - j] = values[values.length - j];
    if (i === 0) {
      machine.moveTo(position, base, top);
      return exit.suspends;
    }
    frames.push(position, base);
    base = top;
  }
}
