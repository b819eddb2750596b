// The values of `--grid`: lists, logarithmic ranges, and inclusive ranges that are computed in decimal so that they never
// drift.
import type { Shape } from "../../vm/bytecode/program";
import { UsageError } from "../errors";
import { invalid } from "../options";
import { parseLiteral } from "../values/literal";
import { type Axis, canonical, type Notice, tableAxis } from "./axis";
import { digest } from "./digest";

/** Its values are (start + i·step) / 10^places. */
interface DecimalRange {
  readonly start: bigint;
  readonly step: bigint;
  readonly places: number;
  readonly size: number;
}

/** A range on its own takes no memory, but one inside a list is written out. */
const longestListedRange = 1_000_000;

export function gridAxis(name: string, shape: Shape, values: unknown, notice?: Notice): Axis {
  const what = `The grid for ${name}`;
  const items = itemsOf(values, shape, what).flatMap((item) =>
    isRange(item, shape, /^\s*log\s*:/i) ? logarithmicRange(item, shape, what, notice) : [item],
  );
  if (items.length === 0) throw new UsageError(`${what} has no values.`);
  const read = (input: unknown): ReturnType<Axis["at"]> => ({
    [name]: canonical(input, shape, `Each value of ${name}`),
  });
  const ranges = items.map((item) =>
    isRange(item, shape, /\.\./) ? parseRange(item, shape, what, notice) : undefined,
  );

  const [range] = ranges;
  if (range && items.length === 1) {
    const at: Axis["at"] = (index) => read(valueAt(range, index));
    // Both ends are checked now, and not hours into the sweep.
    const outline = [0, Math.min(1, range.size - 1), range.size - 1].map((index) => JSON.stringify(at(index)));
    const fingerprint = digest([String(range.size), ...outline]);
    return { names: [name], size: range.size, fingerprint, at, repeatsBefore: () => 0 };
  }

  const inputs = items.flatMap((item, position) => {
    const range = ranges[position];
    if (!range) return [item];
    if (range.size > longestListedRange)
      throw new UsageError(`${what} has a range too long for a list. Give it alone.`);
    return Array.from({ length: range.size }, (_, index) => valueAt(range, index));
  });
  return tableAxis([name], inputs.map(read));
}

function itemsOf(values: unknown, shape: Shape, what: string): unknown[] {
  if (typeof values === "object" && values !== null && Symbol.iterator in values) {
    return Array.from(values as Iterable<unknown>);
  }
  if (typeof values !== "string") return invalid(what, "a list, or text such as 4,8,12 or 0.0..0.1..3.0", values);
  if (values.trim() === "") return [];
  const items = splitList(values, what);
  if (shape.kind === "String") return items.map((item) => (item.startsWith('"') ? (parseLiteral(item) ?? item) : item));
  const bracketed = items.length === 1 && /^\[.*\]$/s.test(items[0]) && !["array", "tuple", "udt"].includes(shape.kind);
  return bracketed ? itemsOf(items[0].slice(1, -1), shape, what) : items;
}

/** Cuts at the commas that are outside brackets and quotes. */
function splitList(text: string, what: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth = Math.max(0, depth - 1);
    if (token === "," && depth === 0) items.push("");
    else items[items.length - 1] += token;
  }
  if (depth > 0 && items[items.length - 1].includes(",")) {
    throw new UsageError(`${what} has a bracket that is never closed. Text with such a bracket needs double quotes.`);
  }
  return items.map((item) => item.trim());
}

function baseKind(shape: Shape): Shape["kind"] {
  return shape.kind === "udt" ? baseKind(shape.base) : shape.kind;
}

function isRange(item: unknown, shape: Shape, mark: RegExp): item is string {
  return ["Int", "BigInt", "Double"].includes(baseKind(shape)) && typeof item === "string" && mark.test(item);
}

function parseRange(text: string, shape: Shape, what: string, notice?: Notice): DecimalRange {
  const parts = text.split("..").map(parseDecimal);
  if (parts.length > 3 || text.includes("...") || !parts.every((part) => part !== undefined)) {
    return invalid(what, "a list, START..END, START..STEP..END or log:START..END:COUNT", text);
  }
  const places = Math.max(0, ...parts.map((part) => part.places));
  if (places > 0 && baseKind(shape) !== "Double") invalid(what, "a range of whole numbers", text);
  const scaled = parts.map((part) => part.digits * 10n ** BigInt(places - part.places));
  const [start, step, end] = scaled.length === 3 ? scaled : [scaled[0], 10n ** BigInt(places), scaled[1]];
  if (step === 0n) throw new UsageError(`${what} has a step of zero: ${text}.`);
  if ((end - start) * step < 0n) {
    throw new UsageError(
      `${what} is empty: ${text} steps away from its end. The step goes in the middle: START..STEP..END.`,
    );
  }
  const size = checkedSize(Number((end - start) / step + 1n));
  const gives = `${what} has ${size === 1 ? "only one value" : `${size} values`}`;
  if (parts.length === 2 && places > 0 && start !== end) {
    notice?.(`${gives}, since ${text} steps by 1. It needs a step for more: START..STEP..END.`);
  } else if (size === 1 && start !== end) {
    notice?.(`${gives}, since the step of ${text} passes its end. The step goes in the middle: START..STEP..END.`);
  }
  return { start, step, places, size };
}

/** Values are rounded, so that a decade is exact, and a finer grid between the same ends holds those of a coarser one. */
function logarithmicRange(text: string, shape: Shape, what: string, notice?: Notice): unknown[] {
  const parts = /^\s*log\s*:([^:]+?)\.\.([^:]+):\s*(\d+)\s*$/i.exec(text.replaceAll("_", "")) ?? [];
  const [start, end, count] = parts.slice(1).map(Number);
  if (!Number.isFinite(start) || !Number.isFinite(end) || text.includes("...")) {
    invalid(what, "log:START..END:COUNT, such as log:1e-4..1e-2:9", text);
  }
  if (!(start > 0 && end > 0)) throw new UsageError(`${what} is logarithmic, so its ends must be above zero: ${text}.`);
  if (count < (start === end ? 1 : 2) || count > longestListedRange) {
    throw new UsageError(`${what} must have from 2 to ${longestListedRange} values: ${text}.`);
  }
  const [low, high] = [Math.log10(start), Math.log10(end)];
  const values = Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i === 0 ? start : end;
    return Number((10 ** (low + (high - low) * (i / (count - 1)))).toPrecision(13));
  });
  if (baseKind(shape) === "Double") return values;
  const whole = [...new Set(values.map((value) => String(BigInt(Math.round(value)))))];
  if (whole.length < count) notice?.(`${what} has ${whole.length} values, not ${count}, once they are whole numbers.`);
  return whole;
}

export function checkedSize(size: number): number {
  if (size > Number.MAX_SAFE_INTEGER) throw new UsageError("The grid has more than 2^53 points.");
  return size;
}

/** The number is digits / 10^places. */
export function parseDecimal(text: string): { digits: bigint; places: number } | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?l?$/i.exec(text.trim().replaceAll("_", ""));
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  return { digits: BigInt(sign + whole + fraction), places: fraction.length - Number(exponent) };
}

function valueAt({ start, step, places }: DecimalRange, index: number): string {
  const digits = start + BigInt(index) * step;
  return places === 0 ? String(digits) : `${digits}e-${places}`;
}
