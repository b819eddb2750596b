// Which slots of a frame may still be read. Translated code hands back only those, and paths are compared in only those.
import { Op } from "../bytecode/opcodes";
import type { Bytecode, FunctionCode } from "../bytecode/program";
import { widthOf } from "./fuse";

/** The analysis takes time and memory in proportion to code words times slots. */
const largestAnalysis = 2 ** 27;
/** Only the top level of a circuit file is longer, and it has few variables that are not part of its value. */
const longestAnalysed = 2 ** 20;

export interface FrameLayout {
  readonly slotCount: number;
  readonly liveSlots: readonly number[];
}

/** Gives the slots that are live just before the instruction at a position, in rising order. */
export type Liveness = (position: number) => readonly number[];

/** `withMarks` says whether ownership marks count. They change what is copied, but never a result. */
export function analyseLiveness(bytecode: Bytecode, body: FunctionCode, withMarks: boolean): Liveness {
  const { code } = bytecode;
  const slots = Array.from({ length: body.slots }, (_, slot) => slot);
  if (body.end - body.start > longestAnalysed) return () => slots;
  const positions = instructionsOf(code, body.start, body.end);
  // What may be borrowed depends on every variable, also on one that is never read again.
  const borrows =
    bytecode.rules.borrowsLiveQubits &&
    positions.some((position) => code[position] === Op.Borrow || code[position] === Op.BorrowArray);
  if (borrows || (body.end - body.start) * body.slots > largestAnalysis) return () => slots;

  const live = new Array<bigint>(body.end - body.start + 1).fill(0n);
  const liveAt = (position: number): bigint => live[position - body.start];
  for (let again = true; again;) {
    again = false;
    for (const position of positions.toReversed()) {
      const before = liveBefore(code, position, liveAt, withMarks);
      again ||= before !== liveAt(position);
      live[position - body.start] = before;
    }
  }
  const lists = new Map<number, readonly number[]>();
  return (position) => {
    let list = lists.get(position);
    if (list === undefined) {
      const digits = liveAt(position).toString(2);
      lists.set(position, (list = slots.filter((slot) => digits[digits.length - 1 - slot] === "1")));
    }
    return list;
  };
}

export function instructionsOf(code: Int32Array, start: number, end: number): number[] {
  const positions = [];
  for (let position = start; position < end; position += widthOf(code[position])) positions.push(position);
  return positions;
}

/** A set of slots is a bigint with a bit for each. */
function slotSet(first: number, count: number): bigint {
  return ((1n << BigInt(count)) - 1n) << BigInt(first);
}

function liveBefore(
  code: Int32Array,
  position: number,
  liveAt: (position: number) => bigint,
  withMarks: boolean,
): bigint {
  const op: Op = code[position];
  const operand = code[position + 1];
  const after = liveAt(position + widthOf(op));
  switch (op) {
    case Op.Return:
    case Op.Fail:
      return 0n;
    case Op.Jump:
    case Op.Loop:
      return liveAt(operand);
    case Op.JumpIfFalse:
    case Op.JumpIfTrue:
      return after | liveAt(operand);
    case Op.Load:
      return after | slotSet(operand, 1);
    case Op.Store:
      return after & ~slotSet(operand, 1);
    case Op.Disown:
      return after & ~slotSet(operand + 1, 1);
    case Op.UpdateInPlace:
    case Op.UpdateSliceInPlace:
    case Op.PushInPlace:
    case Op.AppendInPlace:
      return after | slotSet(operand, withMarks ? 2 : 1);
    case Op.StartRange:
    case Op.StartReversedRange:
      return after & ~slotSet(operand, 3);
    case Op.StartArray:
    case Op.StartReversedArray:
      return after & ~slotSet(operand, 2);
    case Op.NextInRange:
      return after | liveAt(code[position + 2]) | slotSet(operand, 3);
    case Op.NextInArray:
    case Op.NextInReversedArray:
      return after | liveAt(code[position + 2]) | slotSet(operand, 2);
    default:
      return after;
  }
}
