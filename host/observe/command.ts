// The `observe` command.
import {
  argOption,
  type Command,
  dialectOption,
  entryOption,
  ExitCode,
  formatOption,
  readEntryOptions,
  readSimulationOptions,
  seedOption,
  simulationOptions,
  timeoutOption,
} from "../cli/command";
import { compileOperands, noteFallback, readFormat, readStopOptions, showing } from "../cli/common";
import { printLines, printPieces } from "../cli/terminal";
import { jsonPieces } from "../render/json";
import { outputLines, table } from "../render/text";
import type { Output } from "../types";
import { observationOptions, readObservationOptions } from "./options";
import { defaultShots } from "./shot-sums";
import type { ObserveResult } from "./types";

const formats = ["text", "json"] as const;

export const observeCommand: Command = {
  operands: "PATH...",
  options: [
    entryOption,
    argOption,
    ...observationOptions,
    { name: "shots", value: "N", help: `For a program with measurements or noise. Default ${defaultShots}` },
    seedOption,
    { name: "exact", help: "Weighs every path by its probability, in place of shots" },
    { name: "cutoff", value: "WEIGHT", help: "With --exact, leaves out less likely paths. Default 1e-12" },
    formatOption(formats),
    ...simulationOptions,
    timeoutOption,
    dialectOption,
  ],
  async run(line) {
    const format = readFormat(line, formats);
    const [shots, seed, cutoff] = ["shots", "seed", "cutoff"].map((name) => line.number(name));
    const options = {
      ...readEntryOptions(line),
      ...readObservationOptions(line),
      ...readSimulationOptions(line),
      ...readStopOptions(line),
      ...{ shots, seed, cutoff, exact: line.has("exact") },
      onOutput: format === "text" ? (output: Output) => printLines(outputLines(output)) : undefined,
    };
    const program = await compileOperands(line);
    noteFallback(line);
    await showing(program.observe(options), ({ output, ...fields }, stopped) => {
      if (format === "json") printPieces(jsonPieces({ ...fields, stopped: stopped?.reason }, output));
      else if (fields.value !== undefined) printLines(summaryLines(fields, options.gradient));
    });
    return ExitCode.Success;
  },
};

function summaryLines(result: Omit<ObserveResult, "output">, parameter: string | undefined): string[] {
  const { value, standardError, shots, seed, unexplored, gradient = [] } = result;
  const rows: [string, string | number][] = [["value", digits(value)]];
  if (shots !== undefined && standardError !== undefined) rows.push(["standard error", standardError.toPrecision(3)]);
  if (shots !== undefined && seed !== undefined) rows.push(["shots", shots], ["seed", seed]);
  if (unexplored) rows.push(["unexplored", unexplored.toPrecision(3)]);
  if (typeof gradient === "number") rows.push([`d/d ${parameter}`, digits(gradient)]);
  else gradient.forEach((slope, i) => rows.push([`d/d ${parameter}[${i}]`, digits(slope)]));
  return table(rows);
}

function digits(value: number): number {
  return Number(value.toPrecision(12));
}
