// A session: Q# that is evaluated piece by piece, with declarations, variables and qubits that last.
import type { CallableType, CheckedProgram, Diagnostic, UserType } from "../../frontend/api";
import type { Declaration } from "../../frontend/check/declarations";
import type { Call, Compiled, Fragment, SessionCompiler } from "../../frontend/session";
import { type HeldCallable, heldDeclaration, heldValue } from "../../frontend/session/callables";
import { describeType } from "../../frontend/session/value-types";
import type { PlainValue } from "../../vm/bytecode/session";
import { formatValue } from "../../vm/format";
import type { Value } from "../../vm/values";
import { Compilation, type Project } from "../compilation";
import { CompileError, UsageError } from "../errors";
import { invalid, rejectUnknownOptions, resolveSeed, stopOptionNames } from "../options";
import { Program } from "../program";
import { withoutByteOrderMark } from "../project/text";
import { type ImportOptions, importOpenQasm } from "../qasm/import";
import { withStopper } from "../run/stopper";
import { valueTooLarge } from "../run/shot-tasks";
import type { Output } from "../types";
import { maxValueSize, sizeOf } from "../values/size";
import { dumpsIn } from "../values/output";
import type { StateDump } from "../values/state-dump";
import { toJson } from "../values/to-json";
import { sortArguments } from "./arguments";
import { SessionCallable } from "./callable";
import { EvaluationError } from "./errors";
import type { Request, Runner } from "./runner";
import type {
  CallOptions,
  CallResult,
  EvalOptions,
  Evaluation,
  SessionArguments,
  SessionEntry,
  SessionValue,
  SessionVariable,
} from "./types";

const callOptionNames = ["onOutput", ...stopOptionNames];

/** A sweep knows its program by its files, and a session has none. */
const noProject: Project = {
  get root(): never {
    throw new UsageError("A session has no files, which a sweep needs. Put its code in a file, and compile that.");
  },
};

/** Calls take turns, in the order in which they are made. */
export class Session {
  /**
   * The session's declarations and variables as they are now, for runs on a fresh state. These change nothing in the
   * session, and take their own seed, noise and other options.
   */
  readonly program: Program;
  private readonly declared = new WeakMap<Declaration, SessionCallable>();
  /** The code of each callable whose arguments are all data. */
  private readonly liveCalls = new WeakMap<SessionCallable, Call>();
  private readonly freshCalls = new WeakMap<SessionCallable, Program>();
  private queue: Promise<unknown> = Promise.resolve();
  private fragments = 0;
  private isClosed = false;

  /** @internal */
  constructor(
    private readonly compiler: SessionCompiler,
    private readonly runner: Runner,
  ) {
    this.program = new Program(new Compilation(noProject, compiler));
  }

  /** `modern`, `classic` or `2018`. */
  get dialect(): string {
    return this.compiler.dialect;
  }

  /** Those of the project. */
  get warnings(): readonly Diagnostic[] {
    return this.compiler.diagnostics;
  }

  get seed(): number {
    return this.runner.seed;
  }

  /** Starts the random draws afresh, from this seed or a drawn one. */
  async reseed(seed?: number): Promise<void> {
    const chosen = resolveSeed(seed);
    return this.inTurn(async () => this.runner.reseed(chosen));
  }

  /** Compiles and runs declarations, statements and a last expression. Throws a CompileError or an EvaluationError. */
  async eval(text: string, options: EvalOptions = {}): Promise<Evaluation> {
    rejectUnknownOptions(options, ["path", "declareOnly", "onCompiled", ...callOptionNames]);
    if (typeof text !== "string") invalid("The code", "text", text);
    const { path = `<input ${++this.fragments}>` } = options;
    if (typeof path !== "string") invalid("path", "text", path);
    return this.inTurn(async () => {
      const fragment = this.compiled(
        this.compiler.compile({ path, text: withoutByteOrderMark(text) }, options.declareOnly),
      );
      this.program.compilation.forgetEntries();
      const { warnings, declarations } = fragment;
      const compiled = { warnings, callables: this.callablesOf(declarations), types: typesOf(declarations) };
      options.onCompiled?.(compiled);
      try {
        return Object.assign(await this.run(fragment, {}, options), compiled);
      } finally {
        this.program.compilation.forgetEntries();
      }
    });
  }

  /** Makes an OpenQASM program callable from Q#. Throws as `eval` does. */
  async importOpenQasm(text: string, options: ImportOptions & EvalOptions = {}): Promise<Evaluation> {
    const { path, name, as, readIncludes, ...rest } = options;
    const circuit = importOpenQasm(text, { path, name, as, readIncludes });
    this.compiler.circuits.push(circuit);
    return Object.assign(await this.eval(circuit.qsharp, { ...rest, path: "<import>" }), {
      warnings: circuit.warnings,
    });
  }

  /** Calls a callable on the live state. Throws an EvaluationError if it fails. */
  async call(
    callee: string | SessionCallable,
    args: SessionArguments = [],
    options: CallOptions = {},
  ): Promise<CallResult> {
    rejectUnknownOptions(options, callOptionNames);
    return this.inTurn(() => this.callNow(this.resolve(callee), args, options));
  }

