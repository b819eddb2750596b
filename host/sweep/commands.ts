// The sweep, worker and merge commands.
import {
  argOption,
  type Command,
  type CommandLine,
  dialectOption,
  entryOption,
  ExitCode,
  formatOption,
  machineOptions,
  maxErrorsOption,
  type Option,
  readEntryOptions,
  readSimulationOptions,
  seedOption,
  simulationOptions,
  timeoutOption,
} from "../cli/command";
import { compileOperands, noteFallback, readFormat, readStopOptions } from "../cli/common";
import { print, ProgressLine, warn } from "../cli/terminal";
import { countOptions, readCountOptions } from "../count/command";
import { StoppedError, UsageError } from "../errors";
import { observationOptions, readObservationOptions } from "../observe/options";
import { jsonText } from "../render/json";
import { plural } from "../render/text";
import { merge, sweepCsv, work } from ".";
import { shardSize, whole } from "./shard";
import { Standing, standingOf } from "./store";
import { textTable } from "./text";
import type { Row, RowOutputOptions, SweepHeader, SweepProgress } from "./types";

const formats = ["text", "json", "jsonl", "csv", "summary"] as const;
const queueOption: Option = { name: "queue", value: "redis://...", help: "Where points wait for workers" };

const outputOptions: readonly Option[] = [
  { name: "out", value: "FILE", help: "The sweep file, as JSON Lines. The same command resumes it" },
  { name: "mix-builds", help: "Lets one sweep have rows from different builds of ketvm" },
  formatOption(formats),
  { name: "plot", value: "FILE.svg", help: "Draws the mean, with error bars, against a parameter" },
  { name: "plot-x", value: "NAME", help: "That parameter. Default: the numeric one with the most values" },
  { name: "plot-y", value: "NAMES", help: "Which logical counts to draw, such as tCount,cczCount" },
  { name: "plot-log", value: "x|y|xy", help: "Makes those axes logarithmic" },
];

export const sweepCommand: Command = {
  operands: "PATH...",
  options: [
    entryOption,
    argOption,
    {
      name: "grid",
      value: "NAME=VALUES",
      repeats: true,
      help: "A list 4,8,12, a range 0.0..0.1..3.0, or log:1e-4..1e-2:9. Several multiply",
    },
    { name: "points", value: "FILE", help: "Argument sets, from CSV or JSON Lines" },
    { name: "shots", value: "N", help: "For each point. Default 1" },
    maxErrorsOption,
    seedOption,
    { name: "exact", help: "Probabilities in place of shots" },
    { name: "cutoff", value: "WEIGHT", help: "With --exact, less likely paths are not followed" },
    { name: "count", help: "Logical counts in place of shots" },
    ...countOptions,
    ...observationOptions,
    ...outputOptions,
    { name: "extend", help: "Lets the sweep in --out grow by shots, errors or points" },
    { name: "shard", value: "I/N", help: "Every Nth point, from point I. Number shards from 0 or from 1" },
    queueOption,
    ...simulationOptions,
    timeoutOption,
    dialectOption,
  ],
  async run(line) {
    const program = await compileOperands(line);
    if (!line.has("queue") && !line.has("count")) noteFallback(line);
    const progress = new ProgressLine("points");
    const options = {
      ...readEntryOptions(line),
      ...readSimulationOptions(line),
      grid: line.pairs("grid"),
      points: line.text("points"),
      shots: line.number("shots"),
      seed: line.number("seed"),
      exact: line.has("exact"),
      cutoff: line.number("cutoff"),
      maxErrors: line.number("max-errors"),
      ...readObservationOptions(line),
      count: line.has("count"),
      ...readCountOptions(line),
      extend: line.has("extend"),
      shard: line.text("shard"),
      queue: line.text("queue"),
      ...readStopOptions(line),
      onProgress: (state: SweepProgress) => progress.update(state),
    };
    const announce = ({ seed, shots, shard = whole, points }: SweepHeader, resumed: number): void => {
      if (resumed > 0) warn(`Resuming ${line.text("out")}: ${resumed} of ${shardSize(shard, points)} points are done.`);
      if (!line.has("seed") && shots > 0) warn(`Seed: ${seed}`);
    };
    return report(line, (output) => program.sweep({ ...options, ...output }), announce).finally(() => progress.clear());
  },
};

