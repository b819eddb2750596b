// A compiled program. It is plain data, so it can be posted to a worker.

/** Bit 0 is Adjoint and bit 1 is Controlled. */
export enum Specialization {
  Body,
  Adjoint,
  Controlled,
  ControlledAdjoint,
}

export type PrimitiveName = "Int" | "BigInt" | "Double" | "Bool" | "String" | "Result" | "Pauli" | "Qubit" | "Range";

/** A type as the VM needs it. Values carry no tags, so printing and conversion follow a shape. */
export type Shape =
  | { readonly kind: PrimitiveName | "callable" }
  /** A type that nothing determined, such as the item of an array that stays empty. */
  | { readonly kind: "unknown" }
  | { readonly kind: "array"; readonly item: Shape }
  /** A range with an open end is held as (start, step, end), and has the bits of OpenSlice's operand in `openEnds`. */
  | { readonly kind: "tuple"; readonly items: readonly Shape[]; readonly openEnds?: number }
  | UdtShape;

/** A newtype or a struct. Its values are those of its base. */
export interface UdtShape {
  readonly kind: "udt";
  readonly name: string;
  readonly base: Shape;
  /** Each path lists the tuple positions from the base down to the field; it is empty where the field is the base. */
  readonly fields: readonly { readonly name: string; readonly path: readonly number[] }[];
}

/** Where the dialects differ at run time. They hold for the whole program, library code included. */
export interface Rules {
  /** Interpolation prints `True`, `[1,2]`, `1E-07` and `q:0`. */
  readonly dotnetPrinting: boolean;
  /** An Int shift takes its count mod 64. Otherwise a count past 63 fails and a negative one shifts the other way. */
  readonly maskedShifts: boolean;
  /** Shift counts and BigInt exponents fail unless they fit in 32 bits. */
  readonly narrowCounts: boolean;
  /** An Int power wraps. Otherwise overflow fails. */
  readonly wrappingPower: boolean;
  /** The smallest Int divided by -1 fails. Otherwise it wraps. */
  readonly checkedDivision: boolean;
  /** `a[-1]` reads the last item. */
  readonly negativeIndices: boolean;
  /** A range with step 0 fails when built, and `w/` over a range fails on a wrong item count. */
  readonly strictRanges: boolean;
  /** A qubit whose last use was a measurement of this kind is reset on release, in place of an error. */
  readonly releaseAfterMeasurement: "never" | "any" | "single";
  /** `borrow` lends a live qubit where it can. Otherwise the qubit is fresh, and is not checked when given back. */
  readonly borrowsLiveQubits: boolean;
  /** The id freed last is reused first. Otherwise the lowest free id is. */
  readonly reusesLastFreed: boolean;
}

/** One specialization of one callable, for one choice of its type arguments. */
export interface FunctionCode {
  readonly callable: number;
  readonly specialization: Specialization;
  /** Its code is `code[start..end)`. */
  readonly start: number;
  readonly end: number;
  /** Slots filled by the caller: the captures, then the controls if it is controlled, then the parameters. */
  readonly arity: number;
  /** All slots, the caller's included. */
  readonly slots: number;
}

export interface CallableInfo {
  /** With its namespace; `<lambda>` for a lambda or a partial application, and `<entry>` for an entry expression. */
  readonly name: string;
  /** A function cannot touch qubits' state or draw random numbers. */
  readonly kind: "function" | "operation";
  readonly captures: number;
  /** A callable value's argument is spread over this many slots, unless that is one. */
  readonly parameters: number;
  /** Indices into `functions` by Specialization; -1 where the program cannot call one. */
  readonly specializations: readonly number[];
}

/** A `body intrinsic` callable, for one choice of its type arguments. The VM or the host supplies it by name. */
export interface BuiltinInfo {
  readonly namespace: string;
  readonly name: string;
  readonly fromLibrary: boolean;
  /** It has `@NoiseIntrinsic`, and stands for the noise that a model gives it. */
  readonly isNoiseSite?: boolean;
  readonly parameters: readonly Shape[];
  readonly output: Shape;
}

export interface SourceInfo {
  readonly path: string;
  /** Absent for a library file, whose positions are not shown. */
  readonly text?: string;
}

export interface EntryInfo {
  /** Takes one argument a parameter. */
  readonly function: number;
  /** One that `isOptional` is an array, and is empty if it is left out. */
  readonly parameters: readonly { readonly name: string; readonly shape: Shape; readonly isOptional?: boolean }[];
  readonly output: Shape;
}

export type Constant = number | bigint | boolean | string;

/** A session builds the arrays and tuples of its variables into its code. */
export type PooledConstant = Constant | readonly PooledConstant[];

export interface Bytecode {
  readonly code: Int32Array;
  readonly constants: readonly PooledConstant[];
  readonly functions: readonly FunctionCode[];
  readonly callables: readonly CallableInfo[];
  readonly builtins: readonly BuiltinInfo[];
  readonly shapes: readonly Shape[];
  readonly sources: readonly SourceInfo[];
  /** Triples (code position, index into `sources`, text offset) by rising position; each holds until the next. */
  readonly sourceMap: Int32Array;
  readonly entry: EntryInfo;
  /** For a circuit file, whose entry has qubits of its own: the same on the caller's, which are its last parameter. */
  readonly preparation?: EntryInfo;
  readonly rules: Rules;
  /** The `@NoiseIntrinsic` callables, whether or not the entry reaches them. `qubits` is absent if it can vary. */
  readonly noiseIntrinsics?: readonly { readonly name: string; readonly qubits?: number }[];
}

/** A program that reaches one of these built-ins gets a CountCall in every function, and no gate is inlined. */
export const callCountingBuiltins: ReadonlySet<string> = new Set([
  "StartCountingOperation",
  "StartCountingFunction",
  "StartWatchingCalls",
]);
