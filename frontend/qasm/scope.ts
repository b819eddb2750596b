// What the checker knows at a point of a program: the names in scope, and what encloses the point.
import type { BuiltinInfo } from "../../vm/bytecode/program";
import { didYouMean } from "../check/spelling";
import { maxDiagnostics, maxRegisterSize } from "../circuit/limits";
import { isFixed, load, type Node, type Routine, store, type Variable } from "../circuit/nodes";
import { Abort, type Reporter } from "../diagnostics";
import type { Span } from "../source";
import { builtinConstants } from "./functions";
import type { GateDefinition } from "./library";
import type { Name } from "./tree";
import { counted, isQuantum, qubitType, refusal, type Type, type Value } from "./types";

/** A `def` or an `extern`. */
export interface Subroutine {
  readonly callee: Routine | BuiltinInfo;
  readonly parameters: readonly { readonly name?: string; readonly type: Type; readonly isMutable: boolean }[];
  readonly output: Type;
  /** It can reach an `end`. */
  ends: boolean;
  /** It names physical qubits, and so takes their array as a last parameter. */
  usesPhysical: boolean;
  /** It is an `extern`, or can reach one. */
  usesHost: boolean;
}

/** The function whose code is being built. */
export interface Frame {
  readonly kind: "program" | "gate" | "def";
  /** The array of physical qubits. A gate has none. */
  readonly physical?: Variable;
  readonly subroutine?: Subroutine;
  /** The mutable arrays that a subroutine hands back. */
  readonly handedBack?: Node[];
  /** Its outermost block in the scope's list. */
  readonly firstBlock: number;
  loops: number;
}

/** Ends the check of a statement that uses a name whose declaration has already been reported as wrong. */
class Echo extends Error {}

export function variableValue(type: Type, variable: Variable): Value {
  return { type, node: load(variable), write: (value) => store(variable, value), variable };
}

/** Gates have names of their own, so a variable may be called `x` or `t`. */
export class Scope {
  readonly gates = new Map<string, GateDefinition>();
  readonly subroutines = new Map<string, Subroutine>();
  /** The gates and subroutines whose definitions were wrong. */
  readonly spoiled = new Set<string>();
  /** The standard gates are included. */
  hasLibrary = false;
  /** One more than the highest physical qubit. */
  physicalCount = 0;
  declaredCount = 0;
  frame: Frame;
  /** Undefined marks a name whose declaration was wrong. */
  private readonly blocks = [new Map<string, Value | undefined>()];
  private readonly warned = new Set<string>();

  constructor(
    readonly reporter: Reporter,
    physical?: Variable,
  ) {
    this.frame = { kind: "program", physical, firstBlock: 0, loops: 0 };
  }

  get isGlobal(): boolean {
    return this.blocks.length === 1;
  }

  nested<T>(work: () => T, frame?: Omit<Frame, "firstBlock" | "loops">): T {
    const outer = this.frame;
    if (frame) this.frame = { ...frame, firstBlock: this.blocks.length, loops: 0 };
    this.blocks.push(new Map());
    try {
      return work();
    } finally {
      this.blocks.pop();
      this.frame = outer;
    }
  }

  /** Reports an error that ends the check of one statement. Any other is thrown on. */
  report(error: unknown): void {
    if (error instanceof Echo) return;
    if (!(error instanceof Abort) || ["ProgramTooLarge", "TooDeep"].includes(error.problem.code)) throw error;
    if (this.reporter.errorCount < maxDiagnostics) this.reporter.report(error.span, error.problem);
  }

  warn(span: Span, code: string, message: string, hint?: string): void {
    const place = `${span.start}:${span.file.path}`;
    if (this.warned.size >= maxDiagnostics || this.warned.has(place)) return;
    this.warned.add(place);
    this.reporter.warn(span, code, message, hint);
  }

  /** The name exists only after `make`, so that its value can use one that it hides. */
  declare({ text, span }: Name, make: () => Value): void {
    const names = this.blocks[this.blocks.length - 1];
    if (names.has(text)) throw refusal(span, "DuplicateName", `\`${text}\` is already declared`);
    if (text.startsWith("$")) throw refusal(span, "Syntax", "a physical qubit cannot be declared");
    let value: Value | undefined;
    try {
      value = make();
    } finally {
      names.set(text, value);
    }
  }

  lookUp({ text, span }: Name): Value {
    if (text[0] === "$") return this.physicalQubit(Number(text.slice(1)), span);
    for (let level = this.blocks.length - 1; level >= 0; level--) {
      const value = this.blocks[level].get(text);
      if (value && (level >= this.frame.firstBlock || (isFixed(value.node) && !isQuantum(value.type)))) return value;
      if (value) {
        const message = `\`${text}\` is not a constant, so a \`${this.frame.kind}\` cannot see it`;
        throw refusal(span, "NotVisible", message, "pass it as an argument");
      }
      if (this.blocks[level].has(text)) throw new Echo();
    }
    const value = builtinConstants.get(text);
    if (value) return value;
    const names = [...this.blocks.flatMap((names) => [...names.keys()]), ...builtinConstants.keys()];
    const hint = this.gates.has(text) ? "a gate needs qubits after its name" : didYouMean(text, names);
    throw refusal(span, "UnknownName", `\`${text}\` is not declared`, hint);
  }

  /** The error for a gate or a function that does not exist. */
  unknown({ text, span }: Name, kind: string, candidates: Iterable<string>, hint?: string): Error {
    if (this.spoiled.has(text)) return new Echo();
    return refusal(span, "UnknownName", `there is no ${kind} \`${text}\``, hint ?? didYouMean(text, candidates));
  }

  physicalQubits(span: Span): Variable {
    const { physical, subroutine } = this.frame;
    if (!physical) throw refusal(span, "NotVisible", "a gate's definition cannot use physical qubits");
    if (subroutine) subroutine.usesPhysical = true;
    return physical;
  }

  checkQubitCount(count: number, span: Span): void {
    if (count <= maxRegisterSize) return;
    throw refusal(
      span,
      "TooManyQubits",
      `the program has too many qubits: the limit is ${counted(maxRegisterSize, "qubit")}`,
    );
  }

  private physicalQubit(index: number, span: Span): Value {
    const array = this.physicalQubits(span);
    this.checkQubitCount(this.declaredCount + index + 1, span);
    this.physicalCount = Math.max(this.physicalCount, index + 1);
    return { type: qubitType, node: { kind: "qubit", array, index } };
  }
}
