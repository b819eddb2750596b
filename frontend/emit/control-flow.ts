// Emits blocks, qubit scopes, branches and loops.
import { Op } from "../../vm/bytecode/opcodes";
import type { Allocation, Typed, TypedOf, TypedStatement } from "../check/typed";
import { inverted } from "../lower/invert";
import { Label } from "./assembler";
import { emitAssignment } from "./assignments";
import { emit } from "./expressions";
import type { Frame, LoopExits } from "./frame";
import { emitBranch } from "./operators";
import { baseOf } from "./shapes";

type ControlFlow = TypedOf<
  | "block"
  | "if"
  | "conjugation"
  | "for"
  | "while"
  | "repeat"
  | "assign"
  | "return"
  | "fail"
  | "break"
  | "continue"
  | "error"
>;

export function emitControlFlow(frame: Frame, node: ControlFlow, wanted: boolean): void {
  const { asm } = frame;
  switch (node.kind) {
    case "block":
      return frame.scoped(() => emitContents(frame, node, wanted));
    case "if":
      return emitIf(frame, node, wanted);
    case "conjugation":
      uncontrolled(frame, node.within);
      emit(frame, node.apply, wanted);
      return uncontrolled(frame, inverted(node.within));
    case "for":
      frame.scoped(() => emitFor(frame, node));
      break;
    case "while":
      emitWhile(frame, node);
      break;
    case "repeat":
      emitRepeat(frame, node);
      break;
    case "assign":
      emitAssignment(frame, node);
      break;
    case "return":
      emit(frame, node.value);
      for (const step of node.onExit ?? []) emit(frame, step, false);
      frame.releaseTo(0);
      frame.beforeReturn?.();
      asm.op(Op.Return, -1);
      break;
    case "fail":
      emit(frame, node.value);
      asm.at(node.span).op(Op.Fail, -1);
      break;
    case "break":
    case "continue": {
      const loop = frame.loop as LoopExits;
      while (asm.depth > loop.depth) asm.op(Op.Pop, -1);
      frame.releaseTo(loop.held);
      asm.jump(Op.Jump, 0, loop[node.kind]);
      break;
    }
    case "error":
      break;
  }
  if (wanted) asm.pack(0);
}

/** If the controls are off, a `within` block and its adjoint cancel, so they need no controls. */
function uncontrolled(frame: Frame, node: Typed): void {
  const { controls } = frame;
  frame.controls = undefined;
  emit(frame, node, false);
  frame.controls = controls;
}

export function emitContents(
  frame: Frame,
  { statements, tail }: Pick<TypedOf<"block">, "statements" | "tail">,
  wanted: boolean,
): void {
  for (const statement of statements) {
    if (statement.kind === "qubits") {
      allocate(frame, statement.allocation, statement);
    } else {
      frame.asm.at(statement.value.span);
      emit(frame, statement.value, statement.kind === "let");
    }
    if (statement.kind !== "expression") frame.bind(statement.binding);
  }
  if (tail) {
    frame.asm.at(tail.span);
    emit(frame, tail, wanted);
  } else if (wanted) {
    frame.asm.pack(0);
  }
}

function allocate(frame: Frame, allocation: Allocation, statement: TypedStatement & { kind: "qubits" }): void {
  const { asm } = frame;
  const { span } = statement;
  // A qubit that is never given back must not be one that another variable holds.
  const borrow = statement.borrow && !statement.lasts;
  if (allocation.kind === "tuple") {
    for (const item of allocation.items) allocate(frame, item, statement);
    return asm.pack(allocation.items.length);
  }
  if (allocation.kind === "single") {
    asm.at(span).op(borrow ? Op.Borrow : Op.Allocate, 1);
  } else {
    emit(frame, allocation.size);
    asm.at(span).op(borrow ? Op.BorrowArray : Op.AllocateArray, 0);
  }
  if (statement.lasts) return;
  const slot = frame.reserve();
  asm.op(Op.Store, -1, slot);
  asm.op(Op.Load, 1, slot);
  frame.held.push({ slot, op: borrow ? Op.GiveBack : Op.Release, span });
}

function emitIf(frame: Frame, { branches, otherwise }: TypedOf<"if">, wanted: boolean): void {
  const { asm } = frame;
  const end = new Label();
  branches.forEach(({ condition, body }, index) => {
    const next = new Label();
    emitBranch(frame, condition, false, next);
    emit(frame, body, wanted);
    if (wanted || otherwise || index < branches.length - 1) asm.jump(Op.Jump, 0, end);
    asm.place(next);
  });
  if (otherwise) emit(frame, otherwise, wanted);
  else if (wanted) asm.pack(0);
  asm.place(end);
}

function emitLoopBody(frame: Frame, body: Typed, exit: Label): void {
  const { asm, loop: outer } = frame;
  const next = new Label();
  frame.loop = { break: exit, continue: next, depth: asm.depth, held: frame.held.length };
  emit(frame, body, false);
  frame.loop = outer;
  asm.place(next);
}

function emitFor(frame: Frame, { binding, items, body, reversed, span }: TypedOf<"for">): void {
  const { asm } = frame;
  const isRange = baseOf(frame.shapeOf(items.type)).kind === "Range";
  emit(frame, items);
  const slot = frame.reserve(isRange ? 3 : 2);
  if (isRange) asm.op(reversed ? Op.StartReversedRange : Op.StartRange, -1, slot);
  else asm.op(reversed ? Op.StartReversedArray : Op.StartArray, -1, slot);
  const start = asm.position;
  const exit = new Label();
  asm.jump(isRange ? Op.NextInRange : reversed ? Op.NextInReversedArray : Op.NextInArray, 0, exit, slot);
  // The item is pushed only where the loop goes on.
  asm.depth++;
  frame.bind(binding);
  emitLoopBody(frame, body, exit);
  asm.at(span).op(Op.Loop, 0, start);
  asm.place(exit);
}

function emitWhile(frame: Frame, { condition, body, span }: TypedOf<"while">): void {
  const { asm } = frame;
  const start = asm.position;
  const exit = new Label();
  emitBranch(frame, condition, false, exit);
  emitLoopBody(frame, body, exit);
  asm.at(span).op(Op.Loop, 0, start);
  asm.place(exit);
}

function emitRepeat(frame: Frame, { body, until, fixup, sharesScope, span }: TypedOf<"repeat">): void {
  const { asm } = frame;
  const start = asm.position;
  const held = frame.held.length;
  const exit = new Label();
  frame.scoped(() => {
    if (sharesScope) emitContents(frame, body, false);
    else emitLoopBody(frame, body, exit);
    emitBranch(frame, until, true, exit);
    if (fixup) emitLoopBody(frame, fixup, exit);
    frame.releaseTo(held);
    asm.at(span).op(Op.Loop, 0, start);
    asm.place(exit);
  });
}
