// The options and results of sessions.
import type { Diagnostic, UserType, ValueType } from "../../frontend/api";
import type { InlineProgram } from "../compile";
import type { Program } from "../program";
import type { Argument, EntryOptions, Output, SimulationOptions, StopOptions } from "../types";
import type { SessionCallable } from "./callable";

export interface SessionOptions extends SimulationOptions, Pick<EntryOptions, "intrinsics"> {
  /** A project, as `compile` takes it: one or more paths, or else `sources`. */
  readonly path?: string | readonly string[];
  readonly sources?: InlineProgram["sources"];
  /** By default the project's, and with no project `modern`. */
  readonly dialect?: string;
  /** As in `qsharp.json`, for the fragments. */
  readonly languageFeatures?: readonly string[];
  /** What `Std.Core.ConfigValue` gives, by name. The type of its default decides whether a number is an Int. */
  readonly config?: Readonly<Record<string, number | bigint | boolean | string>>;
  /** Drawn by default. */
  readonly seed?: number;
}

export interface CallOptions extends StopOptions {
  /** Hears messages and dumps as they happen, in place of the result's `output`. */
  readonly onOutput?: (output: Output) => void;
}

export interface EvalOptions extends CallOptions {
  /** Names the fragment in diagnostics and stacks. Default `<input N>`. */
  readonly path?: string;
  /** Takes in the declarations and imports, and neither checks nor runs the statements. */
  readonly declareOnly?: boolean;
  /** Hears what the fragment declares once it has compiled, which holds even if it then fails. */
  readonly onCompiled?: (compiled: CompiledFragment) => void;
}

/** As a JsonValue, but a callable is an object that the session can call. */
export type SessionValue =
  number | boolean | string | SessionCallable | readonly SessionValue[] | { readonly [field: string]: SessionValue };

export type SessionArgument =
  Argument | SessionCallable | readonly SessionArgument[] | { readonly [field: string]: SessionArgument };

/** One for each parameter in order, or by the parameters' names. */
export type SessionArguments = readonly SessionArgument[] | Readonly<Record<string, SessionArgument>>;

export interface CallResult {
  readonly value: SessionValue;
  readonly type: ValueType;
  /** The value as modern Q# prints it. */
  readonly text: string;
  readonly output: readonly Output[];
}

export interface CompiledFragment {
  readonly warnings: readonly Diagnostic[];
  /** Those that the fragment declared. */
  readonly callables: readonly SessionCallable[];
  readonly types: readonly UserType[];
}

export type Evaluation = CallResult & CompiledFragment;

export interface SessionVariable {
  readonly name: string;
  readonly type: ValueType;
  readonly mutable: boolean;
}

/** A call, ready for runs on a fresh state: `program.run({ args, shots })`. */
export interface SessionEntry {
  readonly program: Program;
  readonly args: Readonly<Record<string, Argument>>;
}
