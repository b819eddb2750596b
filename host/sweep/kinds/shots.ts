// Rows of counted shots. A shot depends on its seed and number alone, so an unfinished row goes on where it ended.
import { resolveSeed, wholeNumber } from "../../options";
import { countShots } from "../../run/counts";
import { addFailure, addValue, isError, resolveMaxErrors, summarize, type Tally } from "../../run/tally";
import { normalInterval, wilsonInterval } from "../interval";
import type { Point } from "../points";
import type { SweepHeader, SweepRow } from "../types";
import { inSeries, type Kind, memoryMark, rounded, type Task } from "./kind";
import { areWeights, hasMean, meanFigure, outcomeLines, outcomeText, proportionOf } from "./outcomes";

/** A point with more shots has a thread's attention to itself, and its shots are counted in batches. */
const mostShotsInSeries = 100_000;

export const shotsKind: Kind<SweepRow> = {
  optionNames: ["shots", "maxErrors", "seed"],
  description: "a sweep of shots",

  settings: ({ shots = 1, maxErrors, seed }, { entry }) => ({
    shots: wholeNumber("shots", shots, 1),
    seed: seed === undefined ? undefined : resolveSeed(seed),
    options: maxErrors === undefined ? {} : { maxErrors: resolveMaxErrors(maxErrors, entry.output) },
  }),

  async compute(task, points, session) {
    const { job, header } = task;
    const { maxErrors } = header.options;
    const rangeOf = ({ seed, begun }: Point): Parameters<typeof countShots>[1] => {
      const [firstShot, errors] = begun ? [shotsIn(begun as SweepRow), errorsIn(begun as SweepRow)] : [0, 0];
      return { seed, firstShot, shots: header.shots - firstShot, maxErrors: maxErrors && maxErrors - errors };
    };
    const results =
      points.length === 1 || header.shots > mostShotsInSeries
        ? [await countShots({ ...job, args: points[0].args }, rangeOf(points[0]), session)]
        : await inSeries("count", job, points, (point) => rangeOf(point), session);
    return results.map(({ tally, large }, index) => ({ row: rowOf(task, points[index], tally), large }));
  },

  isWhole: ({ counts, failures }) => areWeights(counts, failures, "count"),

  extend(row, before, after) {
    const [{ maxErrors = Infinity }, errors] = [after.options, errorsIn(row)];
    // Counts do not say at which shot an earlier error came.
    const passed = errors >= maxErrors && maxErrors !== before.options.maxErrors;
    return passed
      ? `with ${errors} errors, which --max-errors ${maxErrors} would have ended sooner`
      : placed(row, after);
  },

  text(row, header) {
    const outcomes = outcomeText(row.counts, failuresOf(row), String);
    if (!hasMean(header)) return { headings: ["counts"], lines: [[outcomes]] };
    const shots = header.options.maxErrors ? [shotsIn(row)] : [];
    return {
      headings: [...shots.map(() => "shots"), "mean", "std. error", "counts"],
      lines: [[...shots, rounded(row.mean, 6), rounded(row.standardError, 2), outcomes]],
    };
  },

  csv: (row) => ({
    headings: ["value", "count", "error", "mean", "standardError"],
    lines: outcomeLines(row.counts, failuresOf(row), [row.mean ?? "", row.standardError ?? ""]),
  }),

  estimate(row) {
    const { mean, standardError = 0, counts } = row;
    const shots = shotsIn(row);
    if (mean === undefined) return { shots };
    const proportion = proportionOf(counts);
    if (proportion) return { shots, mean, standardError, ...wilsonInterval(...proportion), proportion: true };
    // One value says nothing of the spread.
    return { shots, mean, standardError, ...(sum(Object.values(counts)) > 1 && normalInterval(mean, standardError)) };
  },

  figures: meanFigure,
};

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function shotsIn({ counts, failures }: SweepRow): number {
  return sum(Object.values(counts)) + sum(failures.map(({ count }) => count));
}

function errorsIn({ counts }: SweepRow): number {
  return sum(Object.entries(counts).map(([value, count]) => (isError(value) ? count : 0)));
}

/** The row with the fields that say where it ended in this sweep, or that it has not. */
function placed(row: SweepRow, header: SweepHeader): SweepRow {
  const { maxErrors } = header.options;
  const [shots, errors] = [shotsIn(row), maxErrors && errorsIn(row)];
  const unfinished = shots < header.shots && (errors ?? 0) < (maxErrors ?? Infinity);
  const results = Object.entries(row).filter(([field]) => !["shots", "errors", "unfinished"].includes(field));
  return {
    ...(Object.fromEntries(results) as unknown as SweepRow),
    ...((unfinished || maxErrors) && { shots }),
    ...(maxErrors && { errors }),
    ...(unfinished && { unfinished }),
  };
}

function failuresOf({ failures }: SweepRow): [string, number][] {
  return failures.map(({ message, count }) => [message, count]);
}

/** Nothing if the tally, with the shots that the point had before, falls short of the point's end. */
function rowOf({ job, header }: Task, { begun, ...point }: Point, tally: Tally): SweepRow | undefined {
  if (begun) {
    const { counts, failures } = begun as SweepRow;
    for (const [value, count] of Object.entries(counts)) addValue(tally, value, count);
    for (const failure of failures) addFailure(tally, { ...failure, code: "", stack: [] });
  }
  const summary = summarize(tally, job.bytecode.entry.output);
  const failures = summary.failures.map(({ message, count, firstShot }) => ({ message, count, firstShot }));
  const row = placed({ ...point, ...summary, failures, ...memoryMark(summary.failures) }, header);
  return row.unfinished ? undefined : row;
}
