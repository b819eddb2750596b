// The public API. The command line is a client of it.
export type { Diagnostic, Source } from "../frontend/api";
export type { StackFrame } from "../vm/run-types";
export type { Shape } from "../vm/bytecode/program";
export { compile, type CompileOptions, type InlineProgram, type ProjectCopy, type Snippet } from "./compile";
export { CompileError, RunError, StoppedError, type StopReason, type StopSignal, UsageError } from "./errors";
export { type Info, info, version } from "./info";
export type { Program } from "./program";
export { renderDiagnostic } from "./render/diagnostic";
export type * from "./count/types";
export type * from "./observe/types";
export type * from "./sample/types";
export * from "./session";
export type * from "./sweep/types";
export { merge, sweepCsv, work } from "./sweeps";
export type * from "./types";
export { StateDump } from "./values/state-dump";
