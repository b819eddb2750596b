// Carries out the instructions that meet a value which depends on results, so that one run stands for every shot. No
// result is ever given a value. Classical code runs on such values as far as it can be followed; a function that cannot
// be followed is left, and its result is Unknown. The only effect that may have a condition is a Pauli gate.
import { Gate, pauliAxis } from "../bytecode/gates";
import { Op } from "../bytecode/opcodes";
import { Specialization } from "../bytecode/program";
import { widthOf } from "../machine/fuse";
import { type Guard, holdsBoxed, Interception, type Interceptor, meetsBoxed } from "../machine/interception";
import type { Machine } from "../machine/machine";
import { inputCount } from "../machine/operands";
import { operations } from "../machine/operations";
import { gateName } from "../noise/operations";
import type { QuantumRuntime } from "../runtime/quantum-runtime";
import { Boxed, type Qubit, unit, type Value } from "../values";
import { Branches } from "./branches";
import type { StimEngine } from "./engine";
import { Choice, choice, isAlways, lifted, oddness, sum, Unknown, unknownCondition, where } from "./symbols";
import { inexpressible } from "./writer";

type Run = Machine<QuantumRuntime>;

/** A loop whose end depends on results leaves an arm waiting at each turn, and may never end. */
const MOST_ARMS = 4096;

export class SymbolicRun implements Interceptor {
  interceptsEffects = false;
  watchedDepth = -1;
  private readonly branches = new Branches();

  constructor(private readonly engine: StimEngine) {}

  step(untyped: Machine): Interception {
    const machine = untyped as Run;
    const { branches } = this;
    const done = branches.catchUp(machine) || this.carryOut(machine);
    this.watchedDepth = branches.depth;
    this.interceptsEffects = branches.count > 0;
    return done ? Interception.Done : Interception.Passed;
  }

  /** False if the interpreter is to run the instruction. */
  private carryOut(machine: Run): boolean {
    const { program, position, stack, base, top } = machine;
    const guard = program.guardAt(position);
    if (guard === undefined) return false;
    const op: Op = program.bytecode.code[position];
    if (op === Op.Fail && !isAlways(this.branches.condition)) {
      throw inexpressible("whether the program fails here depends on a result");
    }
    if (op === Op.Builtin && this.callBuiltin(machine)) return true;
    if (guard.special === "always" || !meetsBoxed(guard, machine)) return guard.hasEffect && this.perform(machine, op);
    if (this.branches.count > MOST_ARMS) return this.giveUp(machine, "how long this loop runs");
    if (op === Op.JumpIfFalse || op === Op.JumpIfTrue) return this.branch(machine, op === Op.JumpIfTrue);
    if (this.compute(machine, op, guard)) return true;

    const places = [
      ...[...guard.operands, ...guard.deepOperands].map((depth) => top - depth),
      ...guard.slots.map((slot) => base + slot),
      ...(guard.special === "spread" ? [top - 2, top - 1] : []),
    ];
    for (const place of places) {
      const found = firstChoice(stack[place]);
      if (found === undefined) continue;
      this.settle(machine, place, found);
      return this.carryOut(machine);
    }
    return this.giveUp(machine, guard.hasEffect ? "what this acts on" : "what the program does here");
  }

  private branch(machine: Run, jumpsIf: boolean): true {
    const { branches } = this;
    const test = machine.stack[machine.top - 1];
    const [jumping, staying] = branches.divide(
      test instanceof Unknown ? unknownCondition() : where(test, (side) => side === jumpsIf),
    );
    const target = machine.program.bytecode.code[machine.position + 1];
    finish(machine, 1);
    if (staying.size === 0) machine.position = target;
    else if (jumping.size > 0) {
      branches.park(machine, jumping, target);
      branches.condition = staying;
    }
    return true;
  }

  /** Leaves one side of a Choice in its place. Another arm runs the instruction on the other side. */
  private settle(machine: Run, place: number, found: Choice): void {
    const { branches } = this;
    const { stack } = machine;
    const value = stack[place];
    const [holds, fails] = branches.divide(found.condition);
    stack[place] = replaced(value, found, found.ifTrue);
    if (fails.size === 0) return;
    if (holds.size > 0) branches.park(machine, holds, machine.position);
    stack[place] = replaced(value, found, found.ifFalse);
    branches.condition = fails;
  }

  /** False for an instruction that does more than compute. */
  private compute(machine: Run, op: Op, guard: Guard): boolean {
    const { stack, base, top, position, program } = machine;
    const { code, rules } = program.bytecode;
    const operand = code[position + 1];
    const operation = operations[op];
    if (op === Op.Show || op === Op.ConcatStrings) return finish(machine, op === Op.Show ? 1 : operand, new Unknown());
    if (operation !== undefined) {
      const operands = stack.slice(top - operation.inputs, top);
      const result =
        op === Op.EqualDeep
          ? equalDeep(operands[0], operands[1], (sides) => operation.run(...sides, rules))
          : operands.some((value) => value instanceof Unknown)
            ? unknownResult(op, operands)
            : lifted(operands, (sides) => operation.run(...sides, rules));
      return finish(machine, operation.inputs, result);
    }
    const isUnknown = (value: Value): boolean => value instanceof Unknown;
    if (guard.operands.length > 0 && isUnknown(stack[top - 1]) && (op === Op.Item || op === Op.Unpack)) {
      return finish(machine, 1, ...Array.from({ length: op === Op.Item ? 1 : operand }, () => new Unknown()));
    }
    const inputs = updates[op];
    if (inputs === undefined) return false;
    if (!isUnknown(stack[base + operand]) && !guard.operands.some((depth) => isUnknown(stack[top - depth])))
      return false;
    stack[base + operand] = new Unknown();
    stack[base + operand + 1] = 0;
    return finish(machine, inputs);
  }

