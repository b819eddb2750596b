import type { Diagnostic } from "../frontend/api";
import { disassemble } from "../vm/bytecode/disassemble";
import type { Compilation, Project } from "./compilation";
import type { CountOptions, CountResult } from "./count/types";
import type { ObserveOptions, ObserveResult } from "./observe/types";
import type { SampleOptions, Samples } from "./sample/types";
import { rejectUnknownOptions } from "./options";
import { runCounts, runProbabilities, runStream, runTrace } from "./run/calls";
import { runTests } from "./run/tests";
import type {
  AnySweepOptions,
  AnySweepRow,
  CountSweepOptions,
  CountSweepRow,
  ExactSweepOptions,
  ExactSweepRow,
  ObserveSweepOptions,
  ObserveSweepRow,
  Row,
  SweepOptions,
  SweepRow,
} from "./sweep/types";
import type {
  ExactOptions,
  ExactResult,
  RunOptions,
  RunResult,
  Shot,
  ShotBatch,
  Signature,
  TestOptions,
  TestReport,
  TraceOptions,
  TraceResult,
} from "./types";

/** A compiled program. Each entry is emitted on first use, and then runs again and again at no compile cost. */
export class Program {
  /** @internal */
  constructor(/** @internal */ readonly compilation: Compilation) {}

  /** `modern`, `classic` or `2018`. */
  get dialect(): string {
    return this.compilation.checked.dialect;
  }

  get warnings(): readonly Diagnostic[] {
    return this.compilation.checked.diagnostics;
  }

  /** All its texts. `compile({ project })` gives the same program from a structured clone of them. */
  get project(): Project {
    return this.compilation.project;
  }

  /** An entry's types. They tell what a JSON value leaves open, such as a BigInt from a String. */
  signature(options: { readonly entry?: string } = {}): Signature {
    rejectUnknownOptions(options, ["entry"]);
    const { parameters, output } = this.compilation.bytecode(options.entry).entry;
    return { parameters: parameters.map(({ name, shape }) => ({ name, type: shape })), returns: output };
  }

  /** Counts the values of some shots or, with `exact`, gives their probabilities. A failed shot does not throw. */
  run(options?: RunOptions): Promise<RunResult>;
  run(options: ExactOptions): Promise<ExactResult>;
  run(options: RunOptions | ExactOptions = {}): Promise<RunResult | ExactResult> {
    return options?.exact ? runProbabilities(this.compilation, options) : runCounts(this.compilation, options);
  }

  /** Every shot in order. Memory stays bounded, since the run keeps only a little ahead of the consumer. */
  async *shots(options: RunOptions = {}): AsyncGenerator<Shot> {
    for await (const { firstShot, outcomes, indices } of this.batches(options)) {
      for (let i = 0; i < indices.length; i++) yield { shot: firstShot + i, ...outcomes[indices[i]] };
    }
  }

  /** The same as `shots`, with no object and no promise for each shot. */
  batches(options: RunOptions = {}): AsyncGenerator<ShotBatch> {
    return runStream(this.compilation, options);
  }

  /** One shot's gate counts, depth and width, and its circuit. */
  trace(options: TraceOptions = {}): Promise<TraceResult> {
    return runTrace(this.compilation, options);
  }

  /** Each shot's measurements, or its detectors and observables, as packed bits. */
  async sample(options: SampleOptions = {}): Promise<Samples> {
    return (await import("./sample")).sample(this.compilation, options);
  }

  /** The mean of a Hamiltonian in the state that an entry prepares, and its gradient. */
  async observe(options: ObserveOptions): Promise<ObserveResult> {
    return (await import("./observe")).observe(this.compilation, options);
  }

  /** Logical counts, with no quantum state. */
  async count(options: CountOptions = {}): Promise<CountResult> {
    return (await import("./count")).count(this.compilation, options);
  }

  test(options: TestOptions = {}): Promise<TestReport> {
    return runTests(this.compilation, options);
  }

  /** Runs an entry over many sets of arguments, and yields a row for each. */
  sweep(options: CountSweepOptions): AsyncGenerator<CountSweepRow>;
  sweep(options: ObserveSweepOptions): AsyncGenerator<ObserveSweepRow>;
  sweep(options: SweepOptions): AsyncGenerator<SweepRow>;
  sweep(options: ExactSweepOptions): AsyncGenerator<ExactSweepRow>;
  sweep(options: AnySweepOptions): AsyncGenerator<AnySweepRow>;
  async *sweep(options: AnySweepOptions): AsyncGenerator<Row> {
    const { sweep } = await import("./sweep");
    yield* sweep(this.compilation, options);
  }

  /** The bytecode of all that an entry reaches, as text. */
  disassemble(options: { readonly entry?: string } = {}): string {
    rejectUnknownOptions(options, ["entry"]);
    return disassemble(this.compilation.bytecode(options.entry));
  }
}
