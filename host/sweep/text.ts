// A sweep's rows as a table for people. It is printed as the rows come, so the first one sets the column widths.
import { jsonText } from "../render/json";
import type { JsonValue } from "../types";
import { kindOf } from "./kinds";
import type { Row, SweepHeader } from "./types";

export function argumentText(value: JsonValue): string {
  return typeof value === "string" ? value : jsonText(value);
}

/** Gives the function that turns each row into its line, with the headings above the first. */
export function textTable(header: SweepHeader): (row: Row) => string {
  const { swept } = header;
  let widths: number[] | undefined;
  const line = (cells: readonly string[]): string =>
    `${cells
      .map((cell, index) => cell.padEnd(widths?.[index] ?? 0))
      .join("  ")
      .trimEnd()}\n`;

  return (row) => {
    const results = kindOf(header).text(row, header);
    const args = swept.map((name) => argumentText(row.args[name]));
    const cells = [String(row.point), ...args, ...results.lines[0].map((cell) => String(cell).replaceAll("\n", " "))];
    if (widths) return line(cells);
    const headings = ["point", ...swept, ...results.headings];
    widths = headings.map((heading, index) =>
      Math.max(heading.length, cells[index].length, index > swept.length ? 11 : 6),
    );
    return line(headings) + line(cells);
  };
}
