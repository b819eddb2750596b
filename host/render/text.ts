// Results as text for people.
import type { Complex, Output } from "../types";

const barWidth = 30;
const maxRows = 64;
const widestColumn = 60;

export function* outputLines(output: Output): Generator<string> {
  if ("message" in output) {
    yield output.message;
  } else if ("matrix" in output) {
    for (const row of output.matrix) yield row.map(complex).join("  ");
  } else {
    const { qubits, labels, amplitudes } = output.dump;
    yield `State of ${plural(qubits, "qubit")}:`;
    for (let i = 0; i < labels.length; i++) {
      const [re, im] = [amplitudes[2 * i], amplitudes[2 * i + 1]];
      yield `  |${labels[i]}⟩ ${complex([re, im])}  ${percent(re * re + im * im, 4)}`;
    }
  }
}

function complex([re, im]: Complex): string {
  const digits = (part: number): string => Math.abs(part).toFixed(4);
  const negative = (part: number): boolean => part <= -0.00005;
  return `${negative(re) ? "-" : " "}${digits(re)} ${negative(im) ? "-" : "+"} ${digits(im)}i`;
}

function percent(fraction: number, digits: number): string {
  return `${(100 * fraction).toFixed(digits).padStart(digits + 4)}%`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A row for each value, in natural order; of very many, the heaviest. `figure` prints a weight. */
export function histogram(
  weights: Readonly<Record<string, number>>,
  total: number,
  figure: (weight: number) => string,
): string[] {
  const all = Object.entries(weights);
  const rows = all.length > maxRows ? all.sort((a, b) => b[1] - a[1]).slice(0, maxRows / 2) : all.sort(byValue);
  const widest = (texts: string[]): number => Math.max(...texts.map(({ length }) => length));
  const keyWidth = Math.min(widestColumn, widest(rows.map(([key]) => key)));
  const figureWidth = widest(rows.map(([, weight]) => figure(weight)));
  const heaviest = Math.max(...rows.map(([, weight]) => weight));
  const lines = rows.map(([key, weight]) => {
    const bar = "█".repeat(Math.round((barWidth * weight) / heaviest));
    return `${key.padEnd(keyWidth)}  ${figure(weight).padStart(figureWidth)}  ${percent(weight / total, 2)}  ${bar}`.trimEnd();
  });
  if (rows.length < all.length)
    lines.push(`... and ${all.length - rows.length} more values; --format csv lists them all`);
  return lines;
}

/** Numbers by size, and Zero before One, also inside arrays and tuples. */
function byValue([a]: [string, number], [b]: [string, number]): number {
  const parts = (key: string): string[] =>
    key.replace(/\b(Zero|One)\b/g, (result) => (result === "One" ? "1" : "0")).split(/(-?\d+(?:\.\d+)?)/);
  const [left, right] = [parts(a), parts(b)];
  const at = left.findIndex((part, i) => part !== right[i]);
  if (at < 0 || at >= right.length) return left.length - right.length;
  return at % 2 === 1 ? Number(left[at]) - Number(right[at]) : left[at] < right[at] ? -1 : 1;
}

/** Two columns. */
export function table(rows: readonly (readonly [string, string | number])[], indent = ""): string[] {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, value]) => `${indent}${name.padEnd(width)}  ${value}`);
}
