// The function being emitted: its slots, the qubits that it holds and the loops that it is in.
import { Op } from "../../vm/bytecode/opcodes";
import type { Shape } from "../../vm/bytecode/program";
import type { Binding, Local } from "../check/typed";
import type { Type } from "../check/types";
import type { Ownership } from "../lower/in-place";
import type { Span } from "../source";
import type { Assembler, Label } from "./assembler";
import type { Instance, Linker } from "./linker";

export interface HeldQubits {
  readonly slot: number;
  readonly op: Op.Release | Op.GiveBack;
  readonly span: Span;
}

export interface LoopExits {
  readonly break: Label;
  readonly continue: Label;
  /** The stack's depth and the number of held qubits outside the loop's body. */
  readonly depth: number;
  readonly held: number;
}

/** A variable that can own a row keeps it this many slots on, with a mark of its own. */
export const rowOffset = 2;

/** What may outlast the use of a loaded array: all of it, only its items, or no array at all. */
export type Kept = "all" | "items" | "nothing";

export class Frame {
  readonly asm: Assembler;
  readonly slots = new Map<Local, number>();
  readonly held: HeldQubits[] = [];
  /** The variables that have an ownership mark. */
  inPlace: ReadonlyMap<Local, Ownership> = new Map();
  /** The slot of the controls that every operation call takes on, in a generated controlled body. */
  controls?: number;
  loop?: LoopExits;
  /** Emits the noise site that follows the written body of a `@NoiseIntrinsic`. */
  beforeReturn?: () => void;
  slotCount = 0;
  private nextSlot = 0;

  constructor(
    readonly linker: Linker,
    readonly instance: Instance,
  ) {
    this.asm = linker.assembler;
  }

  shapeOf(type: Type): Shape {
    return this.linker.shapes.of(type, this.instance.bindings);
  }

  /** The first of `count` slots, which last until the end of the scope. */
  reserve(count = 1): number {
    this.nextSlot += count;
    this.slotCount = Math.max(this.slotCount, this.nextSlot);
    return this.nextSlot - count;
  }

  /** Afterwards, releases the qubits that `work` took and frees its slots. */
  scoped(work: () => void): void {
    const { nextSlot } = this;
    const held = this.held.length;
    work();
    this.releaseTo(held);
    this.held.length = held;
    this.nextSlot = nextSlot;
  }

  /** Releases all but the first `count` held qubits, the newest first. */
  releaseTo(count: number): void {
    for (let index = this.held.length - 1; index >= count && this.asm.reachable; index--) {
      const { slot, op, span } = this.held[index];
      this.asm.spend(span);
      this.asm.op(Op.Load, 1, slot);
      this.asm.at(span).op(op, -1);
    }
  }

  slotOf(local: Local): number {
    return this.slots.get(local) as number;
  }

  load(local: Local, kept: Kept = "all"): void {
    const slot = this.slotOf(local);
    if (kept === "all" && this.inPlace.has(local)) this.asm.op(Op.Disown, 0, slot);
    if (kept !== "nothing" && this.inPlace.get(local) === "row") this.asm.op(Op.Disown, 0, slot + rowOffset);
    this.asm.op(Op.Load, 1, slot);
  }

  /** Pops a value into new variables. */
  bind(binding: Binding): void {
    this.destructure(binding, (local) => {
      const ownership = this.inPlace.get(local);
      const slot = this.reserve(ownership === undefined ? 1 : ownership === "array" ? 2 : 4);
      this.slots.set(local, slot);
      if (ownership !== "row") return;
      this.asm.op(Op.PushInt, 1, 0);
      this.asm.op(Op.Store, -1, slot + rowOffset);
    });
  }

  /** Pops a value into variables that exist. */
  assign(binding: Binding): void {
    this.destructure(binding, () => {});
  }

  private destructure(binding: Binding, prepare: (local: Local) => void): void {
    const { asm } = this;
    if (binding.kind === "bind") {
      prepare(binding.local);
      if (this.inPlace.has(binding.local)) asm.op(Op.Disown, 0, this.slotOf(binding.local));
      asm.op(Op.Store, -1, this.slotOf(binding.local));
    } else if (binding.kind === "discard" || binding.items.length === 0) {
      asm.op(Op.Pop, -1);
    } else {
      asm.op(Op.Unpack, binding.items.length - 1, binding.items.length);
      for (const item of binding.items.toReversed()) this.destructure(item, prepare);
    }
  }
}
