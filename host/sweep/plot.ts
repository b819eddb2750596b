import { accessSync, constants, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileProblem, RunError, UsageError } from "../errors";
import { invalid, oneOf } from "../options";
import type { Arguments } from "./axis";
import type { Chart, ChartPoint } from "./svg";
import { argumentText } from "./text";
import type { AnySweepRow, RowOutputOptions, SweepHeader } from "./types";

const meanings: Readonly<Record<string, string>> = {
  Int: "Mean value",
  Double: "Mean value",
  Bool: "Probability of true",
  Result: "Probability of One",
};

/** Gathers the means of a sweep, and draws them. */
export class SweepPlot {
  private readonly means: { readonly args: Arguments; readonly mean: number; readonly error: number }[] = [];

  private constructor(
    private readonly path: string,
    private readonly options: RowOutputOptions,
  ) {}

  /** Refuses, before any point is computed, a plot that could not be drawn. */
  static for({ returns, swept }: SweepHeader, options: RowOutputOptions): SweepPlot | undefined {
    const { plot, plotX, plotLog, out } = options;
    if (plot === undefined) {
      if (plotX !== undefined || plotLog !== undefined)
        throw new UsageError("The plot's options need --plot FILE.svg.");
      return undefined;
    }
    if (typeof plot !== "string" || !/\.svg$/i.test(plot)) invalid("plot", "a path that ends in .svg", plot);
    if (out !== undefined && resolve(String(out)) === resolve(plot))
      throw new UsageError("--plot and --out name one file.");
    if (!Object.hasOwn(meanings, returns)) {
      throw new UsageError(
        `A plot shows the mean of an Int, Double, Bool or Result, but the entry returns ${returns}.`,
      );
    }
    if (plotX !== undefined) oneOf("The plot's horizontal axis", plotX, swept);
    if (plotLog !== undefined) oneOf("The plot's logarithmic axes", plotLog, ["x", "y", "xy"]);
    try {
      accessSync(dirname(plot), constants.W_OK);
    } catch (error) {
      throw new UsageError(`Cannot write ${plot}: ${fileProblem(error)}.`);
    }
    return new SweepPlot(plot, options);
  }

  add(row: AnySweepRow): void {
    const error = "counts" in row ? (row.standardError ?? 0) : 0;
    if (row.mean !== undefined) this.means.push({ args: row.args, mean: row.mean, error });
  }

  async write(header: SweepHeader): Promise<void> {
    const svg = await (await import("./svg")).drawChart(this.chart(header));
    try {
      writeFileSync(this.path, svg);
    } catch (error) {
      throw new RunError(`Cannot write ${this.path}: ${fileProblem(error)}.`);
    }
  }

  private chart({ entry, returns, swept, shots, options }: SweepHeader): Chart {
    const { means } = this;
    if (means.length === 0) throw new RunError(`No point has a mean, so ${this.path} was not drawn.`);
    const columns = swept.map((name) => ({
      name,
      values: new Set(means.map(({ args }) => argumentText(args[name]))).size,
      numeric: means.every(({ args }) => typeof args[name] === "number"),
    }));
    const rank = ({ name, values, numeric }: (typeof columns)[number]): number =>
      name === this.options.plotX ? Infinity : values + (numeric && values > 1 ? means.length : 0);
    const x = columns.reduce((best, column) => (rank(column) >= rank(best) ? column : best));
    const others = columns.filter((column) => column !== x && column.values > 1);
    const points = means.map(({ args, mean, error }): ChartPoint => ({
      x: x.numeric ? (args[x.name] as number) : argumentText(args[x.name]),
      y: mean,
      error,
      series: others.map(({ name }) => `${name} = ${argumentText(args[name])}`).join(", "),
    }));
    const method = options.exact ? "exact" : `${shots.toLocaleString("en")} shots a point, ± one standard error`;
    const log = this.options.plotLog ?? "";
    return {
      points,
      x: { label: x.name, log: x.numeric && log.includes("x") },
      y: { label: `${meanings[returns]} from ${entry} (${method})`, log: log.includes("y") },
    };
  }
}
