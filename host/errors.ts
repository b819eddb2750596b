import type { Diagnostic } from "../frontend/api";

/** Wrong usage or unreadable input. The command exits with 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The program does not compile. The command exits with 3. */
export class CompileError extends Error {
  override readonly name = "CompileError";

  constructor(
    /** Errors and warnings, in source order. */
    readonly diagnostics: readonly Diagnostic[],
    /** The dialect that the program was read as. */
    readonly dialect: string,
  ) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    super(errors.map((error) => `${error.path}:${error.line}:${error.column}: ${error.message}`).join("\n"));
  }
}

/** The run as a whole cannot be done, which is not the same as a failed shot. The command exits with 1. */
export class RunError extends Error {
  override readonly name = "RunError";
}

export type StopReason = "aborted" | "interrupted" | "timeout" | "limit";
export type StopSignal = "SIGINT" | "SIGTERM";

/** The run ended early. The command exits with 130 for Ctrl-C, with 143 for SIGTERM, and otherwise with 1. */
export class StoppedError<Partial = unknown> extends Error {
  override readonly name: "AbortError" | "TimeoutError" | "LimitError";

  constructor(
    readonly reason: StopReason,
    message: string,
    /** What the call would have returned, covering the work that had finished. */
    readonly partial: Partial,
    /** What interrupted the run. */
    readonly signal?: StopSignal,
  ) {
    super(message);
    this.name = reason === "timeout" ? "TimeoutError" : reason === "limit" ? "LimitError" : "AbortError";
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const fileProblems: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ELOOP: "its symbolic links form a loop",
  ENOSPC: "the disk is full",
};

/** Why a file operation failed, in plain words. */
export function fileProblem(error: unknown): string {
  return fileProblems[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}

/** Turns whatever goes wrong in `read` into a UsageError that names the path. */
export function reading<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${fileProblem(error)}.`);
  }
}
