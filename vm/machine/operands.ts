// How many values the instructions that reach the runtime take from the stack.
import { Gate } from "../bytecode/gates";
import { Op } from "../bytecode/opcodes";
import { type Bytecode, Specialization } from "../bytecode/program";

export function takesAngle(gate: Gate): boolean {
  return gate >= Gate.Rx && gate <= Gate.Rzz;
}

export function qubitCount(gate: Gate): number {
  return gate < Gate.Rxx ? 1 : gate < Gate.CCNOT ? 2 : 3;
}

/** For an instruction that can suspend the machine: Gate, Builtin, Release or GiveBack. */
export function inputCount({ code, builtins }: Bytecode, position: number): number {
  const op: Op = code[position];
  if (op !== Op.Gate && op !== Op.Builtin) return 1;
  const index = code[position + 1];
  const own = op === Op.Gate ? qubitCount(index) + Number(takesAngle(index)) : builtins[index].parameters.length;
  return code[position + 2] & Specialization.Controlled ? own + 1 : own;
}
