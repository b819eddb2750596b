// The instructions that only compute, where an operand is a column. Each gives its result for the lanes of a mask.
import { copyArray, itemAt, openSlice, setItem } from "../arrays";
import { Op } from "../bytecode/opcodes";
import type { Bytecode, Rules } from "../bytecode/program";
import { computeNumbers } from "../columns/arithmetic";
import { BitColumn, Column, NumberColumn, resolve } from "../columns/column";
import { partition } from "../columns/groups";
import { mapLanes, Parting } from "../columns/map";
import type { Mask } from "../columns/mask";
import { asArray, merge } from "../columns/merge";
import { formatValue } from "../format";
import { type Operation, operations, userFailure } from "../machine/operations";
import { concatStrings } from "../strings";
import { Callable, type Int, type Value } from "../values";

type Items = readonly Value[];

/** One of the `operations`. */
export function operate(op: Op, operands: Items, mask: Mask, rules: Rules): Value {
  const { run } = operations[op] as Operation;
  const inputs = operands.map((operand) => resolve(operand, mask));
  if (op === Op.ConcatArrays || op === Op.Update || op === Op.UpdateSlice) {
    inputs[0] = opened(inputs[0], mask);
    if (op !== Op.Update) inputs[inputs.length - 1] = opened(inputs[inputs.length - 1], mask);
  }
  const [a, b, c] = inputs;
  const looked = op === Op.Update ? [a, b] : op === Op.FillArray ? [b] : inputs;
  if (op !== Op.EqualDeep && !looked.some((input) => input instanceof Column)) return run(...inputs, rules);
  const quick = Array.isArray(a) ? operateOnArray(op, a, b, c, mask, rules) : computeNumbers(op, a, b, mask);
  return quick ?? mapLanes(inputs, mask, (values) => run(...values, rules));
}

/** Arrays that are alike in length stay apart from their items, so that adding to them copies nothing by lane. */
export function opened(array: Value, mask: Mask): Value {
  return array instanceof Column ? asArray(array, mask) : array;
}

function operateOnArray(op: Op, array: Items, b: Value, c: Value, mask: Mask, rules: Rules): Value | undefined {
  if (op === Op.EqualDeep) return Array.isArray(b) ? equalItems(array, b, mask, rules) : undefined;
  if (op === Op.Index) return gather(array, b as Column, mask, rules);
  return op === Op.Update ? scatter(array, b as Column, c, mask) : undefined;
}

function equalItems(a: Items, b: Items, mask: Mask, rules: Rules): Value {
  let equal: Value = a.length === b.length;
  for (let i = 0; i < a.length && equal !== false; i++) {
    const same = operate(Op.EqualDeep, [a[i], b[i]], mask, rules);
    equal = mapLanes([equal, same], mask, ([x, y]) => x === true && y === true);
  }
  return equal;
}

/** Fails, or parts the shots, where an index is out of range. */
function checkIndex(index: Column, mask: Mask, check: (index: Int) => void): void {
  mapLanes([index], mask, ([value]) => (check(value as Int), 0));
}

function gather(array: Items, index: Column, mask: Mask, rules: Rules): Value | undefined {
  if (index instanceof NumberColumn && isPlain(array)) {
    return mapLanes([index], mask, ([value]) => itemAt(array, value as Int, rules));
  }
  checkIndex(index, mask, (value) => itemAt(array, value, rules));
  let result: Value | undefined;
  let covered: Mask | undefined;
  for (const [value, lanes] of partition(index, mask)) {
    const item = itemAt(array, value as Int, rules);
    const both = covered?.union(lanes) ?? lanes;
    result = covered === undefined ? item : merge(item, result as Value, { left: lanes, right: covered, both });
    if (result === undefined) throw new Parting(lanes);
    covered = both;
  }
  return unowned(result as Value);
}

/** A table may own the row that it changed last. Merging rows that are equal gives one of them, which must not be that. */
function unowned(row: Value): Value {
  return Array.isArray(row) ? copyArray(row) : row;
}

/** It surely holds no column. */
function isPlain(value: Value): boolean {
  if (Array.isArray(value)) return value.every(isPlain);
  return value instanceof Callable ? value.captures.length === 0 : !(value instanceof Column);
}

function scatter(array: Items, index: Column, item: Value, mask: Mask): Value {
  const [updated, own] = [copyArray(array), unowned(item)];
  checkIndex(index, mask, (value) => setItem(updated, value, array[Number(value)]));
  for (const [value, lanes] of partition(index, mask)) {
    const sides = { left: lanes, right: mask.where(lanes.bits, false), both: mask };
    const merged = merge(own, array[value as number], sides);
    if (merged === undefined) throw new Parting(lanes);
    updated[value as number] = merged;
  }
  return updated;
}

/** An instruction that is none of the `operations`, and that turns its operands into one value. */
export function compute(op: Op, operand: number, operands: Items, mask: Mask, bytecode: Bytecode): Value {
  const { rules, shapes, callables } = bytecode;
  return mapLanes(operands, mask, (values) => {
    const [first] = values;
    switch (op) {
      case Op.Item:
        return (first as Items)[operand];
      case Op.Show:
        return formatValue(first, shapes[operand], rules.dotnetPrinting, callables);
      case Op.ConcatStrings:
        return (values as string[]).reduce(concatStrings, "");
      case Op.OpenSlice:
        return openSlice(first as Items, values[1] as Int, values[2] as Int, values[3] as Int, operand, rules);
      default:
        throw userFailure(first as string);
    }
  });
}

/** The lanes in which a Bool has this value, and the others. */
export function sidesOf(condition: BitColumn, value: boolean, mask: Mask): readonly [Mask, Mask] {
  const bit = condition.one === value;
  return [mask.where(condition.bits, bit), mask.where(condition.bits, !bit)];
}
