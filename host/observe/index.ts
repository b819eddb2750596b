// `Program.observe`.
import type { Output as VmOutput } from "../../vm/run-types";
import type { Compilation } from "../compilation";
import { RunError, UsageError } from "../errors";
import { machineLimits } from "../machine";
import { noticeIdleRules } from "../noise";
import {
  invalid,
  rejectUnknownOptions,
  resolveSeed,
  simulationOptionNames,
  stopOptionNames,
  wholeNumber,
} from "../options";
import { renderFailure } from "../render/failure";
import { resolveCutoff, sessionFor } from "../run/calls";
import { createJob, type Job } from "../run/job";
import { perform, type Session } from "../run/session";
import { now } from "../run/stop-flag";
import { withStopper } from "../run/stopper";
import type { ShotRange } from "../run/batch-task";
import type { Output } from "../types";
import { hamiltonianOf, observedBytecode, observeOptionNames, resolveObservation } from "./observation";
import { addSums, blocksOf, defaultShots, emptySums, energyOfSums, type ShotSums } from "./shot-sums";
import type { Observed, ObserveInput, Unfinished } from "./tasks";
import type { ObserveOptions, ObserveResult } from "./types";

const optionNames = [
  ...["entry", "args", ...observeOptionNames, "shots", "seed", "exact", "cutoff"],
  ...["intrinsics", "onOutput", "onNotice"],
  ...simulationOptionNames,
  ...stopOptionNames,
];

/** Less work than this does not repay starting threads. */
const SHARED_MILLISECONDS = 400;

export async function observe(compilation: Compilation, options: ObserveOptions): Promise<ObserveResult> {
  rejectUnknownOptions(options, optionNames);
  const input = resolveInput(options);
  const job = createJob(observedBytecode(compilation.bytecode(options.entry, options), input.observation), options);
  return withStopper(options, async (stopper) => {
    const output: Output[] = [];
    const session = sessionFor(options, stopper, output);
    // The first shot begins as the run without shots did, and must not repeat what that one has said.
    let heard = 0;
    const counting = { ...session, onOutput: (item: VmOutput) => (heard++, session.onOutput?.(item)) };
    const skipping = { ...session, onOutput: (item: VmOutput) => heard-- <= 0 && session.onOutput?.(item) };
    const observed =
      (await perform("observeWithoutShots", job, input, counting)) ?? (await observeShots(job, input, skipping));

    if ("failure" in observed) throw new RunError(renderFailure(observed.failure));
    const about = { dialect: compilation.checked.dialect, backend: job.engine.backend, output };
    if ("stopped" in observed) stopper.throwIfStopped(about);
    const seed = "shots" in observed && { seed: input.seed };
    const result = { ...observed, ...seed, ...about } as ObserveResult;
    stopper.throwIfStopped(result);
    noticeIdleRules(job, options.onNotice);
    return result;
  });
}

function resolveInput(options: ObserveOptions): ObserveInput {
  const { exact = false, shots, cutoff } = options;
  if (typeof exact !== "boolean") invalid("exact", "true or false", exact);
  if (exact && shots !== undefined) throw new UsageError("An exact run has no shots: give 'exact' or 'shots'.");
  if (!exact && cutoff !== undefined) throw new UsageError("A cutoff applies only to an exact run.");
  return {
    observation: resolveObservation(options),
    seed: resolveSeed(options.seed),
    ...(exact ? { exact, cutoff: resolveCutoff(cutoff) } : { shots: wholeNumber("shots", shots ?? defaultShots, 1) }),
  };
}

/** The first block shows whether the others are worth sharing out. After a stop, the mean is over whole blocks. */
async function observeShots(job: Job, { observation, seed, shots }: ObserveInput, session: Session): Promise<Observed> {
  const hamiltonian = hamiltonianOf(observation);
  const sums = emptySums(hamiltonian);
  const run = (block: ShotRange, threads: number): Promise<ShotSums | Unfinished> => {
    const { engine } = job;
    const shared =
      threads === 1 ? engine : { ...engine, threads: 1, maxMemory: Math.floor(engine.maxMemory / threads) };
    const onOutput = block.firstShot === 0 ? session.onOutput : undefined;
    const offload = session.offload || threads > 1;
    return perform(
      "observeShots",
      { ...job, engine: shared },
      { ...block, observation },
      { ...session, onOutput, offload },
    );
  };

  const blocks = blocksOf(seed, shots);
  let threads = 1;
  for (let wave = take(blocks, 1); wave.length > 0; wave = take(blocks, threads)) {
    const start = now();
    const results = await Promise.all(wave.map((block) => run(block, threads)));
    for (const [i, first] of results.entries()) {
      const lackedMemory = threads > 1 && "failure" in first && first.failure.code === "OutOfMemory";
      const result = lackedMemory ? await run(wave[i], 1) : first;
      if ("terms" in result) addSums(sums, result);
      else return "stopped" in result && sums.shots > 0 ? energyOfSums(sums, hamiltonian) : result;
    }
    const left = ((now() - start) * ((shots ?? defaultShots) - sums.shots)) / sums.shots;
    if (wave[0].firstShot === 0 && left > SHARED_MILLISECONDS) {
      threads = Math.min(job.engine.threads, machineLimits().cores);
    }
  }
  return energyOfSums(sums, hamiltonian);
}

function take<Item>(items: Iterator<Item>, most: number): Item[] {
  const results = Array.from({ length: most }, () => items.next());
  return results.flatMap((result) => (result.done ? [] : [result.value]));
}
