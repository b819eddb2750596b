// The lines of a sweep file. Every later release must read version 1, which docs/experiments.md describes.
import { isDeepStrictEqual } from "node:util";
import type { Package } from "../../frontend/api";
import { UsageError } from "../errors";
import { isObject } from "../options";
import { digest } from "./digest";
import { firstPoint, whole } from "./shard";
import type { AnySweepRow, SweepHeader } from "./types";

export const signature = { format: "ketvm-sweep", version: 1 } as const;

/** Depends on the text alone, so a sweep resumes from another folder, or from a checkout with other line ends. */
export function programHash(root: Package): string {
  const known = new Map<Package, string>();
  const hashOf = (one: Package): string => {
    let hash = known.get(one);
    if (hash === undefined) {
      const texts = one.sources.map(({ text }) => digest([text.replaceAll("\r\n", "\n")]));
      const dependencies = [...(one.dependencies ?? [])].map(([alias, other]) => `${alias}=${hashOf(other)}`);
      hash = digest([...texts.sort(), ...dependencies.sort()]);
      known.set(one, hash);
    }
    return hash;
  };
  return hashOf(root);
}

function parseObject(line: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a file's only line is the start of a header, which a crash cut short. */
export function isTornHeader(line: string): boolean {
  const start = JSON.stringify(signature).slice(0, -1) + ",";
  return start.startsWith(line) || (line.startsWith(start) && !parseObject(line));
}

export function parseHeader(line: string, path: string): SweepHeader {
  const header = parseObject(line);
  if (header?.format !== signature.format) throw new UsageError(`${path} is not a sweep file. It was left as it is.`);
  if (header.version !== signature.version) {
    throw new UsageError(
      `${path} has version ${String(header.version)} of the sweep format, which needs a later ketvm.`,
    );
  }
  const { entry, returns, seed, shots, points, options, args, swept, shard = whole } = header;
  const numbers = [seed, shots, points, ...(isObject(shard) ? [shard.index, Number(shard.count) - 1] : [NaN])];
  const sound = numbers.every((value) => Number.isSafeInteger(value) && (value as number) >= 0);
  const named = Array.isArray(swept) && [entry, returns, ...swept].every((name) => typeof name === "string");
  if (sound && named && isObject(options) && isObject(args)) return header as unknown as SweepHeader;
  throw new UsageError(`${path}, line 1: the header is damaged.`);
}

const isNumber = (value: unknown): value is number => typeof value === "number";

/** Undefined unless the line is a whole row of this sweep. */
export function parseRow(
  line: string,
  { points, options, swept, shard = whole }: SweepHeader,
): AnySweepRow | undefined {
  const row = parseObject(line) ?? {};
  const { point, args, failures, mean = 0, standardError = 0 } = row;
  const [weights, weight] = options.exact ? [row.probabilities, "probability"] : [row.counts, "count"];
  const belongs = isNumber(point) && point >= 0 && point < points && point % shard.count === firstPoint(shard);
  const hasArguments = isObject(args) && swept.every((name) => Object.hasOwn(args, name));
  const hasResults =
    isObject(weights) && Object.values(weights).every(isNumber) && isNumber(mean) && isNumber(standardError);
  const hasFailures =
    Array.isArray(failures) && failures.every((failure) => isObject(failure) && isNumber(failure[weight]));
  return belongs && hasArguments && hasResults && hasFailures ? (row as unknown as AnySweepRow) : undefined;
}

/** How the sweep of a file differs from the expected one, in words; empty if they are one sweep. Shards may differ. */
export function differences(found: SweepHeader, expected: SweepHeader): string[] {
  const settings = ({ entry, seed, shots, args, options }: SweepHeader): Record<string, unknown> => ({
    entry,
    seed,
    shots,
    args,
    ...options,
  });
  const [theirs, ours] = [settings(found), settings(expected)];
  const show = (value: unknown): string => JSON.stringify(value) ?? "none";
  const changed = Object.keys({ ...theirs, ...ours }).filter((name) => !isDeepStrictEqual(theirs[name], ours[name]));
  return [
    ...(found.program === expected.program ? [] : ["another program"]),
    ...changed.map((name) => `${name} ${show(theirs[name])} in place of ${show(ours[name])}`),
    ...(found.pointsHash === expected.pointsHash ? [] : ["other points"]),
  ];
}
