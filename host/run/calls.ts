// The calls of the API that run an entry: they check their options, run tasks and shape the results.
import { defaultCutoff } from "../../vm";
import type { Output as VmOutput } from "../../vm/run-types";
import type { Compilation } from "../compilation";
import { RunError, UsageError } from "../errors";
import { noticeIdleRules } from "../noise";
import {
  invalid,
  rejectUnknownOptions,
  resolveSeed,
  simulationOptionNames,
  stopOptionNames,
  wholeNumber,
} from "../options";
import { renderStack } from "../render/failure";
import type {
  EntryOptions,
  ExactOptions,
  ExactResult,
  Output,
  RunOptions,
  RunResult,
  ShotBatch,
  ShotOutcome,
  TraceOptions,
  TraceResult,
} from "../types";
import { dumpsIn, outputBytes, publicOutput } from "../values/output";
import type { ShotRange } from "./batch-task";
import { onceEach } from "./control";
import { runBatches } from "./batches";
import { fitsInHeap } from "./budget";
import { countShots } from "./counts";
import { createJob, type Job } from "./job";
import { perform, type Session } from "./session";
import { Stopper, withStopper } from "./stopper";
import { moments, resolveMaxErrors, sortedEntries, summarize } from "./tally";
import type { ListedOutcome } from "./shot-tasks";
import type { Distribution } from "./tasks";

const entryOptionNames = [
  "entry",
  "args",
  "intrinsics",
  "onOutput",
  "onNotice",
  ...simulationOptionNames,
  ...stopOptionNames,
];
const runOptionNames = ["shots", "seed", "shot", "maxErrors", "exact", "onSeed", "onProgress", ...entryOptionNames];

function prepare(compilation: Compilation, options: EntryOptions, known: readonly string[]): Job {
  rejectUnknownOptions(options, known);
  return createJob(compilation.bytecode(options.entry, options), options);
}

function shotRange({ seed, shot, shots = 1 }: RunOptions): ShotRange {
  if (shot === undefined) return { seed: resolveSeed(seed), firstShot: 0, shots: wholeNumber("shots", shots, 1) };
  if (seed === undefined) throw new UsageError("A shot can be replayed only with the seed of its run.");
  return { seed: resolveSeed(seed), firstShot: wholeNumber("shot", shot, 0), shots: 1 };
}

/** The first shot's output goes to the caller's listener if there is one, and otherwise into `kept`. */
export function sessionFor(options: EntryOptions, stopper: Stopper, kept: Output[]): Session {
  const { signal, intrinsics, onOutput, onNotice } = options;
  let bytes = 0;
  const hear = (output: VmOutput): void => {
    if (onOutput) onOutput(publicOutput(output));
    else if (fitsInHeap((bytes += outputBytes(output)))) kept.push(publicOutput(output));
    else stopper.stop("limit");
  };
  // A signal fires from the event loop, which a computation on this thread would hold up.
  return {
    stopper,
    intrinsics,
    offload: signal !== undefined,
    onOutput: hear,
    onNotice: onNotice && onceEach(onNotice),
  };
}

function limitedRange(options: RunOptions, job: Job): ShotRange {
  if (options.shot !== undefined && options.shots !== undefined) {
    options.onNotice?.("--shots is ignored beside --shot, which runs one shot.");
  }
  return { ...shotRange(options), maxErrors: resolveMaxErrors(options.maxErrors, job.bytecode.entry.output) };
}

function startShots(
  options: RunOptions,
  { seed, shots, maxErrors }: ShotRange,
  stopper: Stopper,
  kept: Output[],
): Session {
  const { onSeed, onProgress } = options;
  onSeed?.(seed);
  return {
    ...sessionFor(options, stopper, kept),
    onProgress:
      onProgress && ((done, errors) => onProgress({ done, total: shots, ...(maxErrors !== undefined && { errors }) })),
  };
}

export async function runCounts(compilation: Compilation, options: RunOptions): Promise<RunResult> {
  const job = prepare(compilation, options, runOptionNames);
  const range = limitedRange(options, job);
  return withStopper(options, async (stopper) => {
    const output: Output[] = [];
    const session = startShots(options, range, stopper, output);
    const { tally, errors, firstValue } = await countShots(job, range, session);
    const result: RunResult = {
      shots: tally.shots,
      seed: range.seed,
      dialect: compilation.checked.dialect,
      backend: job.engine.backend,
      ...summarize(tally, job.bytecode.entry.output),
      ...(firstValue !== undefined && { value: firstValue }),
      output,
      dumps: dumpsIn(output),
    };
    const isWhole = tally.shots === range.shots || (errors ?? 0) >= (range.maxErrors ?? Infinity);
    if (!isWhole || stopper.reason === "limit") stopper.throwIfStopped(result);
    noticeIdleRules(job, options.onNotice);
    return result;
  });
}

