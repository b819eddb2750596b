// Carries the rows of a sweep over to one that has more shots, more errors or more points.
//
// A point's seed follows from its arguments and not from its number, so a row holds in any sweep that has its point. It
// gets the point's new number, and is marked as unfinished if the point now ends later.
import { jsonText } from "../render/json";
import { differences } from "./format";
import { kindOf } from "./kinds";
import type { PointSet } from "./points";
import type { SweepReader } from "./reader";
import { Standing, standingOf } from "./store";
import type { Row, SweepHeader } from "./types";

/** What else than growth parts two sweeps, in the words of `differences`. */
export function obstaclesToGrowth(found: SweepHeader, expected: SweepHeader): string[] {
  const { args, pointsHash, options } = expected;
  const shots = Math.max(found.shots, expected.shots);
  const grown = { ...found, args, pointsHash, shots, options: { ...found.options, maxErrors: options.maxErrors } };
  return differences(grown, expected);
}

/** A file's rows as those of the grown sweep, in its order. `refuse` hears of one that has no place there. */
export function* extendedRows(
  file: SweepReader,
  [before, after]: readonly [SweepHeader, SweepHeader],
  points: PointSet,
  refuse: (reason: string) => never,
): Generator<Row> {
  const kind = kindOf(after);
  const same = before.pointsHash === after.pointsHash && jsonText(before.args) === jsonText(after.args);
  const locate = same ? undefined : points.locator();
  const moves = new Map<number, number>();
  for (const old of file.points()) {
    const row = locate && file.take(old);
    const fits = (point: number): boolean =>
      !moves.has(point) && (!row || !("seed" in row) || row.seed === points.at(point, after.seed).seed);
    const point = row ? locate(row.args).find(fits) : old;
    if (point === undefined) refuse(`a row for ${jsonText(row?.args)}, which is not among the new points`);
    moves.set(point, old);
  }
  for (const [point, old] of [...moves].sort(([a], [b]) => a - b)) {
    const row = { ...file.take(old), point };
    const extended = standingOf(row) === Standing.OutOfMemory ? row : (kind.extend?.(row, before, after) ?? row);
    yield typeof extended === "string" ? refuse(`a row for ${jsonText(row.args)} ${extended}`) : extended;
  }
}
