import { UsageError } from "../errors";
import { invalid, rejectUnknownOptions } from "../options";
import { differences } from "./format";
import { rowOutputOptionNames, withOutput } from "./output";
import { openSweepFile, SweepReader } from "./reader";
import { firstPoint, shardSize, whole } from "./shard";
import type { RowStore } from "./store";
import type { AnySweepRow, MergeOptions, SweepHeader } from "./types";

interface Shards {
  /** That of the sweep as a whole. */
  readonly header: SweepHeader;
  readonly count: number;
  /** By the shard's first point. A shard that was run twice has two files. */
  readonly files: ReadonlyMap<number, readonly SweepReader[]>;
}

const mostNamed = 50;

/** Gives the rows of a sweep from the files of its shards, or from one whole file, in the order of the points. */
export async function* merge(paths: readonly string[], options: MergeOptions = {}): AsyncGenerator<AnySweepRow> {
  rejectUnknownOptions(options, ["partial", ...rowOutputOptionNames]);
  if (!Array.isArray(paths) || paths.length === 0) invalid("The files to merge", "a list of paths", paths);
  const readers: SweepReader[] = [];
  try {
    for (const path of paths) readers.push(new SweepReader(path, openSweepFile(path, "r")));
    for (const reader of readers) reader.scan();
    const shards = groupByShard(readers);
    if (!options.partial) requireComplete(shards);
    yield* withOutput(
      () => shards.header,
      options,
      (store) => rowsOf(shards, store),
    );
  } finally {
    for (const reader of readers) reader.close();
  }
}

function groupByShard(readers: readonly SweepReader[]): Shards {
  // A job that died before its header was whole leaves a file that says nothing. Its shard counts as missing.
  const first = readers.find((reader) => reader.header);
  if (!first?.header) throw new UsageError(`${readers[0].path} is empty, so it is not a sweep file.`);
  const { shard: { count } = whole, ...header } = first.header;
  const files = new Map<number, SweepReader[]>();
  for (const reader of readers) {
    if (!reader.header) continue;
    const { shard = whole } = reader.header;
    const reasons = differences(reader.header, header);
    if (shard.count !== count) reasons.push(`${shard.count} shards in place of ${count}`);
    if (reasons.length > 0) {
      throw new UsageError(
        `${reader.path} is not of the same sweep as ${first.path}: it has ${reasons.join(", and ")}.`,
      );
    }
    files.set(firstPoint(shard), [...(files.get(firstPoint(shard)) ?? []), reader]);
  }
  return { header, count, files };
}

function requireComplete({ header, count, files }: Shards): void {
  const missing: string[] = [];
  const unfinished: string[] = [];
  // A shard past the last point has no rows, so nothing is lost without it.
  for (let index = 0; index < Math.min(count, header.points); index++) {
    const size = shardSize({ index, count }, header.points);
    const [fullest] = (files.get(index) ?? []).toSorted((a, b) => b.size - a.size);
    if (!fullest) {
      missing.push(index === 0 ? `0/${count} (or ${count}/${count})` : `${index}/${count}`);
    } else if (fullest.size < size) {
      const shard = count === 1 ? "" : `, shard ${fullest.header?.shard?.index}/${count},`;
      unfinished.push(`${fullest.path}${shard} is missing ${size - fullest.size} of its ${size} rows`);
    }
  }
  if (missing.length + unfinished.length === 0) return;
  const some = (items: string[]): string[] =>
    items.length > mostNamed ? [...items.slice(0, mostNamed), `and ${items.length - mostNamed} more`] : items;
  const problems = some(unfinished);
  if (missing.length > 0)
    problems.unshift(`Missing ${missing.length === 1 ? "shard" : "shards"}: ${some(missing).join(", ")}`);
  throw new UsageError(`${problems.join(".\n")}.\nFinish the sweep, or add --partial for the rows that there are.`);
}

function* rowsOf({ header, count, files }: Shards, store: RowStore): Generator<AnySweepRow> {
  // An unfinished sweep of a huge grid ends long before its last point.
  let left = [...files.values()].flat().reduce((sum, reader) => sum + reader.size, 0);
  for (let point = 0; point < header.points && left > 0; point++) {
    const holders = files.get(point % count)?.filter((reader) => reader.has(point)) ?? [];
    left -= holders.length;
    if (holders.length > 0 && !store.has(point)) store.add(holders[0].take(point));
    if (store.has(point)) yield store.take(point);
  }
}
