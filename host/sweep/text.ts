// A sweep's rows as a table for people. It is printed as the rows come, so the first one sets the column widths.
import type { JsonValue } from "../types";
import type { AnySweepRow, SweepHeader } from "./types";

const valuesShown = 4;

export function argumentText(value: JsonValue): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

export function weightsOf(row: AnySweepRow): Readonly<Record<string, number>> {
  return "counts" in row ? row.counts : row.probabilities;
}

/** Gives the function that turns each row into its line, with the headings above the first. */
export function textTable({ swept, returns, options }: SweepHeader): (row: AnySweepRow) => string {
  const statistics = !/^(Int|Double|Bool|Result)$/.test(returns)
    ? []
    : options.exact
      ? ["mean"]
      : ["mean", "std. error"];
  const headings = ["point", ...swept, ...statistics, options.exact ? "probabilities" : "counts"];
  let widths: number[] | undefined;
  const line = (cells: readonly string[]): string =>
    `${cells
      .map((cell, index) => cell.padEnd(widths?.[index] ?? 0))
      .join("  ")
      .trimEnd()}\n`;

  return (row) => {
    const numbers = [rounded(row.mean, 6), rounded("counts" in row ? row.standardError : undefined, 2)];
    const args = swept.map((name) => argumentText(row.args[name]));
    const cells = [String(row.point), ...args, ...numbers.slice(0, statistics.length), outcomes(row)];
    if (widths) return line(cells);
    widths = headings.map((heading, index) =>
      Math.max(heading.length, cells[index].length, index > swept.length ? 11 : 6),
    );
    return line(headings) + line(cells);
  };
}

function rounded(value: number | undefined, digits: number): string {
  return value === undefined ? "-" : String(Number(value.toPrecision(digits)));
}

function outcomes(row: AnySweepRow): string {
  const show = (weight: number): string => ("counts" in row ? String(weight) : rounded(weight, 4));
  const values = Object.entries(weightsOf(row)).sort(([, a], [, b]) => b - a);
  const parts = values.slice(0, valuesShown).map(([value, weight]) => `${value}: ${show(weight)}`);
  if (values.length > valuesShown) parts.push(`${values.length - valuesShown} more`);
  const [failure, ...others] = row.failures;
  if (failure)
    parts.push(`failed (${failure.message}): ${show("count" in failure ? failure.count : failure.probability)}`);
  if (others.length > 0) parts.push(`${others.length} other failures`);
  return parts.join(", ").replaceAll("\n", " ");
}
