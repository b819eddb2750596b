// The top level of a program: its files, its qubits, gates and subroutines, and its inputs and value.
import { Op } from "../../vm/bytecode/opcodes";
import type { Bytecode } from "../../vm/bytecode/program";
import type { CircuitOptions } from "../circuit/api";
import { CircuitBuilder } from "../circuit/builder";
import { op, range } from "../circuit/fold";
import { declarations, declare, int, load, type Node, nothing, pack, variable } from "../circuit/nodes";
import type { Reporter } from "../diagnostics";
import type { SourceFile, Span } from "../source";
import { defaultOf, fromHost, toHost } from "./casts";
import { QasmCursor } from "./cursor";
import { checkType } from "./expressions";
import { defineGate } from "./gates";
import { parseStatements } from "./parse-statements";
import { qdkSubroutines } from "./qdk";
import { Scope } from "./scope";
import { checkDeclaration, checkStatement } from "./statements";
import { defineSubroutine } from "./subroutines";
import type { Name, Statement, StatementOf } from "./tree";
import { baseOf, refusal, shapeOf, type Type, type Value } from "./types";

/** These are built in, whatever lies beside the file. */
const standardIncludes: ReadonlySet<string> = new Set(["qelib1.inc", "stdgates.inc"]);

/** How many files a program may read, counting each time that one is included. */
const maxIncludes = 10_000;

/** The most that one token of a statement takes of the heap while that is compiled. */
const bytesPerToken = 250;

export class Program {
  readonly builder: CircuitBuilder;
  readonly scope: Scope;
  private readonly outputs: Value[] = [];
  private readonly globals: Value[] = [];
  /** The paths of the files that are being read, the outermost first. */
  private readonly reading: string[] = [];
  private included = 0;
  /** The names of its classical globals, and of its qubits and registers with their types. */
  readonly globalNames: string[] = [];
  readonly registers: { readonly name: string; readonly type: Type }[] = [];

  constructor(
    private readonly file: SourceFile,
    private readonly options: CircuitOptions,
    private readonly reporter: Reporter,
  ) {
    this.builder = new CircuitBuilder(file);
    this.scope = new Scope(reporter, this.builder.numbered);
  }

  /** Whether it has no errors. */
  readAll(): boolean {
    this.read(this.file);
    return this.reporter.errorCount === 0;
  }

  /** With `allGlobals`, outputs count as any other global does. */
  finish(allGlobals = false): Bytecode {
    const { file, scope } = this;
    const span = { file, start: 0, end: 0 };
    const values = this.outputs.length > 0 && !allGlobals ? this.outputs : this.globals;
    const [nodes, shapes] = [values.map((it) => toHost(it, span)), values.map(({ type }) => shapeOf(type, span))];
    return this.builder.finish({
      numbered: scope.physicalCount,
      declared: scope.declaredCount,
      value: values.length === 1 ? nodes[0] : pack(nodes),
      shape: values.length === 1 ? shapes[0] : { kind: "tuple", items: shapes },
    });
  }

  private read(file: SourceFile): void {
    const { reporter, scope } = this;
    const tokenLimit = file.text.length < 1e5 ? undefined : Math.floor(this.options.heapBytes() / bytesPerToken);
    const cursor = new QasmCursor(file, reporter, tokenLimit);
    this.reading.push(file.path);
    if (cursor.eat("OPENQASM")) {
      if (!/^(2(\.0)?|3(\.\d+)?)$/.test(cursor.token.text)) throw cursor.unexpected("the version 2.0 or 3");
      cursor.next();
      cursor.expectSemicolon();
    }
    for (const statement of parseStatements(cursor, false)) {
      try {
        const code = this.check(statement);
        if (reporter.errorCount === 0) this.builder.add(code, statement.span);
      } catch (error) {
        scope.report(error);
      }
    }
    this.reading.pop();
  }

  private check(statement: Statement): Node {
    const { scope } = this;
    switch (statement.kind) {
      case "include":
        this.include(statement.path, statement.span);
        return nothing;
      case "gate":
        return this.define(statement.name, () => scope.gates.set(statement.name.text, defineGate(scope, statement)));
      case "def":
        return this.define(statement.name, () => defineSubroutine(scope, statement));
      case "declare":
        return statement.type.name === "qubit" && !statement.role ? this.qubits(statement) : this.global(statement);
      default:
        return checkStatement(scope, statement);
    }
  }

  private include(name: string, span: Span): void {
    if (standardIncludes.has(name)) {
      this.scope.hasLibrary = true;
      return;
    }
    if (name === "qdk.inc") return qdkSubroutines.forEach((it, key) => this.scope.subroutines.set(key, it));
    const source = this.options.include(name, span.file.path);
    if (!source) throw refusal(span, "MissingInclude", `there is no file "${name}" beside ${span.file.path}`);
    if (this.reading.includes(source.path)) throw refusal(span, "CyclicInclude", `${source.path} includes itself`);
    if (++this.included > maxIncludes) {
      throw refusal(span, "ProgramTooLarge", `the program includes files more than ${maxIncludes} times`);
    }
    this.read({ ...source, dialect: span.file.dialect, isLibrary: false });
  }

  /** A program's own gate takes the place of a standard one. */
  private define({ text, span }: Name, work: () => void): Node {
    const { gates, subroutines, spoiled } = this.scope;
    if (gates.has(text) || subroutines.has(text) || text === "U" || text === "gphase") {
      throw refusal(span, "DuplicateName", `\`${text}\` is already defined`);
    }
    try {
      work();
    } catch (error) {
      spoiled.add(text);
      throw error;
    }
    return nothing;
  }

  private qubits({ name, type: syntax, span }: StatementOf<"declare">): Node {
    const { scope } = this;
    const array = this.builder.declared;
    const setup: Node[] = [];
    scope.declare(name, () => {
      const type = checkType(scope, syntax);
      const first = scope.declaredCount;
      const length = type.kind === "array" ? (type.length ?? 0) : 1;
      scope.checkQubitCount(scope.physicalCount + first + length, span);
      scope.declaredCount += length;
      this.registers.push({ name: name.text, type });
      const items = Array.from({ length }, (_, i): Node => ({ kind: "qubit", array, index: first + i }));
      if (type.kind !== "array") return { type, node: items[0] };
      const holder = variable();
      setup.push(declare(holder, op(Op.Slice, load(array), range(int(first), int(1), int(first + length - 1)))));
      return { type, node: { kind: "pack", items, isFixed: true, holder } };
    });
    return declarations(setup, span);
  }

  private global(statement: StatementOf<"declare">): Node {
    const { scope, builder } = this;
    const { role, name, span } = statement;
    const input = (type: Type): Node =>
      fromHost(builder.input(name.text, shapeOf(type, span)), type, `the input \`${name.text}\``);
    const code = declarations(checkDeclaration(scope, statement, role === "input" ? input : undefined), span);
    const value = scope.lookUp(name);
    if (role === "output") shapeOf(value.type, span);
    if (role === "input" || baseOf(value.type).kind === "duration") return code;
    if (role === "output") this.outputs.push(value);
    this.globals.push(value);
    this.globalNames.push(name.text);
    if (!value.variable || this.reporter.errorCount > 0) return code;
    builder.add(code, span);
    builder.ifEndedEarlier(value.variable, defaultOf(value.type));
    return nothing;
  }
}
