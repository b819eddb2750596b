// Builds the bytecode of a circuit file one statement at a time, so that a long file never exists as a tree.
//
// The file's top level is one function, which takes its qubits and its inputs. Their number is known only once the
// whole file is read, so the entry is a second function: it borrows the qubits, calls the first and gives them back.
import { Op } from "../../vm/bytecode/opcodes";
import type { Bytecode, EntryInfo, Shape, Specialization } from "../../vm/bytecode/program";
import type { CheckedProgram } from "../api";
import { Abort, Reporter } from "../diagnostics";
import { Label } from "../emit/assembler";
import type { SourceFile, Span } from "../source";
import { circuitRules, libraryCode } from "./dialect";
import { Emitter } from "./emitter";
import { compare, item, lengthOf, op, range } from "./fold";
import { maxCodeWords } from "./limits";
import { block, choose, declare, fail, int, load, type Node, nothing, pack, type Routine } from "./nodes";
import { store, type Variable, variable } from "./nodes";

/** The name of a circuit file's only entry. */
const entryName = "program";

export interface Ending {
  /** How many qubits are in `numbered`, and in `declared`. */
  readonly numbered: number;
  readonly declared: number;
  readonly value: Node;
  readonly shape: Shape;
}

export class CircuitBuilder {
  /** The array of the qubits that the file calls by number. Each has that number as its id. */
  readonly numbered = variable();
  /** The array of the qubits that it declares, whose ids follow. */
  readonly declared = variable();
  private readonly inputs = variable();
  private readonly parameters: EntryInfo["parameters"][number][] = [];
  private readonly emitter = new Emitter();
  private readonly topLevel: Routine;
  /** For a run that meets an `end`: where it lands, and then the variables of its value that it has not declared. */
  private readonly afterEnd: (Label | Node)[] = [];

  constructor(file: SourceFile) {
    const parameters = [this.numbered, this.declared, this.inputs];
    this.topLevel = { name: entryName, kind: "operation", span: { file, start: 0, end: 0 }, parameters, body: nothing };
    this.emitter.functionOf(this.topLevel);
    this.emitter.open();
  }

  /** Appends a statement to the top level. */
  add(statement: Node, span: Span): void {
    this.emitter.emit(statement);
    if (this.emitter.asm.position <= maxCodeWords) return;
    const message = `the circuit is too long: the limit is ${maxCodeWords.toLocaleString("en-US")} words of bytecode`;
    throw new Abort(span, { code: "ProgramTooLarge", message });
  }

  /** Gives the entry another parameter. */
  input(name: string, shape: Shape, isOptional = false): Node {
    return item(load(this.inputs), this.parameters.push({ name, shape, ...(isOptional && { isOptional }) }) - 1);
  }

  /** Comes after the declaration of a variable that the program's value may read. */
  ifEndedEarlier(global: Variable, value: Node): void {
    this.landEnds();
    if (this.afterEnd.length > 0) this.afterEnd.push(store(global, value));
  }

  /** Has a routine emitted though the program may not reach it, and gives its function. */
  export(routine: Routine, specialization: Specialization): number {
    return this.emitter.functionOf(routine, specialization);
  }

  finish({ numbered, declared, value, shape }: Ending): Bytecode {
    const { emitter, parameters } = this;
    const exit = new Label();
    this.landEnds();
    if (this.afterEnd.length > 0) emitter.asm.jump(Op.Jump, 0, exit);
    for (const step of this.afterEnd) {
      if (step instanceof Label) emitter.asm.place(step);
      else emitter.emit(step);
    }
    emitter.asm.place(exit);
    emitter.emit({ kind: "return", value });
    emitter.close();

    const inputs = parameters.map(() => variable());
    const [qubits, result, count] = [variable(), variable(), numbered + declared];
    const part = (first: number, length: number): Node =>
      op(Op.Slice, load(qubits), range(int(first), int(1), int(first + length - 1)));
    const args = [part(0, numbered), part(numbered, declared), pack(inputs.map(load))];
    const run: Node = { kind: "call", callee: this.topLevel, args };
    const around = (given: Variable[], ...body: Node[]): number =>
      emitter.functionOf({
        name: "<entry>",
        kind: "operation",
        span: libraryCode,
        parameters: given,
        body: block(body),
      });

    const borrow = declare(qubits, op(Op.BorrowArray, int(count)));
    const giveBack = op(Op.GiveBack, load(qubits));
    const main = around(inputs, borrow, declare(result, run), giveBack, { kind: "return", value: load(result) });
    const isShort = compare("<", lengthOf(load(qubits)), int(count));
    const prepare = around([...inputs, qubits], choose(isShort, fail(`the circuit needs ${count} qubits`)), {
      kind: "return",
      value: run,
    });
    const register = { name: "qubits", shape: { kind: "array", item: { kind: "Qubit" } } } as const;
    return {
      ...emitter.finish(),
      entry: { function: main, parameters, output: shape },
      preparation: { function: prepare, parameters: [...parameters, register], output: shape },
      rules: circuitRules,
    };
  }

  private landEnds(): void {
    if (this.emitter.end.uses.length === 0) return;
    this.afterEnd.push(this.emitter.end);
    this.emitter.end = new Label();
  }
}

/** `compile` reports what is wrong with the file, or else gives its bytecode. */
export function checkedCircuit(
  file: SourceFile,
  compile: (reporter: Reporter) => Bytecode | undefined,
): CheckedProgram {
  const reporter = new Reporter();
  const home = { file, start: 0, end: 0 };
  let bytecode: Bytecode | undefined;
  try {
    bytecode = reporter.guard(() => compile(reporter));
  } catch (error) {
    // Nesting has a limit of its own, but a sum of many thousand terms can still use up the stack.
    if (!(error instanceof RangeError)) throw error;
    reporter.error(home, "TooDeep", `the circuit is too deeply nested or too large to compile (${error.message})`);
  }
  const diagnostics = reporter.take();
  return {
    dialect: file.dialect.name,
    diagnostics,
    callables: [],
    emit(entry) {
      if (entry === undefined || entry.trim() === entryName) return bytecode ? { bytecode } : { diagnostics };
      const message = `${file.path} is a circuit file, which runs from its first line and has no entry \`${entry}\``;
      reporter.error(home, "NoEntry", message, "leave the entry out");
      return { diagnostics: reporter.take() };
    },
  };
}
