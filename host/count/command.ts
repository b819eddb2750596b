import {
  argOption,
  type Command,
  type CommandLine,
  dialectOption,
  entryOption,
  ExitCode,
  formatOption,
  type Option,
  readEntryOptions,
  timeoutOption,
} from "../cli/command";
import { compileOperands, readFormat, readStopOptions, showing } from "../cli/common";
import { printLines, warn } from "../cli/terminal";
import { renderFailure } from "../render/failure";
import { table } from "../render/text";
import type { Output } from "../types";
import type { Count, CountOptions, CountResult } from "./types";

const formats = ["text", "json"] as const;

export const countOptions: readonly Option[] = [
  { name: "outcomes", value: "random|zero|one", help: "What a measurement returns in a count. Default random" },
  { name: "ccz-t-depth", value: "N", help: "The layers that a Toffoli gate adds to a count's T depth. Default 0" },
];

/** The API checks these values, so they pass as they were typed. */
export function readCountOptions(line: CommandLine): Pick<CountOptions, "outcomes" | "cczTDepth"> {
  return { outcomes: line.text("outcomes") as CountOptions["outcomes"], cczTDepth: line.number("ccz-t-depth") };
}

export const countCommand: Command = {
  operands: "PATH...",
  options: [
    entryOption,
    argOption,
    { name: "seed", value: "S", help: "For measurements and draws. Default 0, which gives the QDK's measurements" },
    ...countOptions,
    formatOption(formats),
    { name: "threads", value: "N", help: "Accepted as in the other commands. A count takes one thread" },
    timeoutOption,
    dialectOption,
  ],
  async run(line) {
    const format = readFormat(line, formats);
    const options = { ...readEntryOptions(line), ...readCountOptions(line), ...readStopOptions(line) };
    const [seed, threads] = [line.number("seed"), line.number("threads")];
    const program = await compileOperands(line);
    const onOutput = format === "text" ? showMessage : undefined;
    const { failure } = await showing(program.count({ ...options, seed, threads, onOutput }), (result, stopped) => {
      if (format === "json") return printLines([jsonOf({ ...result, stopped: stopped?.reason })]);
      if (stopped || result.failure) warn("ketvm: the program did not finish, so these figures cover only a part.");
      printLines(linesOf(result));
    });
    if (failure) warn(renderFailure(failure));
    return failure ? ExitCode.Failed : ExitCode.Success;
  },
};

function showMessage(output: Output): void {
  if ("message" in output) printLines([output.message]);
}

/** The QDK's estimator wants numbers, so even a figure past 2^53 is written as one, with all its digits. */
function jsonOf(result: CountResult & { readonly stopped?: string }): string {
  const fields = Object.entries(result).filter(([, value]) => value !== undefined);
  const written = (value: unknown): string =>
    typeof value === "string" && /^\d+$/.test(value) ? value : JSON.stringify(value);
  const object = (pairs: [string, string][]): string => `{${pairs.map(([name, text]) => `"${name}":${text}`).join()}}`;
  const counts = object(Object.entries(result.counts).map(([name, count]) => [name, written(count)]));
  return object(fields.map(([name, value]) => [name, name === "counts" ? counts : written(value)]));
}

function linesOf(result: CountResult): string[] {
  const figures = Object.entries(result).filter(([name]) => !["counts", "seed", "output", "failure"].includes(name));
  const byGate = Object.entries(result.counts).sort(([a, m], [b, n]) => Number(n) - Number(m) || (a < b ? -1 : 1));
  return [...table(figures as [string, Count][]), ...(byGate.length > 0 ? ["", ...table(byGate)] : [])];
}
