import { isInt32, maxInt, minInt, toInt } from "./arithmetic/int";
import type { Rules } from "./bytecode/program";
import { RunError } from "./errors";
import { type Int, Range } from "./values";

export const emptyRange = new Range(1, 1, 0);

export function zeroStep(): RunError {
  return new RunError("RangeStepZero", "a range cannot have a step of zero");
}

export function makeRange(start: Int, step: Int, end: Int, rules: Rules): Range {
  if (step === 0 && rules.strictRanges) throw zeroStep();
  return new Range(start, step, end);
}

/** How many items it has; not exact past 2^53. */
export function rangeLength({ start, step, end }: Range): number {
  if (step === 0 || (step > 0 ? start > end : start < end)) return 0;
  if (typeof start === "number" && typeof step === "number" && typeof end === "number") {
    if (Number.isSafeInteger(end - start)) return Math.trunc((end - start) / step) + 1;
  }
  return Number((BigInt(end) - BigInt(start)) / BigInt(step)) + 1;
}

// A loop holds its next item, its step and its end. The first two may leave 64 bits, so that no loop wraps around. The
// step is a number only if both ends are. Plain addition then advances the loop: a sum that rounds is past the end.

export function forwardLoop(range: Range): Range {
  const { start, step, end } = range;
  if (step === 0) return emptyRange;
  return typeof start === "number" && typeof end === "number" ? range : new Range(start, BigInt(step), end);
}

export function reversedLoop(range: Range): Range {
  const { start, step, end } = range;
  if (step === 1) return forwardLoop(new Range(end, -1, start));
  const length = rangeLength(range);
  if (length === 0) return emptyRange;
  const last =
    isInt32(start) && isInt32(step) && isInt32(end)
      ? start + (length - 1) * step
      : toInt(BigInt(end) - ((BigInt(end) - BigInt(start)) % BigInt(step)));
  return forwardLoop(new Range(last, -step, start));
}

export function advance(item: Int, step: Int): Int {
  if (typeof step === "number") return (item as number) + step;
  const next = BigInt(item) + step;
  return next < minInt || next > maxInt ? next : toInt(next);
}
