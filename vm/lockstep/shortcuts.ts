// Instructions that can use a sum or a selection as it is. They come before the operands are resolved, which would work
// those out lane by lane.
import { Op } from "../bytecode/opcodes";
import { BitColumn, resolve } from "../columns/column";
import type { Lanes } from "../columns/mask";
import { type Candidate, concatSelections, inOrder, Selection } from "../columns/selection";
import { addSums } from "../columns/sum";
import { widthOf } from "../machine/fuse";
import type { Machine } from "../machine/machine";
import { Boxed, tuple, type Value } from "../values";
import type { Arms } from "./arms";
import { sidesOf } from "./instructions";

/** Stands for the array of a loop over a selection, whose index then counts the candidates. */
class CandidateLoop extends Boxed {
  constructor(
    readonly lanes: Lanes,
    readonly candidates: readonly Candidate[],
  ) {
    super();
  }
}

/** True if it has carried out the machine's next instruction. */
export function takeShortcut(machine: Machine, arms: Arms): boolean {
  const { stack, base, top, position } = machine;
  const { code } = machine.program.bytecode;
  const op: Op = code[position];
  const slot = base + code[position + 1];
  const [mask, last] = [arms.active, stack[top - 1]];
  if (op === Op.NextInArray && stack[slot] instanceof CandidateLoop) return nextCandidate(machine, arms, slot);
  if (mask.lanes.size === 1) return false;
  switch (op) {
    case Op.AddInt:
    case Op.SubInt:
      return finish(machine, top - 2, addSums(stack[top - 2], last, op === Op.AddInt ? 1 : -1, mask), top - 1);
    case Op.ConcatArrays:
      return finish(machine, top - 2, concatSelections(stack[top - 2], last, mask), top - 1);
    case Op.Length:
      return last instanceof Selection && finish(machine, top - 1, last.length(), top);
    case Op.PushInPlace:
    case Op.AppendInPlace: {
      const list = concatSelections(stack[slot], op === Op.PushInPlace ? tuple(last) : last, mask);
      if (list !== undefined) stack[slot + 1] = 0;
      return finish(machine, slot, list, top - 1);
    }
    case Op.StartArray:
      if (!(last instanceof Selection)) return false;
      stack[slot + 1] = 0;
      return finish(machine, slot, new CandidateLoop(last.lanes, inOrder(last.last)), top - 1);
    default:
      return false;
  }
}

/** Ends the instruction with a result in a place of the stack, if there is one. */
function finish(machine: Machine, place: number, result: Value | undefined, top: number): boolean {
  if (result === undefined) return false;
  const { position, base, program } = machine;
  machine.stack[place] = result;
  machine.moveTo(position + widthOf(program.bytecode.code[position]), base, top);
  return true;
}

/** The shots that lack the next candidate wait at the end of the loop's body. */
function nextCandidate(machine: Machine, arms: Arms, slot: number): true {
  const { stack, top, position, program } = machine;
  const { lanes, candidates } = stack[slot] as CandidateLoop;
  const exit = program.bytecode.code[position + 2];
  const mask = arms.active;
  for (let index = stack[slot + 1] as number; index < candidates.length; index++) {
    const { item, bits } = candidates[index];
    const isPresent = bits === undefined || resolve(new BitColumn(lanes, bits, false, true), mask);
    if (isPresent === false) continue;
    stack[slot + 1] = index + 1;
    if (isPresent instanceof BitColumn) {
      const [having, lacking] = sidesOf(isPresent, true, mask);
      arms.part(machine, lacking, exit - widthOf(Op.Loop), having);
    }
    finish(machine, top, item, top + 1);
    return true;
  }
  machine.position = exit;
  return true;
}
