// What the host gives to the frontend and gets back.
import type { Bytecode, PrimitiveName } from "../vm/bytecode/program";
import type { Program } from "./check/program";

export interface Source {
  /** Shown in diagnostics. */
  readonly path: string;
  readonly text: string;
  /** For a modern file with no `namespace`; by default its base name. */
  readonly namespace?: string;
}

export interface Package {
  readonly sources: readonly Source[];
  /** By alias. A package that several others depend on is the same object in each. */
  readonly dependencies?: ReadonlyMap<string, Package>;
  readonly languageFeatures?: readonly string[];
}

/** Built by `indexLibrary`, and read back from JSON. */
export interface LibraryIndex {
  readonly files: readonly {
    readonly path: string;
    readonly set: "std" | "classic";
    readonly namespace: string;
    /** The file's `import` and `open` lines, as text ranges. */
    readonly imports: readonly (readonly [start: number, end: number])[];
    /** Each name with the text range of the declaration or `export` that gives it. */
    readonly names: readonly (readonly [name: string, start: number, end: number])[];
  }[];
}

export interface Library {
  readonly index: LibraryIndex;
  read(path: string): string;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** Such as `UnknownName`. */
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly path: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  /** The line's text, and how many of its characters from `column` on are at fault. */
  readonly sourceLine: string;
  readonly length: number;
}

export interface CheckOptions {
  readonly library: Library;
  /** `modern`, `classic`, `2018` or `0.N`. Detected from the text by default. */
  readonly dialect?: string;
  /** Opens the standard namespaces around statements that stand outside any callable. */
  readonly snippet?: boolean;
  /** The size of the JavaScript heap, which bounds that of a program. It is asked for only by large ones. */
  heapBytes?(): number;
}

export interface CallableSummary {
  /** With its namespace. */
  readonly name: string;
  readonly kind: "function" | "operation";
  readonly parameterCount: number;
  /** It has `@Test`. */
  readonly isTest: boolean;
}

/** Exactly one of the two: bytecode, or at least one error. */
export type Emitted = { readonly bytecode: Bytecode } | { readonly diagnostics: readonly Diagnostic[] };

export interface CheckedProgram {
  /** `modern`, `classic` or `2018`. */
  readonly dialect: string;
  /** Errors and warnings, in source order. With any error, `emit` must not be called. */
  readonly diagnostics: readonly Diagnostic[];
  /** Those of the root package. */
  readonly callables: readonly CallableSummary[];
  /**
   * Compiles all that an entry reaches. The entry is a callable's name, whose parameters become the program's, or an
   * expression. By default it is the statements outside any callable, else `@EntryPoint()`, else `Main`.
   * An entry that is missing or ambiguous gives the code `NoEntry` or `AmbiguousEntry`.
   * `hasHost` says that the host supplies intrinsics, which may then be any specialization.
   */
  emit(entry?: string, hasHost?: boolean): Emitted;
  /** @internal What a session builds on. A circuit file has none. */
  readonly program?: Program;
}

/** A Q# type, as a session describes it. */
export type ValueType =
  | { readonly kind: PrimitiveName }
  /** A type parameter, which has a name, or the type of code that gives no value. */
  | { readonly kind: "unknown"; readonly name?: string }
  | { readonly kind: "array"; readonly item: ValueType }
  /** Unit has no items. With `openEnds` it is a range with an open end. */
  | { readonly kind: "tuple"; readonly items: readonly ValueType[]; readonly openEnds?: number }
  | UserType
  | CallableType;

/** A struct or a newtype. */
export interface UserType {
  readonly kind: "udt";
  readonly name: string;
  readonly namespace: string;
  readonly base: ValueType;
  /** Each path lists the tuple positions from the base down to the field. */
  readonly fields: readonly { readonly name: string; readonly path: readonly number[]; readonly type: ValueType }[];
}

export interface CallableType {
  readonly kind: "callable";
  readonly callable: "function" | "operation";
  readonly input: ValueType;
  readonly output: ValueType;
  readonly adjoint: boolean;
  readonly controlled: boolean;
}
