// Joins sweep files. The rows that it gives never depend on the order of the files.
import { UsageError } from "../errors";
import { invalid, isObject, rejectUnknownOptions } from "../options";
import { jsonText } from "../render/json";
import { checkBuilds, differences, versionFor } from "./format";
import { kindOf } from "./kinds";
import { rowOutputOptionNames, withOutput } from "./output";
import { openSweepFile, SweepReader } from "./reader";
import { firstPoint, shardSize, whole } from "./shard";
import { type RowStore, Standing, standingOf } from "./store";
import type { MergeOptions, Row, SweepHeader } from "./types";

interface Shards {
  /** That of the sweep as a whole. */
  readonly header: SweepHeader;
  readonly count: number;
  /** By the shard's first point. A shard that was run twice has two files. */
  readonly files: ReadonlyMap<number, readonly SweepReader[]>;
}

type Copy = readonly [path: string, row: Row];

const mostNamed = 50;

/** Gives the rows of a sweep from the files of its shards, or from one whole file, in the order of the points. */
export async function* merge(paths: readonly string[], options: MergeOptions = {}): AsyncGenerator<Row> {
  rejectUnknownOptions(options, ["partial", ...rowOutputOptionNames]);
  if (!Array.isArray(paths) || paths.length === 0) invalid("The files to merge", "a list of paths", paths);
  const readers: SweepReader[] = [];
  try {
    for (const path of paths) readers.push(new SweepReader(path, openSweepFile(path, "r")));
    for (const reader of readers) reader.scan();
    const shards = groupByShard(readers, options);
    const { rows, unfinished } = survey(shards);
    if (!options.partial) requireComplete(shards, rows);
    const header = { ...shards.header, version: unfinished > 0 ? 2 : versionFor(shards.header) } as const;
    yield* withOutput({ headerFor: () => header }, options, (store) => rowsOf(shards, store, options.out));
  } finally {
    for (const reader of readers) reader.close();
  }
}

function groupByShard(readers: readonly SweepReader[], options: MergeOptions): Shards {
  // A job that died before its header was whole leaves a file that says nothing. Its shard counts as missing.
  const first = readers.find((reader) => reader.header?.build) ?? readers.find((reader) => reader.header);
  if (!first?.header) throw new UsageError(`${readers[0].path} is empty, so it is not a sweep file.`);
  const { shard: { count } = whole, ...header } = first.header;
  const files = new Map<number, SweepReader[]>();
  const builds = new Set<string | undefined>();
  for (const reader of readers) {
    if (!reader.header) continue;
    const { shard = whole, build } = reader.header;
    const reasons = differences(reader.header, header);
    if (shard.count !== count) reasons.push(`${shard.count} shards in place of ${count}`);
    if (reasons.length > 0) {
      throw new UsageError(
        `${reader.path} is not of the same sweep as ${first.path}: it has ${reasons.join(", and ")}.`,
      );
    }
    if (!builds.has(build)) checkBuilds([reader.path, reader.header], [first.path, header], options);
    builds.add(build);
    files.set(firstPoint(shard), [...(files.get(firstPoint(shard)) ?? []), reader]);
  }
  return { header, count, files };
}

/** Each point that has a row, in order, with the files whose row for it stands highest. */
function* holdersOf({ header, count, files }: Shards): Generator<[number, SweepReader[], Standing]> {
  const readers = [...files.values()].flat();
  const guests = new Map<number, SweepReader[]>();
  for (const reader of readers) {
    for (const point of reader.guests.keys()) guests.set(point, [...(guests.get(point) ?? []), reader]);
  }
  // An unfinished sweep of a huge grid ends long before its last point.
  let left = readers.reduce((sum, reader) => sum + reader.held, 0);
  for (let point = 0; point < header.points && left > 0; point++) {
    const candidates = [...(files.get(point % count) ?? []), ...(guests.get(point) ?? [])];
    const holders = candidates.filter((reader) => reader.standing(point) !== Standing.Missing);
    if (holders.length === 0) continue;
    left -= holders.length;
    const best = Math.max(...holders.map((reader) => reader.standing(point)));
    yield [point, holders.filter((reader) => reader.standing(point) === best), best];
  }
}

