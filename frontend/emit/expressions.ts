// Emits an expression for its value. Operators, calls and control flow have files of their own.
import { Op } from "../../vm/bytecode/opcodes";
import { assigns, type Typed, type TypedOf } from "../check/typed";
import { resolved, type Type } from "../check/types";
import { isInt } from "../lower/in-place";
import { emitCall, emitCallable, invoke } from "./calls";
import { emitControlFlow } from "./control-flow";
import type { Frame } from "./frame";
import { emitHeld, emitKeep } from "./held";
import { emitChain, emitUnary } from "./operators";
import { baseOf } from "./shapes";

/** Leaves the node's value on the stack, or with `wanted` false leaves nothing. */
export function emit(frame: Frame, node: Typed, wanted = true): void {
  const { asm } = frame;
  asm.spend(node.span);
  switch (node.kind) {
    case "literal":
      emitLiteral(frame, node);
      break;
    case "interpolation":
      emitInterpolation(frame, node);
      break;
    case "local":
      frame.load(node.local);
      break;
    case "pack":
      for (const item of node.items) emit(frame, item);
      asm.pack(node.items.length);
      break;
    case "fill":
      emit(frame, node.item);
      emit(frame, node.size);
      asm.at(node.span).op(Op.FillArray, -1);
      break;
    case "default":
      asm.op(Op.Default, 1, frame.linker.shapeTable.indexOf(frame.shapeOf(node.type)));
      break;
    case "range":
      emitRangeParts(frame, node);
      if (openEnds(node.type) === 0) asm.at(node.span).op(Op.MakeRange, -2);
      else asm.pack(3);
      break;
    case "unary":
      emitUnary(frame, node);
      break;
    case "chain":
      emitChain(frame, node);
      break;
    case "index":
      emitIndex(frame, node);
      break;
    case "update":
      emitUpdate(frame, node);
      break;
    case "field":
      emitField(frame, node);
      break;
    case "updateField":
      emitFieldUpdate(frame, node);
      break;
    case "global":
    case "constructor":
    case "functor":
    case "lambda":
      emitCallable(frame, node);
      break;
    case "held":
      emitHeld(frame, node);
      break;
    case "keep":
      emitKeep(frame, node);
      break;
    case "call":
      return emitCall(frame, node, wanted);
    default:
      return emitControlFlow(frame, node, wanted);
  }
  if (!wanted) asm.op(Op.Pop, -1);
}

/** For a value that is only read, once `later` have run. A variable can then go on owning its array or row. */
export function emitBorrowed(frame: Frame, node: Typed, ...later: readonly Typed[]): void {
  const array = node.kind === "index" && isInt(node.index) ? node.target : node;
  if (array.kind !== "local" || !frame.inPlace.has(array.local) || [node, ...later].some(assigns)) {
    return emit(frame, node);
  }
  if (node.kind !== "index") return frame.load(array.local, "items");
  frame.load(array.local, "nothing");
  emit(frame, node.index);
  frame.asm.at(node.span).op(Op.Index, -1);
}

function emitLiteral({ asm }: Frame, { value, type }: TypedOf<"literal">): void {
  if (typeof value === "number" && type.kind !== "Double" && (value | 0) === value) asm.op(Op.PushInt, 1, value);
  else asm.constant(value);
}

function emitInterpolation(frame: Frame, { parts, span }: TypedOf<"interpolation">): void {
  const { asm, linker } = frame;
  for (const part of parts) {
    emitBorrowed(frame, part);
    const shape = frame.shapeOf(part.type);
    if (shape.kind !== "String") asm.at(part.span).op(Op.Show, 0, linker.shapeTable.indexOf(shape));
  }
  if (parts.length === 0) asm.constant("");
  else if (parts.length > 1) asm.at(span).op(Op.ConcatStrings, 1 - parts.length, parts.length);
}

/** The bits of OpenSlice's operand. */
function openEnds(type: Type): number {
  const known = resolved(type);
  return known.kind === "openRange" ? known.ends : 0;
}

function emitRangeParts(frame: Frame, { start, step, end }: TypedOf<"range">): void {
  [start, step, end].forEach((part, index) => {
    if (part) emit(frame, part);
    else frame.asm.op(Op.PushInt, 1, index === 1 ? 1 : 0);
  });
}

function isRange(frame: Frame, index: Typed): boolean {
  return baseOf(frame.shapeOf(index.type)).kind === "Range";
}

function emitIndex(frame: Frame, { target, index, span }: TypedOf<"index">): void {
  const { asm } = frame;
  const ends = openEnds(index.type);
  emitBorrowed(frame, target, index);
  if (ends !== 0 && index.kind === "range") emitRangeParts(frame, index);
  else emit(frame, index);
  if (ends === 0) return asm.at(span).op(isRange(frame, index) ? Op.Slice : Op.Index, -1);
  if (index.kind !== "range") asm.op(Op.Unpack, 2, 3);
  asm.at(span).op(Op.OpenSlice, -3, ends);
}

function emitUpdate(frame: Frame, { target, index, value, span }: TypedOf<"update">): void {
  const { asm, linker } = frame;
  const ends = openEnds(index.type);
  emitBorrowed(frame, target, index, value);
  if (ends !== 0) asm.op(Op.Dup, 1);
  if (ends !== 0) asm.op(Op.Length, 0);
  emit(frame, index);
  if (ends !== 0) {
    asm.op(Op.PushInt, 1, ends);
    invoke(frame, linker.library("Std.Range", "ClosedRange"), span);
  }
  emit(frame, value);
  asm.at(span).op(ends !== 0 || isRange(frame, index) ? Op.UpdateSlice : Op.Update, -2);
}

function emitField(frame: Frame, { target, place, span }: TypedOf<"field">): void {
  emit(frame, target);
  if (frame.shapeOf(target.type).kind === "Range") {
    invoke(frame, frame.linker.library("Std.Range", `Range${place.name}`), span);
  }
  for (const position of place.path) frame.asm.op(Op.Item, 0, position);
}

function emitFieldUpdate(frame: Frame, { target, place, value }: TypedOf<"updateField">): void {
  const { asm } = frame;
  const { path } = place;
  emit(frame, target, path.length > 0);
  // Stacks each tuple on the way with the position in it: `t1 p1 t2 p2 ... value`.
  frame.scoped(() => {
    const inner = path.length > 1 ? frame.reserve() : -1;
    path.forEach((position, level) => {
      if (level === path.length - 1) return asm.op(Op.PushInt, 1, position);
      asm.op(Op.Dup, 1);
      asm.op(Op.Item, 0, position);
      asm.op(Op.Store, -1, inner);
      asm.op(Op.PushInt, 1, position);
      asm.op(Op.Load, 1, inner);
    });
  });
  emit(frame, value);
  path.forEach(() => asm.op(Op.Update, -2));
}
