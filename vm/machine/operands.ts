// How many values the instructions that reach the runtime take from the stack.
import { type Gate, gateTable, qubitCount } from "../bytecode/gates";
import { Op } from "../bytecode/opcodes";
import { type Bytecode, Specialization } from "../bytecode/program";

/** For an instruction that can suspend the machine: Gate, Builtin, Release or GiveBack. */
export function inputCount({ code, builtins }: Bytecode, position: number): number {
  const op: Op = code[position];
  if (op !== Op.Gate && op !== Op.Builtin) return 1;
  const index = code[position + 1];
  const own =
    op === Op.Gate
      ? qubitCount(index) + Number(gateTable[index as Gate].takesAngle)
      : builtins[index].parameters.length;
  return code[position + 2] & Specialization.Controlled ? own + 1 : own;
}