export async function* runStream(compilation: Compilation, options: RunOptions): AsyncGenerator<ShotBatch> {
  if (options?.exact) throw new UsageError("An exact run has no shots to stream. Use 'run' for its probabilities.");
  const job = prepare(compilation, options, runOptionNames);
  const range = limitedRange(options, job);
  const stopper = new Stopper(options);
  try {
    const session = startShots(options, range, stopper, []);
    let [shots, errorsLeft] = [0, range.maxErrors ?? Infinity];
    for await (const { firstShot, outcomes, indices, done, errors } of runBatches("list", job, range, session)) {
      shots += done;
      errorsLeft -= errors ?? 0;
      yield { firstShot, outcomes: outcomes.map(publicOutcome), indices };
    }
    if (shots < range.shots && errorsLeft > 0) stopper.throwIfStopped({ shots, seed: range.seed });
    noticeIdleRules(job, options.onNotice);
  } finally {
    stopper.dispose();
  }
}

function publicOutcome(outcome: ListedOutcome): ShotOutcome {
  return outcome.output ? { ...outcome, output: outcome.output.map(publicOutput) } : (outcome as ShotOutcome);
}

export function resolveCutoff(cutoff = defaultCutoff): number {
  const valid = typeof cutoff === "number" && cutoff > 0 && cutoff < 1;
  return valid ? cutoff : invalid("cutoff", "a weight between 0 and 1", cutoff);
}

type Probabilities = Pick<ExactResult, "probabilities" | "failures" | "unexplored" | "mean">;

export async function probabilitiesOf(job: Job, cutoff: number, session: Session): Promise<Probabilities> {
  return summarizeDistribution(job, await perform("exact", job, { cutoff }, session));
}

export function summarizeDistribution(
  job: Job,
  { values, failures, unexplored, inexact }: Distribution,
): Probabilities {
  if (inexact) throw new RunError([inexact.message, ...renderStack(inexact.stack)].join("\n"));
  const entries = sortedEntries(values);
  const stats = moments(entries, job.bytecode.entry.output);
  return {
    probabilities: Object.fromEntries(entries),
    unexplored,
    failures: failures.map(({ failure, weight }) => ({ ...failure, probability: weight })),
    ...(stats && { mean: stats.mean }),
  };
}

export async function runProbabilities(compilation: Compilation, options: ExactOptions): Promise<ExactResult> {
  const job = prepare(compilation, options, ["exact", "cutoff", "seed", ...entryOptionNames]);
  const cutoff = resolveCutoff(options.cutoff);
  return withStopper(options, async (stopper) => {
    const output: Output[] = [];
    const result: ExactResult = {
      dialect: compilation.checked.dialect,
      backend: job.engine.backend,
      ...(await probabilitiesOf(job, cutoff, sessionFor(options, stopper, output))),
      cutoff,
      output,
      dumps: dumpsIn(output),
    };
    stopper.throwIfStopped(result);
    noticeIdleRules(job, options.onNotice);
    return result;
  });
}

export async function runTrace(compilation: Compilation, options: TraceOptions): Promise<TraceResult> {
  const job = prepare(compilation, options, ["seed", "shot", "qasm", "stim", ...entryOptionNames]);
  const { seed, firstShot } = shotRange(options);
  return withStopper(options, async (stopper) => {
    const session = sessionFor({ ...options, onOutput: options.onOutput ?? (() => {}) }, stopper, []);
    const { failure, ...exported } = options.stim ? await perform("stim", job, undefined, session) : {};
    if (failure) {
      const message = `The program cannot be written as a Stim circuit: ${failure.message}`;
      throw new RunError([message, ...renderStack(failure.stack)].join("\n"));
    }
    const traced = await perform("trace", job, { seed, shot: firstShot, qasm: !!options.qasm }, session);
    const result = { seed, ...traced, ...exported };
    stopper.throwIfStopped(result);
    return result;
  });
}
