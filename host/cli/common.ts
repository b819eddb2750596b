// Steps that several commands share.
import { compile, info, type Program, renderDiagnostic, StoppedError, type StopOptions } from "..";
import { howToBuild, oneOf } from "../options";
import type { CommandLine } from "./command";
import { warn } from "./terminal";

export async function compileOperands(line: CommandLine): Promise<Program> {
  return withWarnings(await compile(line.operands, { dialect: line.text("dialect") }));
}

export function withWarnings(program: Program): Program {
  program.warnings.forEach((warning) => warn(renderDiagnostic(warning)));
  return program;
}

export function noteFallback(line: CommandLine): void {
  if ((line.text("backend") ?? "auto") === "auto" && info().backend === "ts") {
    warn(`ketvm: the native engine did not load, so the slower TypeScript engine is in use. ${howToBuild}`);
  }
}

/** The first format is the default. */
export function readFormat<const Format extends string>(line: CommandLine, formats: readonly Format[]): Format {
  return oneOf("--format", line.text("format") ?? formats[0], formats);
}

export function readStopOptions(line: CommandLine): StopOptions {
  return { timeout: line.number("timeout"), stopOnSigint: true, stopOnSigterm: true };
}

/** Shows a call's result or, if it was stopped, the part that had finished. The stop is then thrown on. */
export async function showing<Result>(
  call: Promise<Result>,
  show: (result: Result, stopped?: StoppedError) => void | Promise<void>,
): Promise<Result> {
  const result = await call.catch(async (error: unknown) => {
    if (error instanceof StoppedError) await show(error.partial as Result, error);
    throw error;
  });
  await show(result);
  return result;
}
