// Points files as spreadsheets, pandas, R, NumPy and people save them.
import { type Info, parse } from "csv-parse/sync";
import { messageOf, UsageError } from "../errors";
import { parseDecimal } from "./grid";
import { candidatesFor, type Parameter, parametersFor, type RawPoint, whatEntryTakes } from "./points-table";

/** A file with one column takes the first, so that a comma in it is a decimal one. */
const delimiters = [";", ",", "\t", "|", " "];
const longestPreamble = 100;

interface Header {
  /** From 0. */
  readonly line: number;
  readonly delimiter: string;
  readonly cells: readonly string[];
  /** It starts with #, as NumPy writes it. Other such lines are then comments. */
  readonly commented: boolean;
}

const comment = /^\s*#+/;
/** The heading of a column of row labels: none, or what pandas calls it once it has read the file and saved it again. */
const labelHeading = /^(Unnamed: \d+(\.\d+)?)?$/;

export function readCsv(text: string, path: string, parameters: readonly Parameter[]): RawPoint[] {
  if (text.trim() === "") return [];
  const lines = text.split(/\r\n?|\n/);
  const header = findHeader(lines, path, parameters);
  const labels = header.cells.findIndex((cell) => !labelHeading.test(cell));
  const headings = header.cells.slice(labels).filter((cell) => cell !== "");
  const named = parametersFor(headings, "column", `${path}, line ${header.line + 1}`, parameters);
  const columns = header.cells.slice(labels).map((cell) => (cell === "" ? undefined : named[headings.indexOf(cell)]));

  // Blank lines in place of the preamble keep the parser's line numbers true.
  const body = lines.map((line, i) => (i <= header.line || (header.commented && comment.test(line)) ? "" : line));
  // Joined files repeat their header, but in a lone column of text such a row may be a value.
  const isText = named.length === 1 && named[0].shape.kind === "String";
  const isHeader = (record: readonly string[]): boolean => !isText && record.join() === header.cells.join();
  const filled = records(body.join("\n"), header.delimiter, path).filter(
    ({ record }) => record.some((cell) => cell.trim() !== "") && !isHeader(record),
  );
  // R's write.table gives its row names no heading, not even an empty one. It quotes them, unlike a value too many.
  const rowNames =
    header.delimiter !== "," &&
    filled.every(
      ({ record, info }) => record.length === header.cells.length + 1 && /^"\d+"/.test(body[info.lines - 1]),
    );
  const skipped = labels + Number(rowNames);
  const rows = filled.map(({ record, info }) => {
    const place = `${path}, line ${info.lines}`;
    return { place, cells: cellsByParameter(record, columns, skipped, place) };
  });

  const doubles = rows.flatMap(({ cells }) =>
    cells.flatMap(([{ shape }, cell]) => (shape.kind === "Double" ? [cell] : [])),
  );
  const marks = decimalMarks(doubles, header.delimiter === ";" && header.cells.length > 1);
  return rows.map(({ place, cells }) => ({
    place,
    values: new Map(cells.map(([parameter, cell]) => [parameter, plainNumber(cell, parameter, marks, place)])),
  }));
}

function records(text: string, delimiter: string, path: string): { record: string[]; info: Info }[] {
  const options = { delimiter, info: true, trim: delimiter !== " ", relax_column_count: true, relax_quotes: true };
  try {
    return parse(delimiter === " " ? withSingleSpaces(text) : text, options) as unknown as {
      record: string[];
      info: Info;
    }[];
  } catch (error) {
    throw new UsageError(`${path} is not valid CSV. ${messageOf(error)}.`);
  }
}

