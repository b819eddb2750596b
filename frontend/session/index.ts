// Compiles a session: fragments of Q#, each of which sees the declarations and variables of those before it.
//
// Every fragment becomes a program of its own. The variables that it names are built into its code, and those that it
// binds or changes are handed back as it runs. So nothing is run twice, and no cost grows with the history.
import type { Bytecode } from "../../vm/bytecode/program";
import type { PlainValue } from "../../vm/bytecode/session";
import type { CallableSummary, CheckedProgram, CheckOptions, Diagnostic, Emitted, Source, ValueType } from "../api";
import { checkScript, type Script } from "../check/bodies";
import type { CallableDeclaration, Declaration } from "../check/declarations";
import type { Program } from "../check/program";
import { withFeatures } from "../dialect";
import { linkProgram } from "../emit";
import { Held } from "../emit/held";
import type { LinkOptions } from "../emit/linker";
import { Shapes } from "../emit/shapes";
import { findEntry, type EntryScope } from "../entry";
import { lexAll } from "../lexed";
import type { SourceFile, Span } from "../source";
import { parseFile } from "../syntax/parser";
import type { Block, NamespaceSyntax } from "../syntax/tree";
import { callOf, fitsType, heldDeclaration, type HeldCallable } from "./callables";
import { SessionNames, type Layer } from "./names";
import { keeping, recalling, type Variable } from "./scripts";
import { describeType } from "./value-types";

/** The code of one call. */
export interface Call {
  readonly bytecode: Bytecode;
  readonly type: ValueType;
  /** Ties a value that the code gave to its callables. */
  hold(value: PlainValue): Held;
}

export interface Fragment extends Call {
  readonly warnings: readonly Diagnostic[];
  readonly declarations: readonly Declaration[];
  /** It allocates qubits that outlive it. */
  readonly keepsQubits: boolean;
  /** Takes the values that a run of it kept, by their numbers. */
  keep(values: ReadonlyMap<number, PlainValue>): void;
}

export type Compiled<Result> = Result | { readonly diagnostics: readonly Diagnostic[] };

export interface SessionSettings extends Pick<CheckOptions, "heapBytes">, Pick<LinkOptions, "config"> {
  readonly languageFeatures?: readonly string[];
}

export class SessionCompiler implements CheckedProgram {
  /** The imported circuits. Each puts its code behind the callables that stand in for it. */
  readonly circuits: { link(bytecode: Bytecode): Bytecode }[] = [];
  readonly dialect: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly variables = new Map<string, Variable>();
  readonly names: SessionNames;
  readonly program: Program;
  /** A held callable brings along the shapes of its type arguments, so all calls share them. */
  private readonly shapes = new Shapes();
  /** Stands for the host, as the place of its calls. */
  private readonly home: Span;

  /** The project is the session's from now on. */
  constructor(
    project: CheckedProgram,
    private readonly settings: SessionSettings,
  ) {
    this.dialect = project.dialect;
    this.diagnostics = project.diagnostics;
    this.program = project.program as Program;
    this.names = new SessionNames(this.program);
    this.home = { file: { ...this.fileOf({ path: "<host>", text: "" }), isLibrary: true }, start: 0, end: 0 };
  }

  get callables(): CallableSummary[] {
    return this.declaredCallables().map((declaration) => declaration.summary);
  }

  declaredCallables(): CallableDeclaration[] {
    return [...this.names.declarations.values()].filter((declaration) => declaration.kind === "callable");
  }

  /** If the fragment compiles, its declarations and imports hold from now on. */
  compile(source: Source, skipsStatements = false): Compiled<Fragment> {
    const { program, variables } = this;
    const { reporter, options } = program;
    const file = this.fileOf(source);
    const whole = { file, start: 0, end: file.text.length };
    const { result, diagnostics } = reporter.attempt(whole, () => {
      const tokens = lexAll(
        { sources: [source] },
        { ...options, dialect: undefined, heapBytes: this.settings.heapBytes },
      );
      const parts = parseFile(file, reporter, tokens.get(source), true);
      const checked = this.check(skipsStatements ? parts.map(({ name, items }) => ({ name, items })) : parts, whole);
      if (!checked) return undefined;
      const { script, locals, keepsQubits } = keeping(checked.script, variables);
      return { layer: checked.layer, locals, keepsQubits, call: this.link(recalling(script, variables), true) };
    });
    if (!result) return { diagnostics };
    const { layer, locals, keepsQubits, call } = result;
    layer.commit();
    const keep = (values: ReadonlyMap<number, PlainValue>): void =>
      locals.forEach((local, number) => {
        const value = values.get(number);
        if (value !== undefined) variables.set(local.name, { local, held: call.hold(value) });
      });
    return { ...call, warnings: diagnostics, declarations: layer.declarations, keepsQubits, keep };
  }

  /** An entry for a run on a fresh state. It sees the session, and changes nothing in it. */
  emit(text?: string): Emitted {
    const { program, variables, home } = this;
    const scope: EntryScope = {
      program,
      callables: this.declaredCallables(),
      scripts: [],
      isVariable: (name) => variables.has(name),
      checkEntry: (script: Block) => this.check([{ items: [], script }], script.span)?.script,
    };
    const { result, diagnostics } = program.reporter.attempt(home, () => {
      const entry = findEntry(scope, text, home);
      return entry && linkProgram(program, "definition" in entry ? recalling(entry, variables) : entry, this.linking());
    });
    return result ? { bytecode: this.withCircuits(result.bytecode) } : { diagnostics };
  }

  /** Code that calls `callee`, on the live state or on a fresh one. Its parameters are those that are not `given`. */
  call(callee: HeldCallable, given: readonly (Held | undefined)[], isLive: boolean): Compiled<Call> {
    const { program, home } = this;
    const { result, diagnostics } = program.reporter.attempt(home, () =>
      this.link(callOf(callee, given, home), isLive),
    );
    return result ?? { diagnostics };
  }

  fits(expected: ValueType, actual: ValueType): boolean {
    return fitsType(expected, actual, this.home);
  }

  libraryCallable(namespace: string, name: string): HeldCallable {
    return heldDeclaration(this.program.required(namespace, name) as CallableDeclaration);
  }

  private fileOf({ path, text }: Source): SourceFile {
    const dialect = withFeatures(this.program.options.dialect, this.settings.languageFeatures);
    return { path, text, dialect, isLibrary: false };
  }

  /** Undefined after an error. */
  private check(parts: readonly NamespaceSyntax[], span: Span): { script: Script; layer: Layer } | undefined {
    const { program, variables } = this;
    const { reporter } = program;
    try {
      const layer = this.names.open(parts);
      const block = parts.find(({ script }) => script)?.script ?? { kind: "block", statements: [], span };
      const script = reporter.guard(() => checkScript(block, layer.scope, program, variables));
      program.checkDeclared();
      return script && reporter.errorCount === 0 ? { script, layer } : undefined;
    } finally {
      program.forgetUnchecked();
    }
  }

  private linking(recallsQubits = false): LinkOptions {
    return { shapes: this.shapes, config: this.settings.config, recallsQubits };
  }

  private link(script: Script, isLive: boolean): Call {
    const { bytecode, callables } = linkProgram(this.program, script, this.linking(isLive));
    const type = describeType(script.output);
    return { bytecode: this.withCircuits(bytecode), type, hold: (value) => new Held(value, callables) };
  }

  private withCircuits(bytecode: Bytecode): Bytecode {
    return this.circuits.reduce((linked, circuit) => circuit.link(linked), bytecode);
  }
}
