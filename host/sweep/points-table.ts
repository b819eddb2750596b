// Argument sets given one by one: in a CSV or JSON Lines file, or as objects.
import type { EntryInfo } from "../../vm/bytecode/program";
import { messageOf, UsageError } from "../errors";
import { invalid } from "../options";
import { readText } from "../project/text";
import { type Axis, canonical, tableAxis } from "./axis";

export type Parameter = EntryInfo["parameters"][number];

/** One argument set as it was read, and the words that lead a user to it. */
export interface RawPoint {
  readonly place: string;
  readonly values: ReadonlyMap<Parameter, unknown>;
}

export async function pointsAxis(points: unknown, parameters: readonly Parameter[]): Promise<Axis> {
  const raw = await readPoints(points, parameters);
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

async function readPoints(points: unknown, parameters: readonly Parameter[]): Promise<RawPoint[]> {
  const fromList = (list: Iterable<unknown>, where: string): RawPoint[] =>
    Array.from(list, (item, index) => fromObject(item, `${where}[${index}]`, parameters));
  if (typeof points === "object" && points !== null && Symbol.iterator in points) {
    return fromList(points as Iterable<unknown>, "points");
  }
  if (typeof points !== "string") return invalid("points", "a file's path or a list of argument sets", points);

  const text = readText(points);
  if (text.includes("\0")) throw new UsageError(`${points} is not text. Save a spreadsheet as CSV.`);
  if (/^\s*\[\s*[{\]]/.test(text)) return fromList(parseJson(text, points) as unknown[], points);
  if (!/^\s*\{/.test(text) && !/\.(json|jsonl|ndjson)$/i.test(points)) {
    return (await import("./points-csv")).readCsv(text, points, parameters);
  }
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    const place = `${points}, line ${index + 1}`;
    return line.trim() === "" ? [] : [fromObject(parseJson(line, place), place, parameters)];
  });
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
  if (typeof item !== "object" || item === null || Array.isArray(item)) {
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
