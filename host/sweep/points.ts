// A sweep's points: the product of its axes, computed on demand so that a grid of any size takes no memory.
import type { EntryInfo } from "../../vm/bytecode/program";
import { UsageError } from "../errors";
import { type CheckedModel, noiseParameterNames, withNoiseParameters } from "../noise";
import { invalid } from "../options";
import { normalizeArguments } from "../values/arguments";
import { type Arguments, type Axis, canonical } from "./axis";
import { digest } from "./digest";
import { checkedSize, gridAxis } from "./grid";
import { pointsAxis, whatEntryTakes } from "./points-table";
import type { AnySweepOptions, Row } from "./types";

export interface Point {
  readonly point: number;
  readonly args: Arguments;
  readonly seed: number;
  /** Its unfinished row, from before the sweep was extended. */
  readonly begun?: Row;
}

const outlineLength = 1000;

export class PointSet {
  readonly size: number;
  /** Equal for sets that hold the same points in the same order. */
  readonly fingerprint: string;
  readonly swept: readonly string[];

  /** The first axis varies slowest. */
  private constructor(
    private readonly names: readonly string[],
    readonly fixed: Arguments,
    private readonly axes: readonly Axis[],
  ) {
    this.size = checkedSize(axes.reduce((size, axis) => size * axis.size, 1));
    this.fingerprint = digest(axes.map((axis) => axis.fingerprint));
    this.swept = axes.flatMap((axis) => axis.names);
  }

  /** The parameters of a noise model may be given like the entry's own, but need not be. */
  static async from(
    entry: EntryInfo,
    model: CheckedModel | undefined,
    { args = {}, grid = {}, points, onNotice }: AnySweepOptions,
  ): Promise<PointSet> {
    if (typeof grid !== "object" || grid === null) invalid("grid", "an object with values for each parameter", grid);
    const { parameters } = withNoiseParameters(entry, model, [...Object.keys(grid), ...noiseParameterNames(model)]);
    const axes = points === undefined ? [] : [await pointsAxis(points, parameters, onNotice)];
    for (const [name, values] of Object.entries(grid)) {
      const parameter = parameters.find((candidate) => candidate.name === name);
      if (!parameter) throw new UsageError(`The grid names '${name}', which is unknown. ${whatEntryTakes(parameters)}`);
      axes.push(gridAxis(name, parameter.shape, values, onNotice));
    }
    if (axes.length === 0) throw new UsageError("A sweep needs points: give --grid NAME=VALUES or --points FILE.");

    const given = [...Object.keys(args), ...axes.flatMap((axis) => axis.names)];
    const twice = given.find((name, index) => given.indexOf(name) < index);
    if (twice) throw new UsageError(`'${twice}' is given by more than one of --arg, --grid and --points.`);
    const full = withNoiseParameters(entry, model, given);
    normalizeArguments(full, Object.assign({}, args, ...axes.map((axis) => axis.at(0))) as Arguments);
    const fixed = parameters
      .filter(({ name }) => Object.hasOwn(args, name))
      .map(({ name, shape }) => [name, canonical(args[name], shape, `Argument ${name}`)] as const);
    const names = full.parameters.map(({ name }) => name);
    return new PointSet(names, Object.fromEntries(fixed), axes);
  }

  /**
   * A point's seed follows from the sweep's seed and its own arguments, so it gives the same row in any grid that
   * holds it. A point that is listed twice gets two seeds, as replicates need.
   */
  at(point: number, sweepSeed: number): Point {
    const values = { ...this.fixed };
    const repeats: string[] = [];
    let rest = point;
    for (const axis of this.axes.toReversed()) {
      const index = rest % axis.size;
      rest = (rest - index) / axis.size;
      Object.assign(values, axis.at(index));
      if (axis.repeatsBefore(index) > 0) repeats.push(`${axis.names.join()}#${axis.repeatsBefore(index)}`);
    }
    const args = Object.fromEntries(this.names.map((name) => [name, values[name]]));
    const seed = parseInt(digest([String(sweepSeed), JSON.stringify(args), ...repeats.sort()]).slice(0, 12), 16);
    return { point, args, seed };
  }

  /** Gives the function that finds the points with given arguments. Its cost is the sum of the axes, not their product. */
  locator(): (args: Arguments) => number[] {
    const keyOf = (args: Arguments, names: readonly string[]): string =>
      JSON.stringify(names.map((name) => args[name]));
    const indices = this.axes.map((axis) => {
      const byValues = new Map<string, number[]>();
      for (let index = 0; index < axis.size; index++) {
        const key = keyOf(axis.at(index), axis.names);
        if (!byValues.get(key)?.push(index)) byValues.set(key, [index]);
      }
      return byValues;
    });
    const fixed = Object.keys(this.fixed);
    return (args) => {
      const fits = keyOf(args, fixed) === keyOf(this.fixed, fixed) && Object.keys(args).length === this.names.length;
      return this.axes.reduce(
        (points, { names, size }, axis) =>
          points.flatMap((point) => (indices[axis].get(keyOf(args, names)) ?? []).map((index) => point * size + index)),
        fits ? [0] : [],
      );
    };
  }

  /** Each combination of the values that these parameters take, with the first values of the others. */
  *combinations(names: readonly string[]): Generator<Arguments> {
    function* product(axes: readonly Axis[], values: Arguments): Generator<Arguments> {
      if (axes.length === 0) return yield values;
      for (let i = 0; i < axes[0].size; i++) yield* product(axes.slice(1), { ...values, ...axes[0].at(i) });
    }
    yield* product(
      this.axes.filter((axis) => axis.names.some((name) => names.includes(name))),
      this.at(0, 0).args,
    );
  }

  /** A few sets of the swept arguments, which hold each axis's values or, of a long one, some from end to end. */
  outline(): Arguments[] {
    const length = Math.min(outlineLength, Math.max(...this.axes.map(({ size }) => size)));
    return Array.from({ length }, (_, i) => {
      const values = this.axes.map((axis) => axis.at(Math.round((i / Math.max(1, length - 1)) * (axis.size - 1))));
      return Object.assign({}, ...values) as Arguments;
    });
  }
}
