import type { CurvePoint } from "./types";

/** Seconds against qubits, as SVG. */
export async function chart(curves: readonly CurvePoint[]): Promise<string> {
  const [Plot, { parseHTML }] = await Promise.all([import("@observablehq/plot"), import("linkedom")]);
  const simulators = [...new Set(curves.map(({ simulator }) => simulator))];
  const channels = { x: "qubits", y: "seconds", stroke: "simulator" };
  const legend = { frameAnchor: "bottom-right", dx: -12, fontSize: 12, fontWeight: "bold" } as const;
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 720,
    height: 440,
    marginLeft: 56,
    marginBottom: 40,
    x: { label: "Qubits in pairs.qs", tickFormat: "d", ticks: [...new Set(curves.map(({ qubits }) => qubits))] },
    y: {
      label: "Seconds (ketvm: the whole process; others: the simulation)",
      type: "log",
      grid: true,
      tickFormat: "~g",
    },
    color: { domain: simulators },
    marks: [
      Plot.line(curves, channels),
      Plot.dot(curves, { ...channels, fill: "simulator", r: 2 }),
      simulators.map((name, index) =>
        Plot.text([name], { ...legend, fill: (own: string) => own, dy: 16 * (index - simulators.length) }),
      ),
    ],
  });
  svg.setAttribute("style", "background: white; color: black");
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${svg.outerHTML}\n`;
}
