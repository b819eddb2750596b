// The command line: finds the command, runs it, and turns whatever it throws into a message and an exit code.
import { CompileError, renderDiagnostic, RunError, StoppedError, UsageError, version } from "..";
import { messageOf } from "../errors";
import { plural, table } from "../render/text";
import { type Command, ExitCode } from "./command";
import { checkCommand, disasmCommand, infoCommand, traceCommand } from "./inspect";
import { didYouMean, parseCommandLine } from "./parse";
import { evalCommand, runCommand } from "./run";
import { ClosedPipe, printLines, warn } from "./terminal";
import { testCommand } from "./test";

const sweeps = (): Promise<typeof import("../sweep/commands")> => import("../sweep/commands");

const commands = new Map<string, readonly [summary: string, load: () => Command | Promise<Command>]>([
  ["run", ["Compiles and runs a program", () => runCommand]],
  ["eval", ["Runs statements or an expression, and prints the value", () => evalCommand]],
  ["check", ["Compiles only, and reports every error", () => checkCommand]],
  ["test", ["Runs the Q# tests", () => testCommand]],
  ["sweep", ["Runs an entry point over many argument sets", async () => (await sweeps()).sweepCommand]],
  ["worker", ["Takes sweep points from a queue", async () => (await sweeps()).workerCommand]],
  ["merge", ["Joins the shards of a sweep", async () => (await sweeps()).mergeCommand]],
  [
    "sample",
    [
      "Writes each shot's measurements or detectors as bits",
      async () => (await import("../sample/command")).sampleCommand,
    ],
  ],
  [
    "observe",
    ["Gives a Hamiltonian's mean, and its gradient", async () => (await import("../observe/command")).observeCommand],
  ],
  ["count", ["Gives logical counts, with no simulation", async () => (await import("../count/command")).countCommand]],
  ["trace", ["Gives one shot's gate counts, depth and width, or its circuit", () => traceCommand]],
  ["disasm", ["Prints the bytecode", () => disasmCommand]],
  ["info", ["Shows the back end, instruction set, threads and memory limit", () => infoCommand]],
]);

const pathHelp =
  "A PATH is a .qs file or a folder: a qsharp.json project, a .csproj project, or every .qs file below it.";

function overview(): string[] {
  return [
    `ketvm ${version}: a simulator for Q# of every era`,
    "",
    "Usage: ketvm COMMAND [OPTIONS]",
    "",
    ...table(
      [...commands].map(([name, [summary]]) => [name, summary]),
      "  ",
    ),
    "",
    "Examples:",
    "  ketvm run search.qs --entry Main --arg n=12 --shots 1000 --seed 7 --format json",
    "  ketvm eval 'use q = Qubit(); H(q); MResetZ(q)' --exact",
    "",
    "'ketvm COMMAND --help' lists a command's options.",
    "Exit codes: 0 success, 1 failed shot or test or a limit, 2 wrong usage or input, 3 compile error,",
    "130 after Ctrl-C, 143 after SIGTERM.",
  ];
}

function commandHelp(name: string, summary: string, { operands, options }: Command): string[] {
  return [
    `Usage: ${["ketvm", name, operands, "[OPTIONS]"].filter(Boolean).join(" ")}`,
    "",
    `${summary}.`,
    ...(operands.includes("PATH") ? [pathHelp] : []),
    "",
    ...table(
      options.map(({ name, value, help }) => [`--${name} ${value ?? ""}`, help]),
      "  ",
    ),
  ];
}

function isHelp(word: string): boolean {
  return word === "--help" || word === "-h";
}

async function dispatch([name, ...words]: readonly string[]): Promise<ExitCode> {
  if (name === undefined) {
    warn(overview().join("\n"));
    return ExitCode.Usage;
  }
  if (name === "help" || isHelp(name)) return words.length > 0 ? dispatch([words[0], "--help"]) : show(overview());
  if (name === "--version" || name === "-v") return show([version]);
  const entry = commands.get(name);
  if (!entry) {
    const hint = /\.qs$/i.test(name) ? ` Did you mean 'ketvm run ${name}'?` : didYouMean(name, [...commands.keys()]);
    throw new UsageError(`There is no command '${name}'.${hint} 'ketvm --help' lists the commands.`);
  }
  const [summary, load] = entry;
  const command = await load();
  if (words.some(isHelp)) return show(commandHelp(name, summary, command));
  return command.run(parseCommandLine(name, command, words));
}

function show(lines: readonly string[]): ExitCode {
  printLines(lines);
  return ExitCode.Success;
}

export function report(error: unknown): ExitCode {
  if (error instanceof ClosedPipe) return ExitCode.Success;
  if (error instanceof CompileError) {
    error.diagnostics.forEach((diagnostic) => warn(renderDiagnostic(diagnostic)));
    const errors = error.diagnostics.filter(({ severity }) => severity === "error");
    const language = /^(openqasm|stim)/.test(error.dialect) ? error.dialect : `the ${error.dialect} dialect of Q#`;
    warn(`ketvm: ${plural(errors.length, "error")} in the program, read as ${language}.`);
    return ExitCode.CompileError;
  }
  if (error instanceof UsageError || error instanceof RunError || error instanceof StoppedError) {
    // A message may quote the command line, and that may hold the password of a queue.
    warn(`ketvm: ${error.message.replace(/(rediss?:\/\/).*@/gi, "$1***@")}`);
    if (error instanceof UsageError) return ExitCode.Usage;
    if (!(error instanceof StoppedError) || error.reason !== "interrupted") return ExitCode.Failed;
    return error.signal === "SIGTERM" ? ExitCode.Terminated : ExitCode.Interrupted;
  }
  const detail = process.env.KETVM_DEBUG && error instanceof Error ? error.stack : "KETVM_DEBUG=1 shows where.";
  warn(`ketvm: internal error: ${messageOf(error)}\nThis is a fault in ketvm, not in your program. ${detail}`);
  return ExitCode.Failed;
}

export function main(words: readonly string[]): Promise<ExitCode> {
  return dispatch(words).catch(report);
}
