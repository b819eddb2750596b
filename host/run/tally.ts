import type { Shape } from "../../vm/bytecode/program";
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
  const summary = { counts: Object.fromEntries(counts), failures };
  const stats = moments(counts, shape);
  if (!stats) return summary;
  const { weight, mean, squares } = stats;
  return { ...summary, mean, standardError: weight > 1 ? Math.sqrt(squares / (weight - 1) / weight) : 0 };
}

export function sortedEntries(weights: ReadonlyMap<string, number>): [string, number][] {
  return [...weights.keys()].sort().map((key) => [key, weights.get(key) ?? 0]);
}

const numericKinds: ReadonlySet<string> = new Set(["Int", "Double", "Bool", "Result"]);
const namedNumbers: Readonly<Record<string, number>> = { false: 0, true: 1, Zero: 0, One: 1 };

/** The weighted mean and sum of squared deviations of printed values, if they are all finite numbers. */
export function moments(
  entries: readonly (readonly [string, number])[],
  shape: Shape,
): { weight: number; mean: number; squares: number } | undefined {
  if (!numericKinds.has(shape.kind)) return undefined;
  const points = entries.filter(([key]) => key !== "Loss").map(([key, w]) => [namedNumbers[key] ?? Number(key), w]);
  const weight = points.reduce((sum, [, w]) => sum + w, 0);
  const mean = points.length === 1 ? points[0][0] : points.reduce((sum, [x, w]) => sum + x * w, 0) / weight;
  if (!Number.isFinite(mean)) return undefined;
  return { weight, mean, squares: points.reduce((sum, [x, w]) => sum + w * (x - mean) ** 2, 0) };
}
