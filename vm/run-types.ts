import type { Specialization } from "./bytecode/program";
import type { Amplitudes, EngineOptions } from "./quantum/state";
import type { Value } from "./values";

export type Output =
  | { readonly kind: "message"; readonly text: string }
  | { readonly kind: "state"; readonly qubits: number; readonly amplitudes: Amplitudes }
  /** Row by row, with real and imaginary parts interleaved. */
  | { readonly kind: "matrix"; readonly size: number; readonly values: Float64Array };

export interface StackFrame {
  /** As a Q# user would write it, such as `Adjoint Demo.Prepare`. */
  readonly callable: string;
  /** Absent inside the standard libraries. Lines and columns count from 1. */
  readonly place?: { readonly path: string; readonly line: number; readonly column: number };
}

export interface Failure {
  /** The kind of error, such as `Fail`, `IndexOutOfRange` or `DivisionByZero`. */
  readonly code: string;
  readonly message: string;
  /** Innermost first. */
  readonly stack: readonly StackFrame[];
}

export type Outcome = { readonly value: Value } | { readonly failure: Failure };

/** Stands in for a `body intrinsic`. The arguments follow the shapes in the program's `builtins`. */
export type HostIntrinsic = (args: readonly Value[], specialization: Specialization) => Value;

export interface RunSettings {
  /** One for each parameter of the entry. */
  readonly args: readonly Value[];
  readonly engine: EngineOptions;
  /** Probabilities of X, Y and Z errors. */
  readonly noise?: readonly [number, number, number];
  /** By qualified name. */
  readonly intrinsics?: ReadonlyMap<string, HostIntrinsic>;
  /** False keeps every function in the interpreter. */
  readonly translate?: boolean;
  /** Called often from every kind of loop. True ends the run. */
  readonly shouldStop?: () => boolean;
}

export interface ShotSettings extends RunSettings {
  /** A non-negative safe integer. */
  readonly seed: number;
  /** Runs shots `firstShot .. firstShot + shots - 1`. */
  readonly firstShot: number;
  readonly shots: number;
  /** Whose output each `ShotGroup` carries. */
  readonly keepOutput: "none" | "all";
  /** Hears the output of shot `firstShot` as it happens. */
  readonly onOutput?: (output: Output) => void;
}

/** Shots that took the same path. Groups arrive in no particular order. */
export interface ShotGroup {
  /** Offsets from `firstShot`, in no particular order; valid only until the next group is asked for. */
  readonly shots: Uint32Array;
  readonly outcome: Outcome;
  readonly output: readonly Output[];
}
