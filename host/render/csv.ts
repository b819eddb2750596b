/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A negative number stays a number. */
export async function csvRows(rows: readonly (readonly (string | number)[])[]): Promise<string> {
  const { stringify } = await import("csv-stringify/sync");
  const asText = (cell: string): string =>
    /^[=+\-@\t\r＝＋－＠]/.test(cell) && !isNegativeNumber(cell) ? `'${cell}` : cell;
  return stringify(rows as unknown[], { cast: { string: asText }, quoted_match: /[\r;]/ });
}

function isNegativeNumber(cell: string): boolean {
  return /^-\d+(\.\d+)?(e[+-]?\d+)?$/i.test(cell);
}
