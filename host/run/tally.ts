import { shapeText } from "../../vm/bytecode/disassemble";
import type { Shape } from "../../vm/bytecode/program";
import { UsageError } from "../errors";
import { wholeNumber } from "../options";
import type { CountedFailure, Summary } from "../types";

/** Shots by value and by failure message. Tallies add up the same in any order. */
export interface Tally {
  shots: number;
  /** About how much of the heap it holds. */
  bytes: number;
  readonly counts: Map<string, number>;
  readonly failures: Map<string, CountedFailure>;
}

export function emptyTally(): Tally {
  return { shots: 0, bytes: 0, counts: new Map(), failures: new Map() };
}

export function addValue(tally: Tally, key: string, count: number): void {
  const known = tally.counts.get(key);
  if (known === undefined) tally.bytes += 120 + key.length;
  tally.shots += count;
  tally.counts.set(key, (known ?? 0) + count);
}

export function addFailure(tally: Tally, failure: CountedFailure): void {
  const known = tally.failures.get(failure.message);
  const first = known && known.firstShot < failure.firstShot ? known : failure;
  if (!known) tally.bytes += 200 * (1 + failure.stack.length) + failure.message.length;
  tally.shots += failure.count;
  tally.failures.set(failure.message, { ...first, count: failure.count + (known?.count ?? 0) });
}

export function addTally(tally: Tally, other: Tally): void {
  other.counts.forEach((count, key) => addValue(tally, key, count));
  other.failures.forEach((failure) => addFailure(tally, failure));
}

/** Sorts before it sums, so that no digit depends on how the shots were shared out. */
export function summarize(tally: Tally, shape: Shape): Summary {
  const counts = sortedEntries(tally.counts);
  const failures = [...tally.failures.values()].sort((a, b) => a.firstShot - b.firstShot);
  return { counts: Object.fromEntries(counts), failures, ...moments(counts, shape) };
}

export function sortedEntries(weights: ReadonlyMap<string, number>): [string, number][] {
  return [...weights.keys()].sort().map((key) => [key, weights.get(key) ?? 0]);
}

/** Whether an entry's values can be errors: `true`, `One` or an Int other than 0. */
export function canHaveErrors({ kind }: Shape): boolean {
  return kind === "Bool" || kind === "Result" || kind === "Int";
}

/** For a key of `counts`, where the entry can have errors. */
export function isError(key: string): boolean {
  return key !== "false" && key !== "Zero" && key !== "Loss" && key !== "0";
}

/** Undefined stands for no limit. */
export function resolveMaxErrors(maxErrors: number | undefined, shape: Shape): number | undefined {
  if (maxErrors === undefined) return undefined;
  if (canHaveErrors(shape)) return wholeNumber("maxErrors", maxErrors, 1);
  throw new UsageError(
    `Errors can be counted only if the entry returns a Bool, a Result or an Int, and it returns ${shapeText(shape)}.`,
  );
}

const numericKinds: ReadonlySet<string> = new Set(["Int", "Double", "Bool", "Result"]);
const namedNumbers: Readonly<Record<string, number>> = { false: 0, true: 1, Zero: 0, One: 1 };

/** The weighted mean of printed values, if they are all finite numbers, and its standard error if they are shots. */
export function moments(
  entries: readonly (readonly [string, number])[],
  shape: Shape,
): { mean: number; standardError: number } | undefined {
  if (!numericKinds.has(shape.kind)) return undefined;
  const points = entries.filter(([key]) => key !== "Loss").map(([key, w]) => [namedNumbers[key] ?? Number(key), w]);
  const sumOf = (term: (x: number) => number): number => points.reduce((sum, [x, w]) => sum + w * term(x), 0);
  // The squares of very large or very small values do not fit in a double.
  const largest = points.reduce((most, [x]) => Math.max(most, Math.abs(x)), 0);
  const unit = largest > 1e100 || (largest > 0 && largest < 1e-100) ? largest : 1;
  const weight = sumOf(() => 1);
  const mean = points.length === 1 ? points[0][0] / unit : sumOf((x) => x / unit) / weight;
  if (!Number.isFinite(mean)) return undefined;
  const squares = sumOf((x) => (x / unit - mean) ** 2);
  return { mean: unit * mean, standardError: weight > 1 ? unit * Math.sqrt(squares / (weight - 1) / weight) : 0 };
}
