// Rows of logical counts. Every point has the same seed, so a row is what `count` gives for its arguments.
import { resolveCountInput } from "../../count/input";
import { UsageError } from "../../errors";
import type { CountSweepRow } from "../types";
import { type Columns, inSeries, type Kind, memoryMark } from "./kind";

const meanings = {
  numQubits: "Qubits",
  tCount: "T gates",
  rotationCount: "Rotations",
  rotationDepth: "Rotation depth",
  cczCount: "Toffoli gates",
  ccixCount: "CCiX gates",
  measurementCount: "Measurements",
  gates: "Gates",
  depth: "Depth",
  tDepth: "T depth",
  cczDepth: "Toffoli depth",
  numComputeQubits: "Compute qubits",
  readFromMemoryCount: "Reads from memory",
  writeToMemoryCount: "Writes to memory",
} as const;

type Figure = keyof typeof meanings;

const figures = Object.keys(meanings) as Figure[];
const mainFigures: readonly Figure[] = ["numQubits", "tCount", "rotationCount", "cczCount", "measurementCount"];

export const countKind: Kind<CountSweepRow> = {
  optionNames: ["count", "seed", "outcomes", "cczTDepth"],
  description: "a sweep of logical counts",

  settings(options) {
    if ((options.noise ?? options.noiseModel ?? options.qubitLoss) !== undefined)
      throw new UsageError("Logical counts take no noise.");
    const { seed, ...count } = resolveCountInput(options);
    return { seed, shots: 0, options: { count } };
  },

  async compute({ job, header }, points, session) {
    const input = resolveCountInput({ seed: header.seed, ...header.options.count });
    const results = await inSeries("logicalCounts", job, points, () => input, session);
    if (session.stopper.reason) return [{}];
    return results.map(({ failure, ...counts }, index) => {
      const start = { point: points[index].point, args: points[index].args, kind: "count" } as const;
      // The figures of a program that failed cover only a part of it.
      if (failure) return { row: { ...start, failures: [{ message: failure.message }], ...memoryMark([failure]) } };
      return { row: { ...start, ...counts, failures: [] } };
    });
  },

  isWhole: (row) =>
    row.kind === "count" &&
    ((row.failures as unknown[]).length > 0 || mainFigures.every((figure) => /^\d+$/.test(String(row[figure])))),

  text(row) {
    const shown = [...mainFigures, "gates", "depth"] as const;
    const failure = row.failures.map(({ message }) => `failed (${message})`).join();
    return { headings: [...shown, ""], lines: [[...shown.map((figure) => row[figure] ?? "-"), failure]] };
  },

  csv: columnsOf,
  summary: columnsOf,

  estimate: (row, figure = "numQubits") =>
    row[figure as Figure] === undefined ? {} : { mean: Number(row[figure as Figure]) },

  figures: () => meanings,
  mainFigures,
};

function columnsOf(row: CountSweepRow): Columns {
  const cells = [...figures.map((figure) => row[figure] ?? ""), row.failures[0]?.message ?? ""];
  return { headings: [...figures, "error"], lines: [cells] };
}
