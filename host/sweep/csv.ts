import { csvRows } from "../render/csv";
import type { JsonValue } from "../types";
import { argumentText, weightsOf } from "./text";
import type { AnySweepRow } from "./types";

type Cell = string | number;

/** A sweep's rows as tidy CSV, in pieces: a line for each value and each failure of each point. */
export async function* sweepCsv(rows: AsyncIterable<AnySweepRow> | Iterable<AnySweepRow>): AsyncGenerator<string> {
  let first = true;
  for await (const row of rows) {
    yield await csvRows(first ? [headings(row), ...lines(row)] : lines(row));
    first = false;
  }
}

function headings(row: AnySweepRow): string[] {
  const results =
    "counts" in row ? ["value", "count", "error", "mean", "standardError"] : ["value", "probability", "error", "mean"];
  // No Q# name has a dot, so the prefix cannot make a new clash.
  const names = Object.keys(row.args).map((name) =>
    name === "point" || results.includes(name) ? `args.${name}` : name,
  );
  return ["point", ...names, ...results];
}

function lines(row: AnySweepRow): Cell[][] {
  const cell = (value: JsonValue): Cell => (typeof value === "number" ? value : argumentText(value));
  const start = [row.point, ...Object.values(row.args).map(cell)];
  const end = "counts" in row ? [row.mean ?? "", row.standardError ?? ""] : [row.mean ?? ""];
  return [
    ...Object.entries(weightsOf(row)).map(([value, weight]) => [...start, value, weight, "", ...end]),
    ...row.failures.map((one) => [...start, "", "count" in one ? one.count : one.probability, one.message, ...end]),
  ];
}
