// Draws a chart as an SVG file that stands alone. Users' text enters it only as text nodes, which are escaped.
import { RunError } from "../errors";

export interface ChartPoint {
  readonly x: number | string;
  readonly y: number;
  /** The ends of its bar. */
  readonly low: number;
  readonly high: number;
  /** Empty where there is only one. */
  readonly series: string;
}

export interface Chart {
  readonly points: readonly ChartPoint[];
  readonly x: { readonly label: string; readonly log: boolean };
  /** With `bounds`, a zero on a logarithmic axis is shown by the top of its bar, as an arrowhead that points down. */
  readonly y: { readonly label: string; readonly log: boolean; readonly bounds?: boolean };
}

const legendLines = 20;
const longestLabel = 40;
/** Past this many points, dots would hide the lines. */
const mostDots = 400;

/** XML has no way to write control characters. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

function shortened(text: string): string {
  return printable(text.length > longestLabel ? `${text.slice(0, longestLabel - 1)}…` : text);
}

export function loadPackages(): Promise<[typeof import("@observablehq/plot"), typeof import("linkedom")]> {
  return Promise.all([import("@observablehq/plot"), import("linkedom")]);
}

/** A triangle that points down, with its flat side at the point. */
const arrowhead = {
  draw(path: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void; closePath(): void }): void {
    path.moveTo(-4, 0);
    path.lineTo(4, 0);
    path.lineTo(0, 7);
    path.closePath();
  },
};

export async function drawChart({ points: all, x, y }: Chart): Promise<string> {
  const [Plot, { parseHTML }] = await loadPackages();
  const shown = all.filter(
    (point) => (!x.log || Number(point.x) > 0) && (!y.log || point.y > 0 || (y.bounds && point.high > 0)),
  );
  const points = shown.filter((point) => !y.log || point.y > 0);
  const bounds = shown.filter((point) => y.log && point.y <= 0);
  if (shown.length === 0) throw new RunError("The plot would be empty: a logarithmic axis shows only positive values.");
  const numeric = typeof shown[0].x === "number";
  const series = [...new Set(shown.map((point) => point.series))];
  const legend = series.length > 1 ? series.slice(0, legendLines) : [];
  const legendWidth = Math.max(0, ...legend.map((name) => 7 * shortened(name).length + 16));
  const place = { x: "x", y: "y", stroke: "series" };
  const lowest = ({ y: mean, low }: ChartPoint): number => (y.log && low <= 0 ? mean / 10 : low);
  // A line has a gap where there is only a bound.
  const height = ({ y: mean }: ChartPoint): number => (y.log && mean <= 0 ? NaN : mean);
  const legendPlace = { frameAnchor: "top-right", textAnchor: "start", dx: 16, fontWeight: "bold" } as const;

  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 640 + legendWidth,
    height: 400,
    marginTop: 32,
    marginLeft: 64,
    marginRight: 24 + legendWidth,
    marginBottom: 44,
    x: numeric
      ? { label: x.label, type: x.log ? "log" : "linear", inset: 8, tickFormat: "~g" }
      : { label: x.label, type: "point", domain: new Set(shown.map((point) => point.x)), tickFormat: shortened },
    y: {
      label: printable(y.label) + (bounds.length > 0 ? "  ▽ upper bound" : ""),
      type: y.log ? "log" : "linear",
      grid: true,
      nice: !y.log,
      inset: 4,
      insetBottom: bounds.length > 0 ? 12 : 4,
      tickFormat: "~g",
    },
    color: { type: "ordinal", domain: series, scheme: series.length > 10 ? "turbo" : "observable10" },
    marks: [
      numeric ? Plot.line(shown, { ...place, y: height, sort: "x" }) : null,
      Plot.ruleX(
        points.filter(({ low, high }) => high > low),
        { x: "x", y1: lowest, y2: "high", stroke: "series", marker: "tick" },
      ),
      points.length <= mostDots || !numeric ? Plot.dot(points, { ...place, fill: "series", r: 1.5 }) : null,
      // Lines with as many shots have the same bound, so each one's marks stand a little to the side.
      [...new Set(bounds.map((point) => point.series))].map((name, i, { length }) =>
        Plot.dot(
          bounds.filter((point) => point.series === name),
          {
            ...place,
            y: "high",
            dx: Math.min(4, 24 / length) * (i - (length - 1) / 2),
            symbol: arrowhead,
            r: 3,
            ariaDescription: "upper bounds",
          },
        ),
      ),
      legend.map((name, line) => Plot.text([name], { ...legendPlace, dy: 17 * line, text: shortened, fill: String })),
      series.length > legendLines
        ? Plot.text([`and ${series.length - legendLines} more`], { ...legendPlace, dy: 17 * legendLines })
        : null,
    ],
  });
  svg.setAttribute("style", "background: white; color: black; font-size: 12px");
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${svg.outerHTML}\n`;
}
