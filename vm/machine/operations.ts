// The meaning of each instruction that only computes. The interpreter and translated code both fall back on these,
// so their inline fast paths need only cover the common case.
import { divBig, modBig, powBig, shlBig, shrBig, sized } from "../arithmetic/bigint";
import { modDouble, powDouble } from "../arithmetic/double";
import * as int from "../arithmetic/int";
import { concatArrays, equalDeep, fillArray, itemAt, slice, update, updateSlice } from "../arrays";
import { Op } from "../bytecode/opcodes";
import type { Rules, Shape } from "../bytecode/program";
import { adjointOf, controlledOf } from "../callables";
import { RunError } from "../errors";
import { emptyRange, makeRange } from "../ranges";
import { type Int, invalidCallable, invalidQubit, Result, unit, type Value } from "../values";

export interface Operation {
  /** How many values it pops. It pushes one. */
  readonly inputs: number;
  /** Takes the inputs, then the rules. */
  readonly run: (...args: (Value | Rules)[]) => Value;
}

type Implementation = (...args: never[]) => Value;

const unary: Partial<Record<Op, Implementation>> = {
  [Op.NegInt]: int.negInt,
  [Op.NotInt]: int.notInt,
  [Op.NegBig]: (a: bigint) => sized(-a),
  [Op.NotBig]: (a: bigint) => sized(~a),
  [Op.NegDouble]: (a: number) => -a,
  [Op.Not]: (a: boolean) => !a,
  [Op.Length]: (a: readonly Value[]) => a.length,
  [Op.Adjoint]: adjointOf,
  [Op.Controlled]: controlledOf,
};

const binary: Partial<Record<Op, Implementation>> = {
  [Op.AddInt]: int.addInt,
  [Op.SubInt]: int.subInt,
  [Op.MulInt]: int.mulInt,
  [Op.DivInt]: int.divInt,
  [Op.ModInt]: int.modInt,
  [Op.PowInt]: int.powInt,
  [Op.AndInt]: int.andInt,
  [Op.OrInt]: int.orInt,
  [Op.XorInt]: int.xorInt,
  [Op.ShlInt]: int.shlInt,
  [Op.ShrInt]: int.shrInt,
  [Op.AddBig]: (a: bigint, b: bigint) => sized(a + b),
  [Op.SubBig]: (a: bigint, b: bigint) => sized(a - b),
  [Op.MulBig]: (a: bigint, b: bigint) => sized(a * b),
  [Op.DivBig]: divBig,
  [Op.ModBig]: modBig,
  [Op.PowBig]: powBig,
  [Op.AndBig]: (a: bigint, b: bigint) => sized(a & b),
  [Op.OrBig]: (a: bigint, b: bigint) => sized(a | b),
  [Op.XorBig]: (a: bigint, b: bigint) => sized(a ^ b),
  [Op.ShlBig]: shlBig,
  [Op.ShrBig]: shrBig,
  [Op.AddDouble]: (a: number, b: number) => a + b,
  [Op.SubDouble]: (a: number, b: number) => a - b,
  [Op.MulDouble]: (a: number, b: number) => a * b,
  [Op.DivDouble]: (a: number, b: number) => a / b,
  [Op.ModDouble]: modDouble,
  [Op.PowDouble]: powDouble,
  [Op.Less]: (a: Int, b: Int) => a < b,
  [Op.LessEqual]: (a: Int, b: Int) => a <= b,
  [Op.Greater]: (a: Int, b: Int) => a > b,
  [Op.GreaterEqual]: (a: Int, b: Int) => a >= b,
  [Op.Equal]: (a: Value, b: Value) => a === b,
  [Op.NotEqual]: (a: Value, b: Value) => a !== b,
  [Op.EqualResult]: equalResult,
  [Op.EqualDeep]: equalDeep,
  [Op.FillArray]: fillArray,
  [Op.ConcatArrays]: concatArrays,
  [Op.Index]: itemAt,
  [Op.Slice]: slice,
};

const ternary: Partial<Record<Op, Implementation>> = {
  [Op.MakeRange]: makeRange,
  [Op.Update]: update,
  [Op.UpdateSlice]: updateSlice,
};

/** By opcode. */
export const operations: readonly (Operation | undefined)[] = tabulate();

function tabulate(): Operation[] {
  const table: Operation[] = [];
  [unary, binary, ternary].forEach((group, index) => {
    for (const [op, run] of Object.entries(group))
      table[Number(op)] = { inputs: index + 1, run: run as Operation["run"] };
  });
  return table;
}

function equalResult(a: Result, b: Result): boolean {
  if (a === Result.Loss || b === Result.Loss) {
    throw new RunError("ResultLoss", "cannot compare the result of measuring a lost qubit; test it with IsLossResult");
  }
  return a === b;
}

export function userFailure(message: string): RunError {
  return new RunError("Fail", message);
}

export function defaultValue(shape: Shape): Value {
  switch (shape.kind) {
    case "Int":
    case "Double":
    case "Result":
    case "Pauli":
      return 0;
    case "BigInt":
      return 0n;
    case "Bool":
      return false;
    case "String":
      return "";
    case "Qubit":
      return invalidQubit;
    case "Range":
      return emptyRange;
    case "callable":
      return invalidCallable;
    case "array":
    case "unknown":
      return unit;
    case "tuple":
      return shape.items.map(defaultValue);
    case "udt":
      return defaultValue(shape.base);
  }
}
