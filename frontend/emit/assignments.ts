// Emits assignments, in place where an array allows it.
import { Op } from "../../vm/bytecode/opcodes";
import type { Typed, TypedOf } from "../check/typed";
import { asInPlace, type RowChange } from "../lower/in-place";
import type { Span } from "../source";
import { Label } from "./assembler";
import { emitContents } from "./control-flow";
import { emit, emitBorrowed } from "./expressions";
import { type Frame, rowOffset } from "./frame";

export function emitAssignment(frame: Frame, node: TypedOf<"assign">): void {
  const change = asInPlace(node);
  if (!change) {
    emit(frame, node.value);
    return frame.assign(node.target);
  }
  const slot = frame.slotOf(change.local);
  if (change.kind === "append") return emitAppend(frame, slot, change.parts, node.span);
  emit(frame, change.index);
  if (change.kind === "row") frame.scoped(() => emitChangedRow(frame, slot, change));
  else emit(frame, change.value);
  frame.asm.at(node.span).op(change.kind === "slice" ? Op.UpdateSliceInPlace : Op.UpdateInPlace, -2, slot);
}

function emitAppend(frame: Frame, slot: number, [first, ...others]: readonly Typed[], span: Span): void {
  const { asm } = frame;
  if (others.length === 0 && first.kind === "pack" && first.items.length === 1) {
    emit(frame, first.items[0]);
    return asm.at(span).op(Op.PushInPlace, -1, slot);
  }
  emitBorrowed(frame, first);
  for (const part of others) {
    emitBorrowed(frame, part);
    asm.at(span).op(Op.ConcatArrays, -1);
  }
  asm.at(span).op(Op.AppendInPlace, -1, slot);
}

/**
 * `index -- index row` The row is changed in a hidden variable. That still owns it if it is the row that was changed
 * last, and it goes back to where it came from.
 */
function emitChangedRow(frame: Frame, table: number, { statements, row, update }: RowChange): void {
  const { asm } = frame;
  const hidden = table + rowOffset;
  const disownUnlessEqual = (slot: number): void => {
    const kept = new Label();
    asm.op(Op.Dup, 1);
    asm.op(Op.Load, 1, slot);
    asm.op(Op.Equal, -1);
    asm.jump(Op.JumpIfTrue, -1, kept);
    asm.op(Op.Disown, 0, hidden);
    asm.place(kept);
  };
  const destination = frame.reserve();
  asm.op(Op.Dup, 1);
  asm.op(Op.Store, -1, destination);
  emitContents(frame, { statements }, false);
  asm.op(Op.Load, 1, table);
  emit(frame, row.index);
  disownUnlessEqual(destination);
  asm.at(row.span).op(Op.Index, -1);
  disownUnlessEqual(hidden);
  asm.op(Op.Store, -1, hidden);
  emit(frame, update.index);
  emit(frame, update.value);
  asm.at(update.span).op(Op.UpdateInPlace, -2, hidden);
  asm.op(Op.Load, 1, hidden);
}
