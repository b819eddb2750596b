// What a command is, and the options that several commands share.
import { UsageError } from "../errors";
import { invalid } from "../options";
import type { EntryOptions, SimulationOptions } from "../types";
import { warn } from "./terminal";

export enum ExitCode {
  Success = 0,
  Failed = 1,
  Usage = 2,
  CompileError = 3,
  Interrupted = 130,
  Terminated = 143,
}

export interface Option {
  /** Without the dashes. */
  readonly name: string;
  /** How the help shows its value. A switch has none. */
  readonly value?: string;
  readonly repeats?: boolean;
  readonly help: string;
}

export interface Command {
  /** As the help shows them, such as `PATH...`. At least one is required unless this is empty. */
  readonly operands: string;
  readonly options: readonly Option[];
  run(line: CommandLine): Promise<ExitCode>;
}

export class CommandLine {
  constructor(
    readonly operands: readonly string[],
    private readonly values: ReadonlyMap<string, readonly string[]>,
  ) {}

  has(name: string): boolean {
    return this.values.has(name);
  }

  text(name: string): string | undefined {
    return this.values.get(name)?.[0];
  }

  /** Accepts `1_000` and `1e6`. The API checks the range. */
  number(name: string): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : readNumber(name, text);
  }

  /** The NAME=VALUE pairs of an option that repeats. */
  pairs(name: string): Record<string, string> {
    const pairs = new Map<string, string>();
    for (const text of this.values.get(name) ?? []) {
      const [, key, value] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(text) ?? invalid(`--${name}`, "NAME=VALUE", text);
      if (pairs.has(key)) throw new UsageError(`--${name} gives '${key}' twice.`);
      pairs.set(key, value);
    }
    return Object.fromEntries(pairs);
  }
}

function readNumber(name: string, text: string): number {
  const value = text.trim() === "" ? NaN : Number(text.replaceAll("_", ""));
  return Number.isNaN(value) ? invalid(`--${name}`, "a number", text) : value;
}

export const dialectOption: Option = { name: "dialect", value: "modern|classic|2018|0.N", help: "Default: detected" };
export const shotsOption: Option = { name: "shots", value: "N", help: "How many shots to run. Default 1" };
export const seedOption: Option = { name: "seed", value: "S", help: "Without one, a seed is drawn and reported" };
export const shotOption: Option = { name: "shot", value: "I", help: "Runs only shot I of the seed, counting from 0" };
export const timeoutOption: Option = { name: "timeout", value: "SECONDS", help: "Stops, and keeps what has finished" };

export const maxErrorsOption: Option = {
  name: "max-errors",
  value: "N",
  help: "Ends with the shot that brings the errors (true, One or a non-zero Int) to N, or at --shots",
};

export const entryOption: Option = {
  name: "entry",
  value: "TEXT",
  help: "A callable's name or a Q# expression. Default: @EntryPoint(), else Main",
};

export const argOption: Option = {
  name: "arg",
  value: "NAME=VALUE",
  repeats: true,
  help: "An argument of the entry, such as n=12 or xs=[1,2]",
};

export function formatOption(formats: readonly string[]): Option {
  return { name: "format", value: formats.join("|"), help: `Default ${formats[0]}` };
}

/** The options that belong to a machine, and change no result. */
export const machineOptions: readonly Option[] = [
  { name: "backend", value: "auto|native|ts", help: "The C++ addon or TypeScript. Default: the addon if it loads" },
  { name: "threads", value: "N", help: "Default: the cores that the process may use" },
  { name: "max-memory", value: "SIZE", help: "For states, such as 8G. Default: what the process may use" },
];

export const simulationOptions: readonly Option[] = [
  { name: "noise", value: "X,Y,Z", help: "The probabilities of Pauli errors" },
  { name: "qubit-loss", value: "P", help: "The probability that a qubit is lost at a noise site" },
  { name: "noise-model", value: "FILE", help: "A channel for each gate, as JSON. --arg noise.NAME sets a parameter" },
  { name: "simulator", value: "auto|dense|sparse|stabilizer", help: "How the state is held. Default auto" },
  { name: "precision", value: "double|single", help: "Default double" },
  ...machineOptions,
];

/** The API checks these values, so they pass as they were typed. */
export function readSimulationOptions(line: CommandLine): SimulationOptions {
  return {
    backend: line.text("backend"),
    simulator: line.text("simulator"),
    precision: line.text("precision"),
    threads: line.number("threads"),
    maxMemory: line.text("max-memory"),
    qubitLoss: line.number("qubit-loss"),
    noiseModel: line.text("noise-model"),
    noise: line
      .text("noise")
      ?.split(",")
      .map((part) => readNumber("noise", part)),
  } as SimulationOptions;
}

export function readEntryOptions(line: CommandLine): Pick<EntryOptions, "entry" | "args" | "onNotice"> {
  return { entry: line.text("entry"), args: line.pairs("arg"), onNotice: warn };
}