  /** False for a built-in that is like any other effect. */
  private callBuiltin(machine: Run): boolean {
    const { stack, top, position, program, runtime } = machine;
    const { code, builtins } = program.bytecode;
    const [index, specialization] = [code[position + 1], code[position + 2]];
    const count = inputCount(program.bytecode, position);
    const kind = program.lockstepOf(index);
    if (kind === "message") return finish(machine, count, unit);
    if (kind !== "pure" && !(kind === "columns" && isAlways(this.branches.condition))) return false;
    const first = top - builtins[index].parameters.length;
    const args = [...stack.slice(first, top), specialization & Specialization.Controlled ? stack[first - 1] : unit];
    const run = (values: readonly Value[]): Value =>
      program.builtin(index, specialization)(runtime, ...values) as Value;
    if (kind === "columns") return finish(machine, count, run(args));
    const isOpaque = (value: Value): boolean =>
      builtins[index].name === "Length" ? value instanceof Boxed : holdsBoxed(value);
    return finish(
      machine,
      count,
      lifted(args, (sides) => (sides.some(isOpaque) ? new Unknown() : run(sides))),
    );
  }

  /** An effect whose operands are plain. */
  private perform(machine: Run, op: Op): boolean {
    const { condition } = this.branches;
    const { stack, top, position, program, runtime } = machine;
    const { code, builtins, rules } = program.bytecode;
    if (op === Op.Borrow || op === Op.BorrowArray) {
      const seen = stack.slice(rules.borrowsLiveQubits ? machine.base : top - Number(op === Op.BorrowArray), top);
      if (seen.some(mayHideQubits) || (op === Op.BorrowArray && stack[top - 1] instanceof Boxed)) {
        return this.giveUp(machine, "which qubits are borrowed");
      }
    }
    if (isAlways(condition)) return false;
    const gate: Gate = code[position + 1];
    const isControlled = (code[position + 2] & Specialization.Controlled) !== 0;
    const axis =
      op === Op.Gate && !(isControlled && (stack[top - 2] as Value[]).length > 0) ? pauliAxis(gate) : undefined;
    if (axis !== undefined) {
      const id = runtime.qubits.idOf(stack[top - 1] as Qubit);
      if (runtime.device.sitesOf(gateName(gate, false, 0), [id]).length > 0) {
        throw inexpressible(`this ${axis} gate has noise, and so the noise depends on a result`);
      }
      this.engine.feedback(axis, id, condition);
    } else if (op !== Op.Gate || gate !== Gate.I) {
      const name =
        op === Op.Gate ? Gate[gate] : op === Op.Builtin ? builtins[code[position + 1]].name : "a change of qubits";
      throw inexpressible(`whether ${name} happens depends on a result, and only an X, Y or Z gate may`);
    }
    return finish(machine, inputCount(program.bytecode, position));
  }

  /** A function has no effect on the circuit, so the innermost one can be left with a result that is Unknown. */
  private giveUp(machine: Run, subject: string): true {
    const { program, position, base, frames, stack } = machine;
    if (!program.isInFunction(position)) {
      throw inexpressible(`${subject} depends on results in another way than by their parity`);
    }
    this.branches.unwind(frames.length);
    stack[base] = new Unknown();
    machine.moveTo(program.returnPosition, base, base + 1);
    return true;
  }
}

/** How many operands each update of an array variable takes. */
const updates: Partial<Record<Op, number>> = {
  [Op.UpdateInPlace]: 2,
  [Op.UpdateSliceInPlace]: 2,
  [Op.PushInPlace]: 1,
  [Op.AppendInPlace]: 1,
};

function finish(machine: Machine, pops: number, ...pushed: Value[]): true {
  const { stack, base, position, program } = machine;
  let top = machine.top - pops;
  for (const value of pushed) stack[top++] = value;
  machine.moveTo(position + widthOf(program.bytecode.code[position]), base, top);
  return true;
}

/** A count of results keeps its parity. */
function unknownResult(op: Op, [a, b]: readonly Value[]): Value {
  const isOdd = oddness(a);
  if (isOdd === undefined) return new Unknown();
  if ((op === Op.ModInt && b === 2) || (op === Op.AndInt && b === 1)) return choice(isOdd, 0, 1);
  const other = op === Op.AddInt || op === Op.XorInt ? oddness(b) : undefined;
  return new Unknown(other && sum(isOdd, other));
}

function equalDeep(a: Value, b: Value, equal: (sides: readonly Value[]) => Value): Value {
  return lifted([a, b], ([left, right]) => {
    if (left instanceof Unknown || right instanceof Unknown) return new Unknown();
    if (!Array.isArray(left) || !Array.isArray(right)) return equal([left, right]);
    if (left.length !== right.length) return false;
    const both = (all: Value, item: Value, i: number): Value =>
      lifted([all, equalDeep(item, right[i], equal)], ([x, y]) => (x === true ? y : y === false ? y : x));
    return left.reduce(both, true);
  });
}

function firstChoice(value: Value): Choice | undefined {
  if (!Array.isArray(value)) return value instanceof Choice ? value : undefined;
  for (const item of value) {
    const found = firstChoice(item);
    if (found !== undefined) return found;
  }
  return undefined;
}

function replaced(value: Value, found: Choice, side: Value): Value {
  return value === found ? side : Array.isArray(value) ? value.map((item) => replaced(item, found, side)) : value;
}

function mayHideQubits(value: Value): boolean {
  if (value instanceof Choice) return typeof value.ifFalse === "object" || typeof value.ifTrue === "object";
  return value instanceof Unknown || (Array.isArray(value) && value.some(mayHideQubits));
}
