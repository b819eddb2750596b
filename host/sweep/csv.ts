import { oneOf, rejectUnknownOptions } from "../options";
import { csvRows } from "../render/csv";
import type { JsonValue } from "../types";
import { kindOfRow } from "./kinds";
import type { Cell, Columns } from "./kinds/kind";
import { argumentText } from "./text";
import type { CsvOptions, Row } from "./types";

const estimateFields = ["shots", "mean", "standardError", "low", "high"] as const;

/** A sweep's rows as CSV, in pieces: a line for each value and each failure of each point, or one for each point. */
export async function* sweepCsv(
  rows: AsyncIterable<Row> | Iterable<Row>,
  options: CsvOptions = {},
): AsyncGenerator<string> {
  rejectUnknownOptions(options, ["format"]);
  const summary = oneOf("format", options.format ?? "csv", ["csv", "summary"]) === "summary";
  let first = true;
  for await (const row of rows) {
    const { headings, lines } = summary ? summaryOf(row) : kindOfRow(row).csv(row);
    const start = [...(summary ? [] : [row.point]), ...Object.values(row.args).map(cellOf)];
    const all = lines.map((line) => [...start, ...line]);
    if (first) all.unshift(headingsOf(row, summary ? [] : ["point"], headings));
    first = false;
    yield await csvRows(all);
  }
}

function summaryOf(row: Row): Columns {
  const kind = kindOfRow(row);
  if (kind.summary) return kind.summary(row);
  const estimate = kind.estimate(row);
  return { headings: estimateFields, lines: [estimateFields.map((field) => estimate[field] ?? "")] };
}

function headingsOf({ args }: Row, before: readonly string[], after: readonly string[]): string[] {
  // Only the names of noise parameters have a dot, so the prefix cannot make a new clash.
  const names = Object.keys(args).map((name) => ([...before, ...after].includes(name) ? `args.${name}` : name));
  return [...before, ...names, ...after];
}

function cellOf(value: JsonValue): Cell {
  return typeof value === "number" && !Object.is(value, -0) ? value : argumentText(value);
}
