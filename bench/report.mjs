// The results as Markdown tables and as a chart.
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

const names = { qdk: "QDK, native", "qdk, one shot": "QDK, native, one shot", qulacs: "Qulacs", aer: "Aer" };
const nameOf = (peer) => names[peer] ?? peer;
const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });
const duration = (seconds) => (seconds < 1 ? `${rounded(seconds * 1000)} ms` : `${rounded(seconds)} s`);
const megabytes = (bytes) => `${Math.round(bytes / 1e6).toLocaleString("en")} MB`;
const verdict = (holds) => (holds ? "yes" : "**no**");

function table(header, rows) {
  if (rows.length === 0) return [];
  return [[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")];
}

function timeCells({ label, ours, against, setting, theirs, atLeast, target }) {
  if (against === undefined) return [label, duration(ours), "", "", "", "", ""];
  const asShare = target?.within !== undefined;
  const ratio = asShare
    ? `${atLeast ? "under " : ""}${rounded(ours / theirs)} of its time`
    : `${atLeast ? "over " : ""}${rounded(theirs / ours)} times its speed`;
  return [
    label,
    duration(ours),
    nameOf(against) + (setting ? ` (${setting})` : ""),
    (atLeast ? "over " : "") + duration(theirs),
    ratio,
    target ? (asShare ? `at most ${target.within}` : `at least ${target.faster}`) : "",
    target ? verdict(asShare ? ours / theirs <= target.within : theirs / ours >= target.faster) : "",
  ];
}

export function markdown(results, { targets }) {
  const machines = new Set(results.map(({ machine }) => machine));
  const times = results
    .flatMap((result) => result.times ?? [])
    .map((time) => timeCells(targets ? time : { ...time, target: undefined }));
  const memory = results
    .flatMap((result) => result.memory ?? [])
    .map(({ label, peak, bound }) => [label, megabytes(peak), megabytes(bound), verdict(peak <= bound)]);
  return [
    ...[...machines].map((machine) => `Measured on ${machine}.`),
    ...table(["Workload", "ketvm", "Against", "Its time", "Ratio", "Target", "Holds"], times),
    ...table(["Workload", "Peak memory", "1.1 vectors + 150 MB", "Holds"], memory),
  ].join("\n\n");
}

export function chart(curves) {
  const data = curves.map((point) => ({ ...point, simulator: nameOf(point.simulator) }));
  const simulators = [...new Set(data.map(({ simulator }) => simulator))];
  const channels = { x: "qubits", y: "seconds", stroke: "simulator" };
  const legend = { frameAnchor: "bottom-right", dx: -12, fontSize: 12, fontWeight: "bold" };
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 720,
    height: 440,
    marginLeft: 56,
    marginBottom: 40,
    x: { label: "Qubits in pairs.qs", tickFormat: "d", ticks: [...new Set(data.map(({ qubits }) => qubits))] },
    y: {
      label: "Seconds (ketvm: the whole process; others: the simulation)",
      type: "log",
      grid: true,
      tickFormat: "~g",
    },
    color: { domain: simulators },
    marks: [
      Plot.line(data, channels),
      Plot.dot(data, { ...channels, fill: "simulator", r: 2 }),
      simulators.map((name, index) =>
        Plot.text([name], { ...legend, fill: (own) => own, dy: 16 * (index - simulators.length) }),
      ),
    ],
  });
  svg.setAttribute("style", "background: white; color: black");
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${svg.outerHTML}\n`;
}
