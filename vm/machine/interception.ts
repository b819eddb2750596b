// Values carry no tags, so an instruction would misread a Boxed value, such as a column with an entry for each shot. A
// machine that may hold one has an interceptor, and runs guarded code: an instruction that would look inside a Boxed
// value goes to the interceptor instead. Moving, packing and capturing a value need no guard, and other machines pay
// for none.
import { type Gate, gateTable, qubitCount } from "../bytecode/gates";
import { Op } from "../bytecode/opcodes";
import { type Bytecode, Specialization } from "../bytecode/program";
import { reserve } from "../meter";
import { Boxed, Callable, type Value } from "../values";
import type { Machine } from "./machine";
import { inputCount } from "./operands";
import { operations } from "./operations";

export enum Interception {
  /** The interceptor has moved the machine on. */
  Done,
  /** The interpreter is to run the machine's next instruction as usual. */
  Passed,
  Suspended,
}

export interface Interceptor {
  /** While it is set, every instruction that reaches the runtime is intercepted. */
  readonly interceptsEffects: boolean;
  /** Every instruction is intercepted while the machine's `frames` have this length; -1 for none. */
  readonly watchedDepth: number;
  /** Works on the machine's stack and position. A RunError that it throws is reported at the instruction. */
  step(machine: Machine): Interception;
}

/** What an instruction looks at. Operands are counted from the top of the stack, from 1. */
export interface Guard {
  readonly operands: readonly number[];
  /** It also looks at the items of these, at any depth. */
  readonly deepOperands: readonly number[];
  readonly slots: readonly number[];
  /** It reaches the runtime. */
  readonly hasEffect: boolean;
  /** `spread` is a call of a value, which looks as far as it spreads its argument. `always` looks at a whole frame. */
  readonly special?: "spread" | "always";
}

const NONE: readonly number[] = [];

function top(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i + 1);
}

function guard(parts: Partial<Guard>): Guard {
  const { operands = NONE, deepOperands = NONE, slots = NONE, hasEffect = false, special } = parts;
  return { operands, deepOperands, slots, hasEffect, special };
}

/** Undefined for an instruction that looks at no value. */
export function guardOf(bytecode: Bytecode, position: number): Guard | undefined {
  const { code } = bytecode;
  const op: Op = code[position];
  const operand = code[position + 1];
  switch (op) {
    case Op.Fail:
    case Op.FillArray:
    case Op.Unpack:
    case Op.Item:
    case Op.JumpIfFalse:
    case Op.JumpIfTrue:
    case Op.StartRange:
    case Op.StartReversedRange:
    case Op.StartArray:
    case Op.StartReversedArray:
      return guard({ operands: top(1) });
    case Op.ConcatStrings:
      return guard({ operands: top(operand) });
    case Op.OpenSlice:
      return guard({ operands: top(4) });
    case Op.Update:
      return guard({ operands: [2, 3] });
    case Op.EqualDeep:
      return guard({ deepOperands: top(2) });
    case Op.Show:
      return guard({ deepOperands: top(1) });
    case Op.UpdateInPlace:
      return guard({ operands: [2], slots: [operand] });
    case Op.UpdateSliceInPlace:
      return guard({ operands: top(2), slots: [operand] });
    case Op.PushInPlace:
      return guard({ slots: [operand] });
    case Op.AppendInPlace:
      return guard({ operands: top(1), slots: [operand] });
    case Op.NextInRange:
      return guard({ slots: [operand, operand + 1, operand + 2] });
    case Op.NextInArray:
    case Op.NextInReversedArray:
      return guard({ slots: [operand, operand + 1] });
    case Op.CallValue:
      return guard({ special: "spread" });
    case Op.Allocate:
    case Op.CountCall:
      return guard({ hasEffect: true });
    case Op.AllocateArray:
      return guard({ operands: top(1), hasEffect: true });
    case Op.Borrow:
    case Op.BorrowArray:
      return guard({ operands: top(op === Op.Borrow ? 0 : 1), hasEffect: true, special: "always" });
    case Op.Release:
    case Op.GiveBack:
    case Op.Builtin:
      return guard({ deepOperands: top(inputCount(bytecode, position)), hasEffect: true });
    case Op.Gate: {
      const own = qubitCount(operand) + Number(gateTable[operand as Gate].takesAngle);
      const deepOperands = code[position + 2] & Specialization.Controlled ? [own + 1] : NONE;
      return guard({ operands: top(own), deepOperands, hasEffect: true });
    }
    default: {
      const operation = operations[op];
      return operation && guard({ operands: top(operation.inputs) });
    }
  }
}

/** Whether the instruction would look inside a Boxed value. */
export function meetsBoxed(
  { operands, deepOperands, slots, special }: Guard,
  { stack, base, top, program }: Pick<Machine, "stack" | "base" | "top" | "program">,
): boolean {
  for (let i = 0; i < operands.length; i++) if (stack[top - operands[i]] instanceof Boxed) return true;
  for (let i = 0; i < deepOperands.length; i++) if (holdsBoxed(stack[top - deepOperands[i]])) return true;
  for (let i = 0; i < slots.length; i++) if (stack[base + slots[i]] instanceof Boxed) return true;
  return special === "spread" ? spreadsBoxed(stack[top - 2], stack[top - 1], program.bytecode) : special === "always";
}

/** Captures do not count: no instruction that takes a callable as data reads them. */
export function holdsBoxed(value: Value): boolean {
  if (!Array.isArray(value)) return value instanceof Boxed;
  reserve(value.length);
  for (let i = 0; i < value.length; i++) if (typeof value[i] === "object" && holdsBoxed(value[i])) return true;
  return false;
}

export function spreadsBoxed(callable: Value, argument: Value, { callables }: Bytecode): boolean {
  if (!(callable instanceof Callable)) return true;
  let rest = argument;
  for (let level = 0; level < callable.controlled; level++) {
    if (!Array.isArray(rest) || rest[0] instanceof Boxed) return true;
    rest = rest[1];
  }
  return rest instanceof Boxed && callables[callable.index]?.parameters !== 1;
}
