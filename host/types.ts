// The options and results of the public API.
import type { Shape } from "../vm/bytecode/program";
import type { StackFrame, Trace } from "../vm/run-types";
import type { NoiseModel } from "./noise/types";
import type { StateDump } from "./values/state-dump";

export type * from "./noise/types";

/**
 * A Q# value as JSON holds it. A Result is 0 or 1, a Pauli is "X", a tuple is an array and a struct is an object.
 * An Int past 2^53, a BigInt and a non-finite Double are strings.
 */
export type JsonValue = number | boolean | string | readonly JsonValue[] | { readonly [field: string]: JsonValue };

/** A value for Q#, read by its declared type. A bigint and Q# text, such as "[One, Zero]", are accepted too. */
export type Argument =
  number | bigint | boolean | string | ArrayLike<Argument> | { readonly [field: string]: Argument };

export interface Signature {
  readonly parameters: readonly { readonly name: string; readonly type: Shape }[];
  readonly returns: Shape;
}

export type Complex = readonly [re: number, im: number];

export type Output =
  | { readonly message: string }
  /** The non-zero amplitudes, with the first-allocated qubit leftmost. `dump` is not enumerable. */
  | { readonly state: Readonly<Record<string, Complex>>; readonly dump: StateDump }
  | { readonly matrix: readonly (readonly Complex[])[] };

/** Stands in for a `body intrinsic`. A qubit comes as its id, and a controlled call has its controls first. */
export type Intrinsic = (
  args: readonly JsonValue[],
  call: { readonly adjoint: boolean; readonly controlled: boolean },
  /** One for each argument. */
  types: readonly Shape[],
) => Argument | void;

/** How and where a state is simulated. */
export interface SimulationOptions {
  /** `auto` is the addon where it loads, and TypeScript otherwise. */
  readonly backend?: "auto" | "native" | "ts";
  readonly simulator?: "auto" | "dense" | "sparse" | "stabilizer";
  readonly precision?: "double" | "single";
  /** Default: the cores that the process may use. */
  readonly threads?: number;
  /** For quantum states: bytes, or text such as "8G". Default: the memory that the process may use. */
  readonly maxMemory?: number | string;
  /** The probabilities of X, Y and Z errors. */
  readonly noise?: readonly [x: number, y: number, z: number];
  /** The probability that a qubit is lost at a noise site. */
  readonly qubitLoss?: number;
  /** The path of a JSON file, or what it would hold. */
  readonly noiseModel?: string | NoiseModel;
}

/** What ends a call early, with a StoppedError that holds the finished results. */
export interface StopOptions {
  readonly signal?: AbortSignal;
  /** Seconds. */
  readonly timeout?: number;
  /** Takes over Ctrl-C while the call runs. */
  readonly stopOnSigint?: boolean;
  /** The same for SIGTERM, with which a scheduler ends a job. */
  readonly stopOnSigterm?: boolean;
}

export interface EntryOptions extends SimulationOptions, StopOptions {
  /** A callable's name or a Q# expression. Default: `@EntryPoint()`, else `Main`. */
  readonly entry?: string;
  readonly args?: Readonly<Record<string, Argument>>;
  /** By name, with the namespace where it is needed. */
  readonly intrinsics?: Readonly<Record<string, Intrinsic>>;
  /** Hears the first shot's output as it happens, in place of the result's `output`. */
  readonly onOutput?: (output: Output) => void;
  /** Hears, once each, of things that the caller may not have meant. */
  readonly onNotice?: (text: string) => void;
}

export interface Progress {
  readonly done: number;
  readonly total: number;
  /** So far, in a run that errors end. */
  readonly errors?: number;
}

