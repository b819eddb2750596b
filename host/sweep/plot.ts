import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileProblem, RunError, UsageError } from "../errors";
import { invalid, oneOf } from "../options";
import { plural } from "../render/text";
import type { Arguments } from "./axis";
import { kindOf } from "./kinds";
import type { Estimate } from "./kinds/kind";
import type { Chart, ChartPoint } from "./svg";
import { argumentText } from "./text";
import type { Row, RowOutputOptions, SweepHeader } from "./types";
import type { Expected } from "./writer";

interface Parameter {
  readonly name: string;
  /** How many distinct ones it takes. */
  readonly values: number;
  readonly numeric: boolean;
}

interface Mean extends Estimate {
  readonly args: Arguments;
  readonly figure: string;
  readonly mean: number;
}

/** Gathers the means of a sweep, and draws them. */
export class SweepPlot {
  private readonly means: Mean[] = [];

  private constructor(
    private readonly path: string,
    private readonly header: SweepHeader,
    private readonly figures: readonly string[],
    private readonly options: RowOutputOptions,
  ) {}

  /** Refuses, before any point is computed, a plot that could not be drawn. */
  static async for({ headerFor, points }: Expected, options: RowOutputOptions): Promise<SweepPlot | undefined> {
    const { plot, plotX, plotY, plotLog, out } = options;
    if (plot === undefined) {
      if ((plotX ?? plotY ?? plotLog) !== undefined) throw new UsageError("The plot's options need --plot FILE.svg.");
      return undefined;
    }
    if (typeof plot !== "string" || !/\.svg$/i.test(plot)) invalid("plot", "a path that ends in .svg", plot);
    if (out !== undefined && resolve(String(out)) === resolve(plot))
      throw new UsageError("--plot and --out name one file.");
    const header = headerFor();
    const kind = kindOf(header);
    const figures = Object.keys(kind.figures(header));
    if (figures.length === 0) {
      throw new UsageError(
        `A plot shows the mean of an Int, Double, Bool or Result, but the entry returns ${header.returns}.`,
      );
    }
    const chosen = plotY === undefined ? (kind.mainFigures ?? figures) : String(plotY).split(",");
    for (const figure of chosen) oneOf("What the plot shows", figure, figures);
    if (plotX !== undefined) oneOf("The plot's horizontal axis", plotX, header.swept);
    if (plotLog !== undefined) oneOf("The plot's logarithmic axes", plotLog, ["x", "y", "xy"]);
    requireWritable(plot);
    const drawing = new SweepPlot(plot, header, chosen, options);
    if (points && plotLog?.includes("x")) drawing.checkLogarithmic(points.outline());
    await (await import("./svg")).loadPackages();
    return drawing;
  }

  add(row: Row): void {
    for (const figure of this.figures) {
      const { mean, ...rest } = kindOf(this.header).estimate(row, figure);
      if (mean !== undefined) this.means.push({ ...rest, mean, figure, args: row.args });
    }
  }

  async write(): Promise<void> {
    const svg = await (await import("./svg")).drawChart(this.chart());
    try {
      writeFileSync(this.path, svg);
    } catch (error) {
      throw new RunError(`Cannot write ${this.path}: ${fileProblem(error)}.`);
    }
  }

  private checkLogarithmic(points: readonly Arguments[]): void {
    const [{ name, numeric }] = this.parameters(points);
    const hidden = points.filter((args) => !(Number(args[name]) > 0)).length;
    if (!numeric) this.options.onNotice?.(`The plot's horizontal axis is not logarithmic, since ${name} is no number.`);
    else if (hidden === points.length) {
      throw new UsageError(
        `The plot would be empty: a logarithmic axis shows only positive values, and ${name} has none.`,
      );
    } else if (hidden > 0)
      this.options.onNotice?.(`The plot will leave out the points where ${name} is not above zero.`);
  }

  /** The one on the horizontal axis, and then the others that vary. */
  private parameters(points: readonly Arguments[]): Parameter[] {
    const all = this.header.swept.map((name) => ({
      name,
      values: new Set(points.map((args) => argumentText(args[name]))).size,
      numeric: points.every((args) => typeof args[name] === "number"),
    }));
    const rank = ({ name, values, numeric }: Parameter): number =>
      name === this.options.plotX ? Infinity : values + (numeric && values > 1 ? points.length : 0);
    const x = all.reduce((best, parameter) => (rank(parameter) >= rank(best) ? parameter : best));
    return [x, ...all.filter((parameter) => parameter !== x && parameter.values > 1)];
  }

  private chart(): Chart {
    const { header } = this;
    const used = this.figures.filter((name) => this.means.some(({ figure, mean }) => figure === name && mean !== 0));
    const figures = this.options.plotY === undefined && used.length > 0 ? used : this.figures;
    const means = this.means.filter(({ figure }) => figures.includes(figure));
    const meanings = kindOf(header).figures(header);
    if (means.length === 0) throw new RunError(`No point has a mean, so ${this.path} was not drawn.`);
    const [x, ...others] = this.parameters(means.map(({ args }) => args));
    const proportions = means.every(({ proportion }) => proportion);
    const points = means.map(({ args, figure, mean, standardError = 0, low = mean, high = mean }): ChartPoint => ({
      x: x.numeric ? (args[x.name] as number) : argumentText(args[x.name]),
      y: mean,
      ...(proportions ? { low, high } : { low: mean - standardError, high: mean + standardError }),
      series: [
        ...(figures.length > 1 ? [meanings[figure]] : []),
        ...others.map(({ name }) => `${name} = ${argumentText(args[name])}`),
      ].join(", "),
    }));
    const most = means.reduce((most, { shots = 0 }) => Math.max(most, shots), 0);
    const limit = means.every(({ shots }) => shots === most) ? "" : "up to ";
    const shots = plural(most, "shot").replace(/\d+/, most.toLocaleString("en"));
    const method =
      most === 0 ? "exact" : `${limit}${shots} a point, ${proportions ? "95% intervals" : "± one standard error"}`;
    const log = this.options.plotLog ?? "";
    const meaning = figures.length > 1 ? "Figures" : meanings[figures[0]];
    return {
      points,
      x: { label: x.name, log: x.numeric && log.includes("x") },
      y: { label: `${meaning} from ${header.entry} (${method})`, log: log.includes("y"), bounds: proportions },
    };
  }
}

function requireWritable(path: string): void {
  try {
    const file = statSync(path, { throwIfNoEntry: false });
    if (file?.isDirectory()) throw new Error("it is a folder");
    if (!file && !statSync(dirname(path)).isDirectory()) throw new Error("part of the path is not a folder");
    accessSync(file ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${fileProblem(error)}.`);
  }
}
