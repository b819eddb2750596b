// Carries out an instruction that meets a column and reaches no runtime: on the stack, on variables, and on the arms.
import { Op } from "../bytecode/opcodes";
import { BitColumn, Column, resolve } from "../columns/column";
import { mapLanes, Parting } from "../columns/map";
import type { Mask } from "../columns/mask";
import { groupLanes, maskOfGroups, partition } from "../columns/groups";
import { widthOf } from "../machine/fuse";
import { type Guard, Interception, meetsBoxed } from "../machine/interception";
import type { Machine } from "../machine/machine";
import { operations } from "../machine/operations";
import { spread } from "../machine/stack";
import { advance, forwardLoop, reversedLoop } from "../ranges";
import { type Callable, type Int, type Range, tuple, type Value } from "../values";
import type { Arms } from "./arms";
import { compute, opened, operate, sidesOf } from "./instructions";

type Items = readonly Value[];

/** The operands and slots that the guard names are resolved, and some still hold a column. */
export function stepOnColumns(machine: Machine, arms: Arms, guard: Guard): Interception {
  const { stack, base, top, position } = machine;
  const { bytecode } = machine.program;
  const { rules, code } = bytecode;
  const op: Op = code[position];
  const operand = code[position + 1];
  const mask = arms.active;
  const slot = base + operand;
  const last = stack[top - 1];

  /** Ends an instruction that pops some operands and pushes others. */
  const finish = (pops: number, ...pushed: Value[]): Interception => {
    machine.moveTo(position + widthOf(op), base, spread(stack, top - pops, pushed, pushed.length));
    return Interception.Done;
  };
  const replaceArray = (pops: number, pure: Op, operands: Items): Interception => {
    stack[slot] = operate(pure, [stack[slot], ...operands], mask, rules);
    stack[slot + 1] = 0;
    return finish(pops);
  };

  switch (op) {
    case Op.JumpIfFalse:
    case Op.JumpIfTrue: {
      const [jumping, staying] = sidesOf(last as BitColumn, op === Op.JumpIfTrue, mask);
      finish(1);
      arms.part(machine, jumping, operand, staying);
      return Interception.Done;
    }
    case Op.Unpack:
      return finish(1, ...(opened(last, mask) as Items));
    case Op.CallValue:
      return prepareCall(machine, arms);

    case Op.UpdateInPlace:
      return replaceArray(2, Op.Update, stack.slice(top - 2, top));
    case Op.UpdateSliceInPlace:
      return replaceArray(2, Op.UpdateSlice, stack.slice(top - 2, top));
    case Op.PushInPlace:
      return replaceArray(1, Op.ConcatArrays, [tuple(last)]);
    case Op.AppendInPlace:
      return replaceArray(1, Op.ConcatArrays, [last]);

    case Op.StartRange:
    case Op.StartReversedRange: {
      const loop = op === Op.StartRange ? forwardLoop : reversedLoop;
      (["start", "step", "end"] as const).forEach((part, i) => {
        stack[slot + i] = mapLanes([last], mask, ([range]) => loop(range as Range)[part]);
      });
      return finish(1);
    }
    case Op.StartArray:
    case Op.StartReversedArray:
      stack[slot + 1] = op === Op.StartArray ? 0 : mapLanes([last], mask, ([array]) => (array as Items).length - 1);
      stack[slot] = last;
      return finish(1);
    case Op.NextInRange:
    case Op.NextInArray:
    case Op.NextInReversedArray:
      return nextItem(machine, arms, op, slot);
    default: {
      const inputs = operations[op]?.inputs ?? guard.operands.length + guard.deepOperands.length;
      const operands = stack.slice(top - inputs, top);
      if (operations[op] !== undefined) return finish(inputs, operate(op, operands, mask, rules));
      return finish(inputs, compute(op, operand, operands, mask, bytecode));
    }
  }
}

/** The shots whose loop is over leave first, and the instruction then runs again for the others. */
function nextItem(machine: Machine, arms: Arms, op: Op, slot: number): Interception {
  const { stack, base, top, position, program } = machine;
  const { rules, code } = program.bytecode;
  const mask = arms.active;
  const state = stack.slice(slot, slot + (op === Op.NextInRange ? 3 : 2));
  const [first, second] = state;
  const isOver = resolve(
    op === Op.NextInRange
      ? mapLanes(state, mask, ([item, step, end]) => ((step as Int) > 0 ? item > end : item < end))
      : op === Op.NextInArray
        ? operate(Op.GreaterEqual, [second, operate(Op.Length, [first], mask, rules)], mask, rules)
        : operate(Op.Less, [second, 0], mask, rules),
    mask,
  );
  if (isOver instanceof BitColumn) {
    const [leaving, staying] = sidesOf(isOver, true, mask);
    arms.part(machine, leaving, code[position + 2], staying);
  } else if (isOver === true) {
    machine.position = code[position + 2];
  } else {
    if (op === Op.NextInRange) {
      stack[slot] = mapLanes([first, second], mask, ([item, step]) => advance(item as Int, step as Int));
      stack[top] = first;
    } else {
      stack[top] = operate(Op.Index, state, mask, rules);
      stack[slot + 1] = operate(Op.AddInt, [second, op === Op.NextInArray ? 1 : -1], mask, rules);
    }
    machine.moveTo(position + widthOf(op), base, top + 1);
  }
  return Interception.Done;
}

/** Opens the tuples that a call spreads. Shots that call other callables than the first does wait at the call. */
function prepareCall(machine: Machine, arms: Arms): Interception {
  const { stack, top, position, program } = machine;
  let callable = resolve(stack[top - 2], arms.active);
  if (callable instanceof Column) {
    const { active } = arms;
    const calling = maskOfGroups(groupLanes([callable], active), active, (group) => group === 0);
    arms.part(machine, active.where(calling.bits, false), position, calling);
    callable = callable.at(calling.first);
  }
  stack[top - 2] = callable;
  const mask = arms.active;
  const { controlled, index } = callable as Callable;
  const open = (argument: Value, levels: number): Value => {
    if (levels === 0 && program.bytecode.callables[index]?.parameters === 1) return argument;
    const items = opened(resolve(argument, mask), mask) as Items;
    if (levels === 0) return items;
    const controls = opened(resolve(items[0], mask), mask);
    if (controls instanceof Column) throw partingBy(controls, mask);
    return tuple(controls, open(items[1], levels - 1));
  };
  stack[top - 1] = open(stack[top - 1], controlled);
  if (meetsBoxed(program.guardAt(position) as Guard, machine)) throw new Error("A call still meets a column.");
  return Interception.Passed;
}

/** Parts the shots of a column that varies, by halves of its distinct entries. */
export function partingBy(column: Column, mask: Mask): Parting {
  return new Parting(column instanceof BitColumn ? partition(column, mask)[1][1] : halfOf(column, mask));
}

function halfOf(column: Column, mask: Mask): Mask {
  const groups = groupLanes([column], mask);
  return maskOfGroups(groups, mask, (group) => 2 * group < groups.firsts.length - 1);
}
