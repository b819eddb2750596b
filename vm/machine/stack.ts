// The interpreter's work on its stack that takes more than a line.
import { copyArray, reserveGrowth } from "../arrays";
import { gatherControls } from "../callables";
import { limits, stackTooLarge } from "../limits";
import { reserve } from "../meter";
import { type Callable, type Range, tuple, unit, type Value } from "../values";

type Items = readonly Value[];

export function growStack(stack: Value[], length: number): void {
  if (length > limits.stackValues) throw stackTooLarge();
  reserveGrowth(stack, length - stack.length);
  while (stack.length < length) stack.push(0);
}

export function pack(stack: Items, first: number, count: number): Items {
  if (count === 0) return unit;
  if (count === 2) return tuple(stack[first], stack[first + 1]);
  reserve(count);
  return stack.slice(first, first + count);
}

/** Writes items to the stack from `top` on, and gives the new top. */
export function spread(stack: Value[], top: number, items: Items, count: number): number {
  for (let i = 0; i < count; i++) stack[top + i] = items[i];
  return top + count;
}

/** Lays out the captures, controls and parameters of a call, and gives the new top. */
export function spreadCall(
  stack: Value[],
  first: number,
  callable: Callable,
  argument: Value,
  parameters: number,
): number {
  let top = spread(stack, first, callable.captures, callable.captures.length);
  let rest = argument;
  if (callable.controlled > 0) {
    const pair = gatherControls(callable, argument);
    stack[top++] = pair[0];
    rest = pair[1];
  }
  if (parameters !== 1) return spread(stack, top, rest as Items, parameters);
  stack[top] = rest;
  return top + 1;
}

/** The variable's array, copied first unless the variable owns it. */
export function owned(stack: Value[], slot: number, epoch: number): Value[] {
  if (stack[slot + 1] !== epoch) {
    stack[slot] = copyArray(stack[slot] as Items);
    stack[slot + 1] = epoch;
  }
  return stack[slot] as Value[];
}

export function startRange(stack: Value[], slot: number, range: Range): void {
  stack[slot] = range.start;
  stack[slot + 1] = range.step;
  stack[slot + 2] = range.end;
}
