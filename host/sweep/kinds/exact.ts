// Rows of exact probabilities.
import { resolveCutoff, summarizeDistribution } from "../../run/calls";
import type { ExactSweepRow } from "../types";
import { inSeries, type Kind, memoryMark, rounded } from "./kind";
import { areWeights, hasMean, meanFigure, outcomeLines, outcomeText, proportionOf } from "./outcomes";

export const exactKind: Kind<ExactSweepRow> = {
  optionNames: ["exact", "cutoff"],
  description: "an exact sweep",

  settings: ({ cutoff }) => ({ seed: 0, shots: 0, options: { exact: true, cutoff: resolveCutoff(cutoff) } }),

  async compute({ job, header }, points, session) {
    const input = { cutoff: resolveCutoff(header.options.cutoff) };
    const results = await inSeries("exact", job, points, () => input, session);
    if (session.stopper.reason) return [{}];
    return results.map((distribution, index) => {
      const { point, args } = points[index];
      const result = summarizeDistribution(job, distribution);
      const failures = result.failures.map(({ message, probability }) => ({ message, probability }));
      return { row: { point, args, ...result, failures, ...memoryMark(result.failures) } };
    });
  },

  isWhole: ({ probabilities, failures }) => areWeights(probabilities, failures, "probability"),

  text(row, header) {
    const outcomes = outcomeText(row.probabilities, failuresOf(row), (weight) => rounded(weight, 4));
    if (!hasMean(header)) return { headings: ["probabilities"], lines: [[outcomes]] };
    return { headings: ["mean", "probabilities"], lines: [[rounded(row.mean, 6), outcomes]] };
  },

  csv: (row) => ({
    headings: ["value", "probability", "error", "mean"],
    lines: outcomeLines(row.probabilities, failuresOf(row), [row.mean ?? ""]),
  }),

  /** The paths that were not followed could give any value, which bounds only a proportion. */
  estimate({ mean, probabilities, unexplored }) {
    if (mean === undefined) return {};
    if (!(unexplored > 0)) return { mean, standardError: 0, low: mean, high: mean };
    const proportion = "1" in probabilities || "0" in probabilities ? undefined : proportionOf(probabilities);
    if (!proportion) return { mean, standardError: 0 };
    const [ones, all] = [proportion[0], proportion[1] + unexplored];
    return { mean, standardError: 0, low: ones / all, high: (ones + unexplored) / all };
  },

  figures: meanFigure,
};

function failuresOf({ failures }: ExactSweepRow): [string, number][] {
  return failures.map(({ message, probability }) => [message, probability]);
}
