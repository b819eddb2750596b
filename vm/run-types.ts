import type { Gate } from "./bytecode/gates";
import type { BuiltinInfo, Specialization } from "./bytecode/program";
import type { Engine } from "./engines/engine";
import type { LockstepMode } from "./lockstep/lockstep";
import type { NoiseSettings } from "./noise/noise";
import type { Amplitudes, EngineOptions } from "./quantum/state";
import type { Sampling } from "./sampling/record";
import type { Pauli, Value } from "./values";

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

/** Stands in for a `body intrinsic`. `info` has the shapes of this call, which vary if the callable is generic. */
export type HostIntrinsic = (args: readonly Value[], specialization: Specialization, info: BuiltinInfo) => Value;

export interface RunSettings extends NoiseSettings {
  /** One for each parameter of the entry. */
  readonly args: readonly Value[];
  readonly engine: EngineOptions;
  /** By qualified name. */
  readonly intrinsics?: ReadonlyMap<string, HostIntrinsic>;
  /** False keeps every function in the interpreter, and "eager" translates each before its first call. */
  readonly translate?: boolean | "eager";
  /** Called often from every kind of loop. True ends the run. */
  readonly shouldStop?: () => boolean;
  /** Hears, perhaps often, of something that the user may not have meant. */
  readonly onNotice?: (text: string) => void;
  readonly lockstep?: LockstepMode;
  readonly register?: Register;
  /** Hears each shot's measurements and detectors, which then stand for its value. */
  readonly sampling?: Sampling;
}

/** Fresh qubits that the entry gets as one more argument. What is read from them at its end stands for its value. */
export interface Register {
  readonly qubits: number;
  /** It may give columns. */
  read(engine: Engine, ids: readonly number[]): Value;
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
  /** Hears that the work now grows with the number of shots, from about so many on. */
  readonly onSpread?: (leastShots: number) => void;
  /** The engine for which `onSpread` was called has been given up, so the shots share their work again. */
  readonly onGather?: () => void;
  /** The same for the batches of one run, which then share what they learn about the engines. */
  readonly runKey?: string;
  /** Hears of each path that reaches its end. */
  readonly onPath?: (engine: "amplitudes" | "stabilizer") => void;
}

/** Shots that have the same result. Groups arrive in no particular order. */
export interface ShotGroup {
  readonly count: number;
  /** Offsets from `firstShot`, in no particular order. Listing them takes time, and only works until the next group. */
  readonly shots: Uint32Array;
  /** Set where the groups so far are exactly the first shots of the batch: to how many those are. */
  readonly prefix?: number;
  readonly outcome: Outcome;
  readonly output: readonly Output[];
}

/** `stopped` when `shouldStop` or the engine's stop flag ended the run early. */
export type RunEnd = "finished" | "stopped";

export interface ExactSettings extends RunSettings {
  /** A path that is less likely than this is not followed. Default `defaultCutoff`. */
  readonly cutoff?: number;
  /** Hears the output of one path as it happens. */
  readonly onOutput?: (output: Output) => void;
}

export interface ExactResult {
  /** One for each distinct value or failure, unless it is huge. With `unexplored`, the weights add up to 1. */
  readonly outcomes: readonly { readonly outcome: Outcome; readonly weight: number }[];
  readonly cutoff: number;
  /** The weight of the paths that were cut off, or left when the run was stopped. */
  readonly unexplored: number;
  readonly end: RunEnd;
}

/** The program's outcomes cannot be listed: it makes a continuous draw, or has too many. */
export class InexactError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** One step of a shot's circuit. Qubits are wires, numbered from 0 below the trace's `width`. */
export type TracedOperation =
  /** CNOT, CCNOT, CY and CZ come as X, Y and Z with controls. Only S, T and SX are ever `adjoint`. */
  | {
      readonly kind: "gate";
      readonly gate: Gate;
      readonly adjoint: boolean;
      readonly angle: number;
      readonly targets: readonly number[];
      readonly controls: readonly number[];
    }
  /** e^(i·angle·P). With no targets it is a phase. */
  | {
      readonly kind: "exp";
      readonly paulis: readonly Pauli[];
      readonly angle: number;
      readonly targets: readonly number[];
      readonly controls: readonly number[];
    }
  /** Row by row with its parts interleaved. The first target is the high bit of a row number. */
  | {
      readonly kind: "unitary";
      readonly matrix: Float64Array;
      readonly targets: readonly number[];
      readonly controls: readonly number[];
    }
  /** One joint measurement, with one result. `M(q)` has the one Pauli Z. */
  | { readonly kind: "measure"; readonly paulis: readonly Pauli[]; readonly targets: readonly number[] }
  | { readonly kind: "reset"; readonly targets: readonly number[] };

export interface TraceSettings extends RunSettings {
  readonly seed: number;
  readonly shot: number;
  readonly onOutput?: (output: Output) => void;
  /** Hears each operation as it happens, and may keep it. */
  readonly onOperation?: (operation: TracedOperation) => void;
}

export interface Trace {
  /** Absent if the run was stopped; the figures then cover what had run. */
  readonly outcome?: Outcome;
  /** By name, with a `C` for each of up to two controls and `C3`, `C4`... beyond: `H`, `CX`, `CCX`, `C5Z`, `Tdg`, `M`. */
  readonly counts: Readonly<Record<string, number>>;
  /** All operations but measurements and resets. */
  readonly gates: number;
  readonly measurements: number;
  /** T and its adjoint, with no controls. */
  readonly tCount: number;
  /** The longest chain of operations that share qubits, measurements and resets included. */
  readonly depth: number;
  /** The most qubits that were live at once. */
  readonly width: number;
}
