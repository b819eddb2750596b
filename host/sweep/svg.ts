// Draws a chart as an SVG file that stands alone. Users' text enters it only as text nodes, which are escaped.
import { RunError } from "../errors";

export interface ChartPoint {
  readonly x: number | string;
  readonly y: number;
  readonly error: number;
  /** Empty where there is only one. */
  readonly series: string;
}

export interface Chart {
  readonly points: readonly ChartPoint[];
  readonly x: { readonly label: string; readonly log: boolean };
  readonly y: { readonly label: string; readonly log: boolean };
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

export async function drawChart({ points: all, x, y }: Chart): Promise<string> {
  const [Plot, { parseHTML }] = await Promise.all([import("@observablehq/plot"), import("linkedom")]);
  const points = all.filter((point) => (!x.log || Number(point.x) > 0) && (!y.log || point.y > 0));
  if (points.length === 0)
    throw new RunError("The plot would be empty: a logarithmic axis shows only positive values.");
  const numeric = typeof points[0].x === "number";
  const series = [...new Set(points.map((point) => point.series))];
  const legend = series.length > 1 ? series.slice(0, legendLines) : [];
  const legendWidth = Math.max(0, ...legend.map((name) => 7 * shortened(name).length + 16));
  const place = { x: "x", y: "y", stroke: "series" };
  const lowest = ({ y: mean, error }: ChartPoint): number => (y.log ? Math.max(mean - error, mean / 10) : mean - error);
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
      : { label: x.label, type: "point", domain: new Set(points.map((point) => point.x)), tickFormat: shortened },
    y: {
      label: printable(y.label),
      type: y.log ? "log" : "linear",
      grid: true,
      nice: !y.log,
      inset: 4,
      tickFormat: "~g",
    },
    color: { type: "ordinal", domain: series, scheme: series.length > 10 ? "turbo" : "observable10" },
    marks: [
      numeric ? Plot.line(points, { ...place, sort: "x" }) : null,
      Plot.ruleX(
        points.filter(({ error }) => error > 0),
        { x: "x", y1: lowest, y2: (point: ChartPoint) => point.y + point.error, stroke: "series", marker: "tick" },
      ),
      points.length <= mostDots || !numeric ? Plot.dot(points, { ...place, fill: "series", r: 1.5 }) : null,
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
