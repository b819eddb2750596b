// How far a machine has come, for paths that wait for one another: for each call in progress, the outermost first, the
// start and the turn of each `for` loop around its position, and then the position.
import { Form, formOf, Op } from "../bytecode/opcodes";
import { instructionsOf } from "../machine/liveness";
import type { Machine } from "../machine/machine";
import type { Program } from "../machine/program";
import type { FunctionCode } from "../bytecode/program";
import type { Level } from "./ensemble";

/** By function, the position of the instruction that takes each loop's next item. */
const loops = new WeakMap<FunctionCode, readonly number[]>();

export function progressOf(machine: Machine): Level {
  const { stack, program } = machine;
  const { code } = program.bytecode;
  const level: number[] = [];
  for (const { position, base } of machine.callsInProgress()) {
    for (const start of loopsAt(program, position)) {
      if (start >= position || code[start + 2] <= position) continue;
      const [first, second] = [stack[base + code[start + 1]], stack[base + code[start + 1] + 1]];
      const turn = code[start] === Op.NextInRange ? first : second;
      const isBackwards = code[start] === Op.NextInRange ? Number(second) < 0 : code[start] === Op.NextInReversedArray;
      level.push(start, typeof turn !== "number" ? 0 : isBackwards ? -turn : turn);
    }
    level.push(position);
  }
  return level;
}

function loopsAt({ positions, bytecode: { code } }: Program, position: number): readonly number[] {
  const body = positions.functionAt(position);
  let starts = loops.get(body);
  if (starts === undefined) {
    starts = instructionsOf(code, body.start, body.end).filter((at) => formOf(code[at]) === Form.SlotTarget);
    loops.set(body, starts);
  }
  return starts;
}

export function compareLevels(a: Level, b: Level): number {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}