export interface RunOptions extends EntryOptions {
  /** Default 1. */
  readonly shots?: number;
  /** A non-negative safe integer. Drawn by default. */
  readonly seed?: number;
  /** Runs only this shot of the seed, counting from 0. */
  readonly shot?: number;
  /** Ends the run with the shot that brings its errors to this many. An error is `true`, `One` or a non-zero Int. */
  readonly maxErrors?: number;
  readonly exact?: false;
  /** Hears the seed once the options are accepted and before the first shot, so that any run can be repeated. */
  readonly onSeed?: (seed: number) => void;
  readonly onProgress?: (progress: Progress) => void;
}

export interface ExactOptions extends EntryOptions {
  readonly exact: true;
  /** A path that is less likely than this is not followed. Default 1e-12. */
  readonly cutoff?: number;
}

export interface TraceOptions extends EntryOptions {
  readonly seed?: number;
  readonly shot?: number;
  /** Also writes the circuit as OpenQASM. */
  readonly qasm?: boolean;
  /** Also writes the program, with its noise and detectors, as a Stim circuit. Throws a RunError if there is none. */
  readonly stim?: boolean;
}

export interface TestOptions extends SimulationOptions, StopOptions, Pick<EntryOptions, "intrinsics"> {
  /** Runs only the tests whose name contains this text. */
  readonly filter?: string;
  readonly seed?: number;
  /** Hears each test as it ends. */
  readonly onTest?: (test: TestResult) => void;
}

export interface RunFailure {
  readonly message: string;
  /** Such as `Fail` or `IndexOutOfRange`. */
  readonly code: string;
  /** The Q# calls, innermost first. */
  readonly stack: readonly StackFrame[];
}

/** The shots that failed with one message. The stack is that of the first. */
export interface CountedFailure extends RunFailure {
  readonly count: number;
  readonly firstShot: number;
}

export interface Summary {
  /** By value, as modern Q# prints it. */
  readonly counts: Readonly<Record<string, number>>;
  readonly failures: readonly CountedFailure[];
  /** Over the shots that gave a value, if that is an Int, Double, Bool or Result. */
  readonly mean?: number;
  readonly standardError?: number;
}

interface Provenance {
  readonly dialect: string;
  readonly backend: "native" | "ts";
}

export interface RunResult extends Summary, Provenance {
  /** How many finished. They are always the first of the seed, with no gap. */
  readonly shots: number;
  readonly seed: number;
  /** The first shot's value, unless it failed. */
  readonly value?: JsonValue;
  /** The first shot's messages and dumps. */
  readonly output: readonly Output[];
  /** The state dumps among `output`. */
  readonly dumps: readonly StateDump[];
}

export interface ExactResult extends Provenance {
  /** By value, as modern Q# prints it. */
  readonly probabilities: Readonly<Record<string, number>>;
  readonly failures: readonly (RunFailure & { readonly probability: number })[];
  readonly cutoff: number;
  /** The weight of the paths that were not followed. */
  readonly unexplored: number;
  readonly mean?: number;
  /** The messages and dumps of one path. */
  readonly output: readonly Output[];
  readonly dumps: readonly StateDump[];
}

export interface TraceResult extends Omit<Trace, "outcome"> {
  readonly seed: number;
  readonly failure?: RunFailure;
  readonly qasm?: string;
  readonly stim?: string;
}

export interface TestResult {
  readonly name: string;
  readonly status: "passed" | "failed";
  /** Why it failed; empty if it passed. */
  readonly message: string;
  readonly failure?: RunFailure;
  readonly output: readonly Output[];
}

export interface TestReport {
  readonly seed: number;
  readonly tests: readonly TestResult[];
  /** In a stopped run, the test that was cut short. */
  readonly unfinished?: string;
}

export type ShotOutcome = ({ readonly value: JsonValue } | { readonly error: string }) & {
  readonly output?: readonly Output[];
};

export type Shot = { readonly shot: number } & ShotOutcome;

/** Consecutive shots, with each outcome held once. */
export interface ShotBatch {
  readonly firstShot: number;
  readonly outcomes: readonly ShotOutcome[];
  /** For each shot, an index into `outcomes`. */
  readonly indices: Int32Array;
}
