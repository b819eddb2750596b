// The commands that describe a program or the installation: `check`, `trace`, `disasm` and `info`.
import { compile, CompileError, type Diagnostic, type Program, info, type TraceResult } from "..";
import { renderFailure } from "../render/failure";
import { table } from "../render/text";
import {
  argOption,
  type Command,
  dialectOption,
  entryOption,
  ExitCode,
  formatOption,
  machineOptions,
  readEntryOptions,
  readSimulationOptions,
  seedOption,
  shotOption,
  simulationOptions,
  timeoutOption,
} from "./command";
import { compileOperands, noteFallback, readFormat, readStopOptions, showing } from "./common";
import { print, printLines, warn } from "./terminal";

const plainFormats = ["text", "json"] as const;
const traceFormats = [...plainFormats, "qasm", "stim"] as const;

/** An intrinsic specialization gets a warning where it is declared, and is an error only if the entry calls it. */
function withEntryChecked(program: Program): Program {
  const isOfSpecialization = ({ code }: Diagnostic): boolean => code === "InvalidGenerator";
  try {
    if (program.warnings.some(isOfSpecialization)) program.signature();
  } catch (error) {
    if (!(error instanceof CompileError) || error.diagnostics.some(isOfSpecialization)) throw error;
  }
  return program;
}

export const checkCommand: Command = {
  operands: "PATH...",
  options: [formatOption(plainFormats), dialectOption],
  async run(line) {
    if (readFormat(line, plainFormats) === "text") {
      printLines([`No errors (${withEntryChecked(await compileOperands(line)).dialect} dialect).`]);
      return ExitCode.Success;
    }
    const show = (dialect: string, diagnostics: readonly Diagnostic[]): void =>
      printLines([JSON.stringify({ dialect, diagnostics })]);
    try {
      const { dialect, warnings } = withEntryChecked(await compile(line.operands, { dialect: line.text("dialect") }));
      show(dialect, warnings);
      return ExitCode.Success;
    } catch (error) {
      if (error instanceof CompileError) show(error.dialect, error.diagnostics);
      throw error;
    }
  },
};

export const traceCommand: Command = {
  operands: "PATH...",
  options: [
    entryOption,
    argOption,
    seedOption,
    shotOption,
    formatOption(traceFormats),
    ...simulationOptions,
    timeoutOption,
    dialectOption,
  ],
  async run(line) {
    const format = readFormat(line, traceFormats);
    const options = { ...readEntryOptions(line), ...readSimulationOptions(line), ...readStopOptions(line) };
    const [seed, shot] = [line.number("seed"), line.number("shot")];
    const program = await compileOperands(line);
    noteFallback(line);
    const { failure } = await showing(
      program.trace({ ...options, seed, shot, qasm: format === "qasm", stim: format === "stim" }),
      (trace, stopped) => {
        if (format === "qasm" || format === "stim") print(trace[format] ?? "");
        else
          printLines(format === "json" ? [JSON.stringify({ ...trace, stopped: stopped?.reason })] : traceLines(trace));
        if (seed === undefined && format !== "json" && format !== "stim") warn(`seed ${trace.seed}`);
      },
    );
    if (failure) warn(renderFailure(failure));
    return failure ? ExitCode.Failed : ExitCode.Success;
  },
};

function traceLines({ width, depth, gates, tCount, measurements, counts }: TraceResult): string[] {
  const totals = Object.entries({ width, depth, gates, "T count": tCount, measurements });
  const byGate = Object.entries(counts).sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1));
  return [...table(totals), ...(byGate.length > 0 ? ["", ...table(byGate)] : [])];
}

export const disasmCommand: Command = {
  operands: "PATH...",
  options: [entryOption, dialectOption],
  async run(line) {
    const program = await compileOperands(line);
    printLines([program.disassemble({ entry: line.text("entry") }).trimEnd()]);
    return ExitCode.Success;
  },
};

export const infoCommand: Command = {
  operands: "",
  options: [formatOption(plainFormats), ...machineOptions],
  async run(line) {
    const facts = info(readSimulationOptions(line));
    const { version, node, backend, instructionSet, threads, maxMemory, addonProblem } = facts;
    const rows: [string, string | number][] = [
      ["ketvm", version],
      ["node", node],
      ["backend", backend === "ts" ? "ts (TypeScript)" : backend],
      ["instruction set", instructionSet ?? "none"],
      ["threads", threads],
      [
        "memory limit",
        maxMemory < 2 ** 30 ? `${Math.round(maxMemory / 2 ** 20)} MiB` : `${(maxMemory / 2 ** 30).toFixed(1)} GiB`,
      ],
    ];
    const advice = addonProblem && [
      "",
      `The native addon did not load: ${addonProblem.reason}`,
      "To build it, install a C++ compiler and either CMake or Python with make, then run:",
      `  ${addonProblem.buildCommand}`,
    ];
    printLines(
      readFormat(line, plainFormats) === "json" ? [JSON.stringify(facts)] : [...table(rows), ...(advice ?? [])],
    );
    return ExitCode.Success;
  },
};
