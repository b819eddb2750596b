// Instructions that reach the runtime, under a mask or with a column among their operands. Pauli gates, noise, draws,
// messages and built-ins that only compute can be carried out for some shots. Anything else splits the path.
import { Gate, pauliAxis } from "../bytecode/gates";
import { Op } from "../bytecode/opcodes";
import { Specialization } from "../bytecode/program";
import { Column } from "../columns/column";
import { partition, templateOf } from "../columns/groups";
import { mapLanes, Parting } from "../columns/map";
import type { Mask } from "../columns/mask";
import { widthOf } from "../machine/fuse";
import { type Guard, Interception } from "../machine/interception";
import type { Machine } from "../machine/machine";
import { inputCount } from "../machine/operands";
import { Callable, type Qubit, unit, type Value } from "../values";
import type { Arms } from "./arms";
import { partingBy } from "./control";
import type { LockstepRuntime } from "./runtime";

export function stepWithEffect(machine: Machine<LockstepRuntime>, arms: Arms, guard: Guard): Interception {
  const { stack, top, position, program, runtime } = machine;
  const op: Op = program.bytecode.code[position];
  const mask = arms.active;
  const done = op === Op.Gate ? applyPauli(machine, mask) : op === Op.Builtin && callBuiltin(machine, arms);
  if (done) return Interception.Done;

  if (mask !== arms.shots) throw new Parting(mask);
  makeUniform(stack, top - guard.operands.length - guard.deepOperands.length, top, mask);
  // What may be borrowed depends on the qubits that the frame holds.
  if (guard.special === "always" && program.bytecode.rules.borrowsLiveQubits) {
    for (let i = machine.base; i < top; i++) if (holdsQubitColumn(stack[i])) makeUniform(stack, i, i + 1, mask);
  }

  const readsOut =
    op === Op.Builtin
      ? program.lockstepOf(program.bytecode.code[position + 1]) === "readout"
      : op === Op.Release || op === Op.GiveBack || op === Op.CountCall;
  const outcome = readsOut ? undefined : runtime.settleOutcomes();
  if (outcome !== undefined) throw partingBy(outcome, mask);
  return Interception.Passed;
}

/** Replaces the columns in some places of the stack by their one value, or parts the shots where they have several. */
function makeUniform(stack: Value[], start: number, end: number, mask: Mask): void {
  const { columns, at } = templateOf(stack.slice(start, end), mask);
  if (columns.length > 0) throw partingBy(columns[0], mask);
  (at(mask.first) as readonly Value[]).forEach((value, i) => (stack[start + i] = value));
}

/** True also for closures and other columns of objects, in which a qubit may lie. */
function holdsQubitColumn(value: Value): boolean {
  if (value instanceof Column) return value.holdsObjects;
  if (value instanceof Callable) return value.captures.length > 0;
  return Array.isArray(value) && value.some(holdsQubitColumn);
}

function finish(machine: Machine, ...pushed: Value[]): true {
  const { stack, base, position, program } = machine;
  let top = machine.top - inputCount(program.bytecode, position);
  for (const value of pushed) stack[top++] = value;
  machine.moveTo(position + widthOf(program.bytecode.code[position]), base, top);
  return true;
}

function applyPauli(machine: Machine<LockstepRuntime>, mask: Mask): boolean {
  const { stack, top, position, program, runtime } = machine;
  const { code } = program.bytecode;
  const gate: Gate = code[position + 1];
  if (gate !== Gate.I && pauliAxis(gate) === undefined) return false;
  if (code[position + 2] & Specialization.Controlled && (stack[top - 2] as Value[]).length !== 0) return false;
  const qubit = stack[top - 1];
  if (!(qubit instanceof Column)) return runtime.pauliWhere(gate, qubit as Qubit, mask) && finish(machine);
  // No shot may get the gate before it is known that all can.
  if (!runtime.acceptsMask()) return false;
  const parts = partition(qubit, mask);
  const refused = parts.find(([value]) => !runtime.isLive(value as Qubit));
  if (refused !== undefined) throw new Parting(refused[1]);
  for (const [value, lanes] of parts) runtime.pauliWhere(gate, value as Qubit, lanes);
  return finish(machine);
}

function callBuiltin(machine: Machine<LockstepRuntime>, { active: mask, shots }: Arms): boolean {
  const { stack, top, position, program, runtime } = machine;
  const { code, builtins } = program.bytecode;
  const [index, specialization] = [code[position + 1], code[position + 2]];
  const first = top - builtins[index].parameters.length;
  const args = [...stack.slice(first, top), specialization & Specialization.Controlled ? stack[first - 1] : unit];
  const run = program.builtin(index, specialization);
  const kind = program.lockstepOf(index);
  if (kind === "pure") {
    return finish(
      machine,
      mapLanes(args, mask, (values) => run(runtime, ...values) as Value),
    );
  }
  if (kind === "message") {
    runtime.messageWhere(args[0], mask);
    return finish(machine, unit);
  }
  if (mask === shots) return kind === "columns" && finish(machine, run(runtime, ...args) as Value);
  if (kind !== "maskable" || !runtime.acceptsMask()) return false;
  const { columns, at } = templateOf(args, mask);
  if (columns.length > 0) return false;
  runtime.mask = mask;
  try {
    return finish(machine, run(runtime, ...(at(mask.first) as Value[])) as Value);
  } finally {
    runtime.mask = undefined;
  }
}
