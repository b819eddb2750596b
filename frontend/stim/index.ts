// Stim circuits: source text in; diagnostics and bytecode out. Each line is checked and emitted before the next is read,
// but for those of a `REPEAT` block, which wait for its end and become one loop.
import type { Bytecode } from "../../vm/bytecode/program";
import type { CheckedProgram, Source } from "../api";
import { checkedCircuit, CircuitBuilder } from "../circuit/builder";
import { circuitDialect } from "../circuit/dialect";
import { upTo } from "../circuit/fold";
import { maxDiagnostics, maxExpansion } from "../circuit/limits";
import { block, declarations, forEach, int, load, type Node } from "../circuit/nodes";
import { Abort, type Reporter } from "../diagnostics";
import type { SourceFile, Span } from "../source";
import { instructionTable } from "./gates";
import { excerpt, hasBrokenChains, type Instruction, Parser, syntaxError } from "./parser";
import { resultArray } from "./routines";
import { Translator } from "./translator";

const dialect = circuitDialect({ name: "stim", title: "Stim", keywords: new Set(), precedence: new Map() });

/** The VM's longest array. */
const maxMeasurements = 2 ** 26;
const maxNesting = 100;

/** Clifft's, for qubits with more than two levels. */
const leakageInstructions = /^(READOUT_NOISE|LEAKAGE|LOSS|LEVEL_TRANSITION|HERALD_(LEAKAGE|LOSS)_EVENT)/;

interface Repeat {
  readonly span: Span;
  readonly count: number;
  readonly body: Node[];
  /** Those before the block. */
  readonly measurements: number;
  /** The targets in one turn, with 1 for the turn itself. */
  work: number;
}

export function check(source: Source): CheckedProgram {
  const file = { path: source.path, text: source.text, dialect, isLibrary: false };
  return checkedCircuit(file, (reporter) => new Circuit(file, reporter).compile());
}

class Circuit {
  private readonly builder: CircuitBuilder;
  private readonly translator: Translator;
  private readonly open: Repeat[] = [];

  constructor(
    private readonly file: SourceFile,
    private readonly reporter: Reporter,
  ) {
    this.builder = new CircuitBuilder(file);
    this.translator = new Translator(this.builder, reporter, hasBrokenChains(file));
  }

  compile(): Bytecode | undefined {
    const { file, builder, translator, reporter } = this;
    builder.add(declarations(translator.declarations()), { file, start: 0, end: 0 });
    const parser = new Parser(file);
    const readLine = (): boolean => {
      const instruction = parser.next();
      if (instruction) this.read(instruction);
      return instruction !== undefined;
    };
    while (reporter.guard(readLine) !== false) if (reporter.errorCount >= maxDiagnostics) return undefined;
    const unclosed = this.open.at(-1);
    if (unclosed) throw syntaxError(unclosed.span, "this block has no `}`");
    if (reporter.errorCount > 0) return undefined;
    const value = load(translator.record);
    return builder.finish({ numbered: translator.qubits, declared: 0, value, shape: resultArray });
  }

  private read(instruction: Instruction): void {
    const { name, span, targets, opensBlock } = instruction;
    if (name === "}") return this.close(span);
    if (name === "REPEAT" || opensBlock) return this.begin(instruction);
    const row = instructionTable.get(name);
    if (row === undefined) {
      const hint = leakageInstructions.test(name)
        ? "ketvm reads Clifft's gates, but not its leakage, loss and readout instructions"
        : undefined;
      throw new Abort(span, { code: "UnknownGate", message: `there is no instruction \`${excerpt(name)}\``, hint });
    }
    const statements = this.translator.translate(instruction, row);
    if (statements.length > 0) this.add(block(statements, span), span, targets.length);
  }

  private begin({ name, span, args, targets, opensBlock }: Instruction): void {
    const [count] = targets;
    const isCount = targets.length === 1 && count.kind === "number" && !count.isInverted && count.value > 0;
    const { measurements } = this.translator;
    // A faulty block is opened too, so that its `}` is no second error.
    if (opensBlock) this.open.push({ span, count: isCount ? count.value : 1, body: [], measurements, work: 1 });
    if (name !== "REPEAT") throw syntaxError(span, "only `REPEAT` opens a block");
    if (!opensBlock || !isCount || args.length > 0) {
      throw syntaxError(span, "`REPEAT` takes a count of at least 1 and then `{`, as in `REPEAT 10 {`");
    }
    if (this.open.length === maxNesting + 1)
      throw tooLarge(span, "the blocks are too deeply nested", maxNesting, "levels");
  }

  private close(end: Span): void {
    const repeat = this.open.pop();
    if (repeat === undefined) throw syntaxError(end, "this `}` closes no block");
    const { span, count, body, measurements, work } = repeat;
    if (body.length === 0) return;
    if (count * work > maxExpansion) throw tooLarge(span, "this block repeats too much", maxExpansion, "operations");
    this.translator.measurements += (count - 1) * (this.translator.measurements - measurements);
    this.add(block([forEach(upTo(int(count)), () => block(body))], span), span, count * work);
  }

  private add(statement: Node, span: Span, work: number): void {
    if (this.reporter.errorCount > 0) return;
    if (this.translator.measurements > maxMeasurements) {
      throw tooLarge(span, "the circuit measures too often", maxMeasurements, "measurements");
    }
    const repeat = this.open.at(-1);
    if (repeat === undefined) return this.builder.add(statement, span);
    repeat.body.push(statement);
    repeat.work += Math.max(1, work);
  }
}

function tooLarge(span: Span, problem: string, limit: number, unit: string): Abort {
  const message = `${problem}: the limit is ${limit.toLocaleString("en-US")} ${unit}`;
  return new Abort(span, { code: "ProgramTooLarge", message });
}
