// The lines of a sweep file. Every later release must read versions 1 and 2, which docs/experiments.md describes.
import { isDeepStrictEqual } from "node:util";
import type { Package } from "../../frontend/api";
import { UsageError } from "../errors";
import { isObject } from "../options";
import { digest } from "./digest";
import { kindOf } from "./kinds";
import { isNumber } from "./kinds/kind";
import { firstPoint, whole } from "./shard";
import type { Row, RowOutputOptions, SweepHeader } from "./types";

export const formatName = "ketvm-sweep";
const versions = [1, 2];

/** The lowest version that can hold a sweep once it is finished. ketvm 0.1 would misread what has other options. */
export function versionFor({ options }: Pick<SweepHeader, "options">): 1 | 2 {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.every(([name]) => ["dialect", "precision", "noise", "exact", "cutoff"].includes(name)) ? 1 : 2;
}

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
  const starts = versions.map((version) => `{"format":"${formatName}","version":${version},`);
  return starts.some((start) => start.startsWith(line) || (line.startsWith(start) && !parseObject(line)));
}

export function parseHeader(line: string, path: string): SweepHeader {
  const header = parseObject(line);
  if (header?.format !== formatName) throw new UsageError(`${path} is not a sweep file. It was left as it is.`);
  if (!versions.includes(header.version as number)) {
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

/** Undefined unless the line is a whole row of this sweep. */
export function parseRow(line: string, header: SweepHeader): Row | undefined {
  const { version, points, swept, shard = whole } = header;
  const row = parseObject(line) ?? {};
  const { point, args, failures, mean = 0, standardError = 0 } = row;
  const exists = isNumber(point) && Number.isInteger(point) && point >= 0 && point < points;
  // Growth numbers the points anew, and so leaves a shard with rows that now belong to others.
  const belongs = exists && (version > 1 || point % shard.count === firstPoint(shard));
  const hasArguments = isObject(args) && swept.every((name) => Object.hasOwn(args, name));
  const hasFailures = Array.isArray(failures) && failures.every(isObject);
  const sound = belongs && hasArguments && hasFailures && isNumber(mean) && isNumber(standardError);
  return sound && kindOf(header).isWhole(row) ? (row as unknown as Row) : undefined;
}

type Named = readonly [name: string, header: SweepHeader];

/** Keeps rows from different builds out of one sweep. A file of ketvm 0.1 names no build, and was promised to resume. */
export function checkBuilds([name, one]: Named, [otherName, other]: Named, options: RowOutputOptions): void {
  if (one.build === other.build) return;
  const show = ({ ketvm, build }: SweepHeader): string => `ketvm ${ketvm}${build ? ` (build ${build})` : ""}`;
  const fact = `${name} is from ${show(one)}, and ${otherName} from ${show(other)}. Their rows may differ`;
  if (one.build && other.build && !options.mixBuilds) {
    throw new UsageError(`${fact}, so use one build for a whole sweep, or add --mix-builds.`);
  }
  options.onNotice?.(`${fact} where a wrong result has been corrected.`);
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
  // ketvm 0.1 stored -0.0 as 0.
  const asStored = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null));
  const changed = Object.keys({ ...theirs, ...ours }).filter(
    (name) => !isDeepStrictEqual(asStored(theirs[name]), asStored(ours[name])),
  );
  return [
    ...(found.program === expected.program ? [] : ["another program"]),
    ...changed.map((name) =>
      name === "noiseModel"
        ? `${theirs[name] ? "another" : "no"} noise model`
        : `${name} ${show(theirs[name])} in place of ${show(ours[name])}`,
    ),
    ...(found.pointsHash === expected.pointsHash ? [] : ["other points"]),
  ];
}
