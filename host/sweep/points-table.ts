// Argument sets given one by one: in a CSV or JSON Lines file, or as objects.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import type { EntryInfo } from "../../vm/bytecode/program";
import { messageOf, reading, UsageError } from "../errors";
import { invalid, isObject } from "../options";
import { decode } from "../project/text";
import { type Axis, canonical, type Notice, tableAxis } from "./axis";

export type Parameter = EntryInfo["parameters"][number];

/** One argument set as it was read, and the words that lead a user to it. */
export interface RawPoint {
  readonly place: string;
  readonly values: ReadonlyMap<Parameter, unknown>;
}

export async function pointsAxis(points: unknown, parameters: readonly Parameter[], notice?: Notice): Promise<Axis> {
  const raw =
    typeof points === "string" ? await fromFile(points, parameters, notice) : fromList(points, "points", parameters);
  if (raw.length === 0) throw new UsageError(`${typeof points === "string" ? points : "The list"} has no points.`);
  const given = parameters.filter((parameter) => raw.some(({ values }) => values.has(parameter)));
  const rows = raw.map(({ place, values }) => {
    const entries = given.map((parameter) => {
      if (!values.has(parameter)) throw new UsageError(`${place}: there is no value for ${parameter.name}.`);
      return [
        parameter.name,
        canonical(values.get(parameter), parameter.shape, `${place}: ${parameter.name}`),
      ] as const;
    });
    return Object.fromEntries(entries);
  });
  return tableAxis(
    given.map(({ name }) => name),
    rows,
  );
}

function fromList(list: unknown, where: string, parameters: readonly Parameter[]): RawPoint[] {
  if (typeof list !== "object" || list === null || !(Symbol.iterator in list)) {
    return invalid(where, "a file's path or a list of argument sets", list);
  }
  return Array.from(list as Iterable<unknown>, (item, index) => fromObject(item, `${where}[${index}]`, parameters));
}

async function fromFile(path: string, parameters: readonly Parameter[], notice?: Notice): Promise<RawPoint[]> {
  const bytes = reading(path, () => readFileSync(path));
  const points = await fromText(
    reading(path, () => decode(bytes)),
    path,
    parameters,
  );
  // A file does not say which code page it is in. Only UTF-16 and UTF-32 have zero bytes.
  const guessed = !isUtf8(bytes) && !bytes.includes(0) ? firstTextPastAscii(points) : undefined;
  if (guessed)
    notice?.(`${guessed}. The file is not UTF-8, so Windows-1252 was assumed. If that is wrong, save it as UTF-8.`);
  return points;
}

function firstTextPastAscii(points: readonly RawPoint[]): string | undefined {
  for (const { place, values } of points) {
    for (const [{ name }, value] of values) {
      const text = JSON.stringify(value);
      if (/\P{ASCII}/u.test(text)) return `${place}: ${name} was read as ${text}`;
    }
  }
  return undefined;
}

async function fromText(text: string, path: string, parameters: readonly Parameter[]): Promise<RawPoint[]> {
  if (text.includes("\0")) throw new UsageError(`${path} is not text. Save a spreadsheet as CSV.`);
  if (/^\s*\[\s*[{\]]/.test(text)) return fromList(parseJson(text, path), path, parameters);
  if (!/^\s*\{/.test(text) && !/\.(json|jsonl|ndjson)$/i.test(path)) {
    return (await import("./points-csv")).readCsv(text, path, parameters);
  }
  const table = /^\s*\{\s*"[^"]*"\s*:\s*\{\s*"\d+"\s*:/.test(text) && rowsOfColumns(parseJson(text, path));
  if (table) return fromList(table, path, parameters);
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    const place = `${path}, line ${index + 1}`;
    return line.trim() === "" ? [] : [fromObject(parseJson(line, place), place, parameters)];
  });
}

/** pandas saves JSON as an object of columns, each an object with a value for each row's number. */
function rowsOfColumns(json: unknown): Record<string, unknown>[] | undefined {
  const columns = Object.entries(json as Record<string, Record<string, unknown>>);
  if (!columns.every(([, column]) => isObject(column))) return undefined;
  const rows = new Set(columns.flatMap(([, column]) => Object.keys(column)));
  return Array.from(rows, (row) =>
    Object.fromEntries(columns.flatMap(([name, column]) => (column[row] == null ? [] : [[name, column[row]]]))),
  );
}

function parseJson(text: string, place: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    const cause = /[“”‘’]/.test(text) ? 'It has curly quotes; use straight ones (").' : `${messageOf(error)}.`;
    throw new UsageError(`${place}: this is not JSON. ${cause}`);
  }
}

function fromObject(item: unknown, place: string, parameters: readonly Parameter[]): RawPoint {
  if (!isObject(item)) {
    return invalid(`${place}: a point`, 'an object such as {"n": 4}', item);
  }
  const values = Object.values(item);
  const named = parametersFor(Object.keys(item), "key", place, parameters);
  return { place, values: new Map(named.map((parameter, index) => [parameter, values[index]])) };
}

/** The parameters that a heading may mean: the one with that very name, or else those that differ only in case. */
export function candidatesFor(heading: string, parameters: readonly Parameter[]): Parameter[] {
  const plain = heading.replace(/[\s\u200b]/g, "").normalize();
  const exact = parameters.filter(({ name }) => name.normalize() === plain);
  return exact.length > 0
    ? exact
    : parameters.filter(({ name }) => name.normalize().toLowerCase() === plain.toLowerCase());
}

export function parametersFor(
  headings: readonly string[],
  kind: "column" | "key",
  place: string,
  parameters: readonly Parameter[],
): Parameter[] {
  const found: Parameter[] = [];
  for (const heading of headings) {
    const [parameter, other] = candidatesFor(heading, parameters);
    const subject = `${place}: the ${kind} '${heading}'`;
    if (!parameter) throw new UsageError(`${subject} is unknown. ${whatEntryTakes(parameters)}`);
    if (other) throw new UsageError(`${subject} could be ${parameter.name} or ${other.name}. Match its case.`);
    if (found.includes(parameter)) throw new UsageError(`${subject} gives ${parameter.name} a second time.`);
    found.push(parameter);
  }
  return found;
}

export function whatEntryTakes(parameters: readonly Parameter[]): string {
  if (parameters.length === 0) return "The entry has no parameters: give --entry the name of a callable that has some.";
  return `The entry's parameters are ${parameters.map(({ name }) => name).join(", ")}.`;
}