  /** The same call for runs on a fresh state. Parameters that get no value here are left for the run's `args`. */
  entry(callee: string | SessionCallable, values: SessionArguments = []): SessionEntry {
    const { compiler } = this;
    const callable = this.resolve(callee);
    const { given, args } = sortArguments(compiler, callable, values, false);
    const program = cached(this.freshCalls, callable, !given.some(Boolean), () => {
      const { bytecode } = this.compiled(compiler.call(callable.code, given, false));
      const emit: CheckedProgram["emit"] = (entry) => {
        if (entry === undefined) return { bytecode };
        throw new UsageError(`This program is a call of ${callable.name}, and has no other entry.`);
      };
      return new Program(
        new Compilation(noProject, { dialect: compiler.dialect, diagnostics: [], callables: [], emit }),
      );
    });
    return { program, args };
  }

  /** The state of the live qubits, the first-allocated leftmost. */
  async dump(options: Omit<CallOptions, "onOutput"> = {}): Promise<StateDump> {
    rejectUnknownOptions(options, stopOptionNames);
    return this.inTurn(async () => {
      const { compiler } = this;
      const call = this.compiled(compiler.call(compiler.libraryCallable("Std.Diagnostics", "DumpMachine"), [], true));
      return dumpsIn((await this.run(call, {}, options, false)).output)[0];
    });
  }

  /** The newest callable of each name, the project's included. */
  callables(): SessionCallable[] {
    return this.callablesOf(this.compiler.names.declarations.values());
  }

  /** Finds a callable by its name, with as much of the namespace as tells it from others. */
  callable(name: string): SessionCallable {
    if (typeof name !== "string") invalid("The callable", "a name, or a callable of this session", name);
    const { declarations } = this.compiler.names;
    const exact = declarations.get(name);
    const near = exact ? [exact] : [...declarations.values()].filter((it) => it.qualifiedName.endsWith(`.${name}`));
    const [first, ...others] = this.callablesOf(near);
    if (!first) throw new UsageError(`The session has no callable '${name}'.`);
    if (others.length === 0) return first;
    throw new UsageError(
      `Several callables are named '${name}': ${[first, ...others].map((it) => it.name).join(", ")}.`,
    );
  }

  types(): UserType[] {
    return typesOf(this.compiler.names.declarations.values());
  }

  variables(): SessionVariable[] {
    return [...this.compiler.variables].map(([name, { local }]) => ({
      name,
      type: describeType(local.type),
      mutable: local.mutable,
    }));
  }

  /** Frees the live state, once the calls made so far have ended. */
  close(): Promise<void> {
    this.isClosed = true;
    return this.queue.then(() => this.runner.close());
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.isClosed) throw new UsageError("The session is closed.");
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private resolve(callee: string | SessionCallable): SessionCallable {
    return callee instanceof SessionCallable ? callee : this.callable(callee);
  }

  private callNow(callable: SessionCallable, values: SessionArguments, options: CallOptions): Promise<CallResult> {
    const { given, args } = sortArguments(this.compiler, callable, values, true);
    const compile = (): Call => this.compiled(this.compiler.call(callable.code, given, true));
    return this.run(cached(this.liveCalls, callable, !given.some(Boolean), compile), args, options);
  }

  private run(call: Call | Fragment, args: Request["args"], options: CallOptions, draws = true): Promise<CallResult> {
    return withStopper(options, async (stopper) => {
      const output: Output[] = [];
      const request = { bytecode: call.bytecode, args, keepsQubits: "keep" in call && call.keepsQubits, draws };
      const { outcome, kept, lostQubits } = await this.runner.run(request, options, stopper, output);
      if ("keep" in call) call.keep(kept);
      try {
        if (!outcome) stopper.throwIfStopped({ output });
        if (outcome && "failure" in outcome) throw new EvaluationError(outcome.failure, output);
      } catch (error) {
        if (lostQubits) (error as Error).message += " The session's live qubits are lost.";
        throw error;
      }
      const { value } = outcome as { readonly value: Value };
      if (sizeOf(value) > maxValueSize) throw new EvaluationError(valueTooLarge, output);
      return this.resultOf(call, value, output);
    });
  }

  private resultOf({ bytecode, type, hold }: Call, value: Value, output: readonly Output[]): CallResult {
    const { callables } = bytecode;
    const asCallable = (part: Value, shape: unknown): SessionCallable => {
      const code: HeldCallable = heldValue(hold(part as PlainValue), shape as CallableType);
      return new SessionCallable(formatValue(part, code.type, false, callables), code, this.compiler);
    };
    return {
      value: toJson(value, type, asCallable) as SessionValue,
      type,
      get text(): string {
        return formatValue(value, type, false, callables);
      },
      output,
    };
  }

  private compiled<Result extends Call>(result: Compiled<Result>): Result {
    if ("bytecode" in result) return result;
    throw new CompileError(result.diagnostics, this.dialect);
  }

  private callablesOf(declarations: Iterable<Declaration>): SessionCallable[] {
    return [...declarations].flatMap((it) =>
      it.kind === "callable"
        ? cached(
            this.declared,
            it,
            true,
            () => new SessionCallable(it.qualifiedName, heldDeclaration(it), this.compiler),
          )
        : [],
    );
  }
}

function typesOf(declarations: Iterable<Declaration>): UserType[] {
  return [...declarations].flatMap((it) => (it.kind === "type" ? (describeType(it.type) as UserType) : []));
}

function cached<Key extends object, Item>(
  cache: WeakMap<Key, Item>,
  key: Key,
  applies: boolean,
  make: () => Item,
): Item {
  if (!applies) return make();
  const item = cache.get(key) ?? make();
  cache.set(key, item);
  return item;
}
