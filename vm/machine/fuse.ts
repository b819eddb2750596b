// Fuses common runs of instructions for the interpreter. Only the first opcode of a run is replaced, so positions keep
// their meaning and a jump into the middle of a run finds the plain instructions.
import { Op, operandCount } from "../bytecode/opcodes";

/** These follow the bytecode's own opcodes, and exist only in the interpreter's copy of the code. */
export enum Fused {
  /** Ends the run with the value on the stack. */
  Halt = 176,
  LoadLoadIndex,
  LoadLoad,
  LoadPushInt,
  LoadItem,
  StoreLoad,
  AddIntStore,
  FillArrayStore,
  LessJumpIfFalse,
  EqualJumpIfFalse,
  NotEqualJumpIfFalse,
}

const pairs = new Map<number, Fused>(
  (
    [
      [Op.Load, Op.Load, Fused.LoadLoad],
      [Op.Load, Op.PushInt, Fused.LoadPushInt],
      [Op.Load, Op.Item, Fused.LoadItem],
      [Op.Store, Op.Load, Fused.StoreLoad],
      [Op.AddInt, Op.Store, Fused.AddIntStore],
      [Op.Less, Op.JumpIfFalse, Fused.LessJumpIfFalse],
      [Op.Equal, Op.JumpIfFalse, Fused.EqualJumpIfFalse],
      [Op.NotEqual, Op.JumpIfFalse, Fused.NotEqualJumpIfFalse],
    ] as const
  ).map(([first, second, fused]) => [(first << 8) | second, fused]),
);

/** By opcode, filled as they are met. */
const widths = new Uint8Array(Fused.Halt);

export function widthOf(op: Op): number {
  return (widths[op] ||= 1 + operandCount(op));
}

/** The instruction fills an array for a variable that is updated in place, which can then own it without a copy. */
export function storesNewArray(code: Int32Array, position: number): boolean {
  return code[position] === Op.FillArray && code[position + 1] === Op.Disown && code[position + 3] === Op.Store;
}

/** Rewrites `code[start..end)`, which holds one function. */
export function fuse(code: Int32Array, start: number, end: number): void {
  for (let position = start, next; position < end; position = next) {
    next = position + widthOf(code[position]);
    const fused = next < end ? pairs.get((code[position] << 8) | code[next]) : undefined;
    if (storesNewArray(code, position)) code[position] = Fused.FillArrayStore;
    else if (fused === Fused.LoadLoad && code[next + 2] === Op.Index) code[position] = Fused.LoadLoadIndex;
    else if (fused !== undefined) code[position] = fused;
  }
}