export const mergeCommand: Command = {
  operands: "FILE...",
  options: [...outputOptions, { name: "partial", help: "Gives the rows that there are, although some are missing" }],
  run: (line) => report(line, (output) => merge(line.operands, { ...output, partial: line.has("partial") })),
};

export const workerCommand: Command = {
  operands: "",
  options: [
    queueOption,
    { name: "idle-timeout", value: "SECONDS", help: "Exits after this long without a point. Default: never" },
    ...machineOptions,
    timeoutOption,
  ],
  async run(line) {
    const queue = line.text("queue");
    if (queue === undefined) throw new UsageError("A worker needs --queue redis://HOST:PORT.");
    noteFallback(line);
    const { backend, threads, maxMemory } = readSimulationOptions(line);
    const limits = { idleTimeout: line.number("idle-timeout"), ...readStopOptions(line) };
    const computed = await work({ queue, backend, threads, maxMemory, ...limits, onNotice: warn });
    warn(`Computed ${plural(computed, "point")}.`);
    return ExitCode.Success;
  },
};

/** Prints the rows of a sweep or a merge. With --out they are printed only if --format asks for them. */
async function report(
  line: CommandLine,
  start: (output: RowOutputOptions) => AsyncIterable<Row>,
  announce?: RowOutputOptions["onStart"],
): Promise<ExitCode> {
  const out = line.text("out");
  const format = readFormat(line, formats);
  const silent = out !== undefined && !line.has("format");
  let sampled = true;
  let layout: Layout | undefined;
  const asCsv = format === "csv" || format === "summary";
  let [count, failed, cramped, unfinished] = [0, 0, 0, 0];

  function show(text: string): void {
    if (!silent && text !== "") print(text);
  }

  async function* counted(): AsyncGenerator<Row> {
    const plot = {
      plot: line.text("plot"),
      plotX: line.text("plot-x"),
      plotY: line.text("plot-y"),
      plotLog: line.text("plot-log"),
    };
    const onStart = (header: SweepHeader, resumed: number): void => {
      announce?.(header, resumed);
      layout = silent || asCsv ? undefined : layoutOf(format, header);
      show(layout?.start ?? "");
    };
    for await (const row of start({
      out,
      ...plot,
      mixBuilds: line.has("mix-builds"),
      onStart,
      onNotice: warn,
    } as RowOutputOptions)) {
      count++;
      sampled = !("kind" in row);
      if (row.failures.length > 0) failed++;
      if (standingOf(row) === Standing.OutOfMemory) cramped++;
      if (row.unfinished) unfinished++;
      yield row;
    }
  }

  try {
    if (asCsv) for await (const text of sweepCsv(counted(), { format })) show(text);
    else for await (const row of counted()) show(layout?.row(row, count) ?? "");
  } catch (error) {
    if (error instanceof StoppedError && out !== undefined)
      warn(`${out} has ${plural(count, "row")}. The same command resumes.`);
    throw error;
  } finally {
    show(layout?.end ?? "");
  }
  if (out !== undefined) warn(`${out} has ${plural(count, "row")}.`);
  if (failed > 0) warn(`${sampled ? "Shots" : "The program"} failed at ${failed} of ${plural(count, "point")}.`);
  if (cramped > 0) {
    warn(
      `${plural(cramped, "point")} ran out of memory. Resuming the sweep from its file, with more, redoes only those.`,
    );
  }
  if (unfinished > 0) warn(`The sweep is being extended, and has fewer shots at ${plural(unfinished, "point")}.`);
  return failed > 0 ? ExitCode.Failed : ExitCode.Success;
}

interface Layout {
  readonly start: string;
  /** `number` counts from 1. */
  row(row: Row, number: number): string;
  readonly end: string;
}

function layoutOf(format: "text" | "json" | "jsonl", header: SweepHeader): Layout {
  switch (format) {
    case "text":
      return { start: "", row: textTable(header), end: "" };
    case "jsonl":
      return { start: `${jsonText(header)}\n`, row: (row) => `${jsonText(row)}\n`, end: "" };
    case "json":
      return {
        start: `${jsonText(header).slice(0, -1)},"rows":[`,
        row: (row, number) => `${number > 1 ? "," : ""}\n${jsonText(row)}`,
        end: "\n]}\n",
      };
  }
}