function withSingleSpaces(text: string): string {
  return text.replace(/("[^"]*")|^[ \t]+|[ \t]+$|([ \t]+)/gm, (_, quoted, gap) => quoted ?? (gap ? " " : ""));
}

/** The header is the line that names the most parameters, and whatever stands above it is a title. */
function findHeader(lines: readonly string[], path: string, parameters: readonly Parameter[]): Header {
  let [best, bestScore]: [Header | undefined, number] = [undefined, 0];
  const top = lines.slice(0, longestPreamble);
  for (const [line, text] of top.entries()) {
    for (const delimiter of delimiters) {
      const cells = cellsOfLine(text.replace(comment, ""), delimiter);
      const known = cells.filter((cell) => candidatesFor(cell, parameters).length > 0).length;
      const commented = comment.test(text);
      // A title has spaces too, and may mention parameters, so a plain header that names as many wins.
      if (delimiter === " " && known < cells.length - 1) continue;
      const score = known - (delimiter === " " ? 0.5 : 0) - (commented ? 0.25 : 0);
      if (score > bestScore) [best, bestScore] = [{ line, delimiter, cells, commented }, score];
    }
  }
  if (best) return best;
  const first = top.find((text) => text.trim() !== "") ?? "";
  const cause = /[“”‘’]/.test(first) ? 'It has curly quotes; use straight ones (").' : whatEntryTakes(parameters);
  throw new UsageError(
    `${path} has no header that names a parameter: it starts with '${first.slice(0, 60)}'. ${cause}`,
  );
}

function cellsOfLine(text: string, delimiter: string): string[] {
  try {
    return records(text, delimiter, "")[0]?.record.map((cell) => cell.trim()) ?? [];
  } catch {
    return []; // A title need not be valid CSV.
  }
}

function cellsByParameter(
  cells: readonly string[],
  columns: readonly (Parameter | undefined)[],
  labels: number,
  place: string,
): (readonly [Parameter, string])[] {
  const record = cells.slice(labels);
  const stray = record.findIndex((cell, index) => !columns[index] && cell.trim() !== "");
  if (stray >= 0) {
    throw new UsageError(
      `${place}: '${record[stray]}' is in column ${labels + stray + 1}, which has no heading. A value that holds the separator needs quotes.`,
    );
  }
  return columns.flatMap((parameter, index) => {
    const cell = record[index] as string | undefined;
    const missing = !parameter || cell === undefined || (cell.trim() === "" && parameter.shape.kind !== "String");
    return missing ? [] : [[parameter, cell] as const];
  });
}

/** 1,234 and 1.234 are each a fraction in some countries and a thousand and more in others. */
const mayBeThousands = /^[+\-−]?[1-9]\d{0,2}([.,])\d{3}$/;

/** The marks that may be taken for a decimal one in a number that does not show which it is. */
function decimalMarks(cells: readonly string[], semicolons: boolean): string {
  const shows = (mark: string): boolean =>
    cells.some((cell) => cell.includes(mark) && !mayBeThousands.test(cell.trim()));
  if (shows(",")) return shows(".") ? "" : ",";
  if (shows(".")) return ".";
  return semicolons && cells.some((cell) => cell.includes(",")) ? "," : ".";
}

/** A number as Q# writes it. Any other cell is left as it is. */
function plainNumber(cell: string, { name, shape }: Parameter, marks: string, place: string): string {
  const text = cell.trim().replaceAll("−", "-");
  if (shape.kind === "Int" || shape.kind === "BigInt" || shape.kind === "Result") return wholeNumber(text);
  if (shape.kind === "Bool") return ["0", "1"].includes(wholeNumber(text)) ? String(wholeNumber(text) === "1") : cell;
  if (shape.kind !== "Double") return cell;
  const [, mark] = mayBeThousands.exec(text) ?? [];
  if (mark !== undefined && !marks.includes(mark)) {
    const readings = `${text.replace(mark, "")} or ${text.replace(mark, ".")}0`;
    throw new UsageError(`${place}: ${name} is '${text}', which could be ${readings}. Write it as one of those.`);
  }
  return /^[+-]?\d*,\d+(e[+-]?\d+)?$/i.test(text) ? text.replace(",", ".") : text;
}

/** 3.0, 3.000000 and 3e+00 are 3. 3.000 may be three thousand, and is left as it is, like all that is not whole. */
function wholeNumber(text: string): string {
  const decimal = /[.,e]/i.test(text) && !mayBeThousands.test(text) ? parseDecimal(text.replace(",", ".")) : undefined;
  if (!decimal) return text;
  const scale = 10n ** BigInt(Math.abs(decimal.places));
  if (decimal.places <= 0) return String(decimal.digits * scale);
  return decimal.digits % scale === 0n ? String(decimal.digits / scale) : text;
}
