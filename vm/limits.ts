// What a running program may use. Each limit lies below the point where V8 would abort or stall.
import { RunError } from "./errors";

export const limits = {
  callDepth: 2_000_000,
  /** The variables of all calls in progress together. */
  stackValues: 50_000_000,
  arrayLength: 2 ** 26,
  stringLength: 2 ** 27,
  bigIntBits: 2 ** 24,
  /** The share of the JavaScript heap that live values may fill. */
  heapShare: 0.6,
} as const;

function exceeded(code: string, what: string, limit: number, unit: string): RunError {
  return new RunError(code, `${what}: the limit is ${limit.toLocaleString("en-US")} ${unit}`);
}

export function recursionTooDeep(): RunError {
  return exceeded("RecursionTooDeep", "the recursion is too deep", limits.callDepth, "nested calls");
}

export function stackTooLarge(): RunError {
  return exceeded("RecursionTooDeep", "the recursion is too deep", limits.stackValues, "variables in all calls");
}

export function arrayTooLong(length: number | bigint): RunError {
  return exceeded("ArrayTooLong", `an array of ${length} items is too long`, limits.arrayLength, "items");
}

export function stringTooLong(): RunError {
  return exceeded("StringTooLong", "the string is too long", limits.stringLength, "characters");
}

export function bigIntTooLarge(): RunError {
  return exceeded("BigIntTooLarge", "the BigInt is too large", limits.bigIntBits, "bits");
}

export function outOfMemory(heapBytes: number): RunError {
  const megabytes = Math.round((heapBytes * limits.heapShare) / 2 ** 20);
  const unit = "MiB (NODE_OPTIONS=--max-old-space-size=<MiB> raises it)";
  return exceeded("OutOfMemory", "the program's values take too much memory", megabytes, unit);
}