/** Counts the rows that each shard has, apart from unfinished ones, and refuses final rows that disagree. */
function survey(shards: Shards): { rows: Map<number, number>; unfinished: number } {
  const rows = new Map<number, number>();
  const conflicts: string[] = [];
  let unfinished = 0;
  for (const [point, holders, standing] of holdersOf(shards)) {
    if (standing === Standing.Unfinished) unfinished++;
    else rows.set(point % shards.count, (rows.get(point % shards.count) ?? 0) + 1);
    const doubled = holders.length > 1 || holders[0].repeats.has(point);
    if (standing === Standing.Final && doubled) conflicts.push(...conflictIn(copiesOf(point, holders), shards.header));
  }
  if (conflicts.length > 0) throw conflictError(conflicts);
  return { rows, unfinished };
}

function copiesOf(point: number, holders: readonly SweepReader[]): Copy[] {
  return holders.flatMap((reader) => reader.copies(point).map((row): Copy => [reader.path, row]));
}

function conflictIn([[path, row], ...others]: readonly Copy[], header: SweepHeader): string[] {
  // Counts are exact, while the last digits of a probability or an energy depend on the back end.
  const tolerance = "counts" in row ? 0 : header.options.precision === "single" ? 1e-4 : 1e-9;
  const rival = others.find(([, other]) => !agree(row, other, tolerance));
  if (!rival) return [];
  const where = rival[0] === path ? `twice in ${path}` : `in ${[path, rival[0]].sort().join(" and ")}`;
  return [`Point ${row.point}, ${jsonText(row.args)}, has rows that disagree, ${where}`];
}

function agree(a: unknown, b: unknown, tolerance: number): boolean {
  if (typeof a === "number" && typeof b === "number") {
    return Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b), 1e-4);
  }
  const [left, right] = [a, b].map((value) => (Array.isArray(value) ? { ...value } : value));
  if (!isObject(left) || !isObject(right)) return a === b;
  return Object.keys({ ...left, ...right }).every((name) => agree(left[name], right[name], tolerance));
}

function conflictError(conflicts: readonly string[]): UsageError {
  return new UsageError(`${some(conflicts).join(".\n")}.\nDelete the wrong rows, or leave out the file that has them.`);
}

function some(items: readonly string[]): string[] {
  return [...items.slice(0, mostNamed), ...(items.length > mostNamed ? [`and ${items.length - mostNamed} more`] : [])];
}

function requireComplete({ header, count, files }: Shards, rows: ReadonlyMap<number, number>): void {
  const missing: string[] = [];
  const unfinished: string[] = [];
  // A shard past the last point has no rows, so nothing is lost without it.
  for (let index = 0; index < Math.min(count, header.points); index++) {
    const size = shardSize({ index, count }, header.points);
    const lacking = size - (rows.get(index) ?? 0);
    const own = files.get(index);
    if (lacking === 0) continue;
    if (!own) {
      missing.push(index === 0 ? `0/${count} (or ${count}/${count})` : `${index}/${count}`);
    } else {
      const shard = count === 1 ? "" : `, shard ${own[0].header?.shard?.index}/${count},`;
      unfinished.push(
        `${own.map(({ path }) => path).join(" with ")}${shard} is missing ${lacking} of its ${size} rows`,
      );
    }
  }
  if (missing.length + unfinished.length === 0) return;
  const problems = some(unfinished);
  if (missing.length > 0)
    problems.unshift(`Missing ${missing.length === 1 ? "shard" : "shards"}: ${some(missing).join(", ")}`);
  throw new UsageError(`${problems.join(".\n")}.\nFinish the sweep, or add --partial for the rows that there are.`);
}

function* rowsOf(shards: Shards, store: RowStore, out = ""): Generator<Row> {
  const kind = kindOf(shards.header);
  const worth = (row: Row): number =>
    standingOf(row) === Standing.OutOfMemory ? Number(row.mean !== undefined) : (kind.estimate(row).shots ?? 0);
  for (const [point, holders, standing] of holdersOf(shards)) {
    const copies = copiesOf(point, holders);
    const [[, row]] = copies.sort(([, a], [, b]) => worth(b) - worth(a) || (jsonText(a) < jsonText(b) ? -1 : 1));
    if (store.standing(point) === Standing.Final) {
      const kept = store.take(point);
      const conflicts = standing === Standing.Final ? conflictIn([[out, kept], copies[0]], shards.header) : [];
      if (conflicts.length > 0) throw conflictError(conflicts);
      yield kept;
    } else {
      store.add(row);
      yield store.standing(point) === Standing.Final ? store.take(point) : row;
    }
  }
}
