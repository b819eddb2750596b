// What differs between sweeps of shots, of exact probabilities, of energies and of logical counts.
import type { Bytecode } from "../../../vm/bytecode/program";
import type { Job } from "../../run/job";
import { perform, type Session } from "../../run/session";
import type { TaskInput, TaskName, TaskResult } from "../../run/tasks";
import type { EntryOptions } from "../../types";
import type { Point } from "../points";
import type { AnySweepOptions, Row, SweepHeader } from "../types";

/** What the points of a sweep have in common. */
export interface Task extends Pick<EntryOptions, "intrinsics"> {
  readonly job: Job;
  readonly header: SweepHeader;
  /** See Settings. */
  readonly input?: unknown;
}

/** The part of a sweep's options that belongs to its kind, checked. */
export interface Settings {
  /** Absent if the sweep is to draw one, or take that of its file. */
  readonly seed?: number;
  readonly shots: number;
  readonly options: Partial<SweepHeader["options"]>;
  /** JSON that the points need, and that is too large for the header, which then holds a hash of it. */
  readonly input?: unknown;
}

export interface Computed<R extends Row = Row> {
  /** Absent if a stop cut the point short. */
  readonly row?: R;
  /** The state is large enough to keep all threads busy by itself. */
  readonly large?: boolean;
}

/** A row's number and how sure it is. */
export interface Estimate {
  readonly shots?: number;
  readonly mean?: number;
  readonly standardError?: number;
  /** The ends of a 95% interval. */
  readonly low?: number;
  readonly high?: number;
  /** It is a share of the shots, and the interval is Wilson's. */
  readonly proportion?: boolean;
}

export type Cell = string | number;

/** A row's results as lines of cells. Every row of a sweep gives the same headings. */
export interface Columns {
  readonly headings: readonly string[];
  readonly lines: readonly (readonly Cell[])[];
}

export interface Kind<R extends Row = Row> {
  /** Those that only some kinds take. */
  readonly optionNames: readonly string[];
  /** As in "... is not for a sweep of shots". */
  readonly description: string;
  settings(options: AnySweepOptions, bytecode: Bytecode): Settings;
  /** The entry as the points' arguments are given to it, if that is not as it was compiled. */
  adapt?(bytecode: Bytecode, input: unknown): Bytecode;
  /** Computes the first point, and as many of the others as take no more than a moment. */
  compute(task: Task, points: readonly Point[], session: Session): Promise<Computed<R>[]>;
  /** Whether a line of a file has the results that the functions below rely on. */
  isWhole(row: Readonly<Record<string, unknown>>): boolean;
  /** A finished or unfinished row of `before` as one of `after`, or why it cannot be one. By default it stays as it is. */
  extend?(row: R, before: SweepHeader, after: SweepHeader): R | string;
  /** For people. It has one line. */
  text(row: R, header: SweepHeader): Columns;
  csv(row: R): Columns;
  /** By default the estimate. */
  summary?(row: R): Columns;
  /** `figure` is one of `figures`. */
  estimate(row: R, figure?: string): Estimate;
  /** What a plot can show, by name, with the words for its axis. */
  figures(header: SweepHeader): Readonly<Record<string, string>>;
  /** Those that it shows by default, where not all. */
  readonly mainFigures?: readonly string[];
}

/** Long enough to hide the cost of a message, and short enough to keep rows flowing. */
const seriesMilliseconds = 50;

/** Runs a task for the first point, and for as many of the others as take no more than a moment. */
export async function inSeries<Name extends TaskName>(
  name: Name,
  job: Job,
  points: readonly Point[],
  inputFor: (point: Point) => TaskInput<Name>,
  session: Session,
): Promise<TaskResult<Name>[]> {
  const runs = points.map((point) => ({ args: point.args, input: inputFor(point) }));
  return (await perform(
    "series",
    job,
    { name, runs, milliseconds: seriesMilliseconds },
    session,
  )) as TaskResult<Name>[];
}

export function isNumber(value: unknown): value is number {
  return typeof value === "number";
}

export function memoryMark(failures: readonly { readonly code: string }[]): { readonly outOfMemory?: true } {
  return failures.some(({ code }) => code === "OutOfMemory") ? { outOfMemory: true } : {};
}

export function rounded(value: number | undefined, digits: number): string {
  return value === undefined ? "-" : String(Number(value.toPrecision(digits)));
}
