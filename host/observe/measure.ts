// The tasks of an observation.
import { defaultCutoff, runExact, runShots } from "../../vm";
import { RunError } from "../../vm/errors";
import { runGradient } from "../../vm/observe/gradient";
import { energyOf, type Hamiltonian } from "../../vm/observe/hamiltonian";
import { observedRegister } from "../../vm/observe/register";
import { type ExactResult, InexactError, type RunSettings } from "../../vm/run-types";
import type { Job } from "../run/job";
import { type Control, settingsOf } from "../run/control";
import type { ShotRange } from "../run/batch-task";
import { hamiltonianOf, type Observation } from "./observation";
import { addShots, addSums, blocksOf, emptySums, energyOfSums, type ShotSums } from "./shot-sums";
import type { Observed, ObserveInput, Unfinished } from "./tasks";
import type { Energy } from "./types";

/** An exact run with this cutoff ends at the first thing that is left to chance. */
const CERTAIN = 1 - 1e-13;

export function observe(job: Job, input: ObserveInput, control: Control): Observed {
  const observed = observeWithoutShots(job, input, control);
  if (observed !== undefined) return observed;
  const hamiltonian = hamiltonianOf(input.observation);
  const sums = emptySums(hamiltonian);
  for (const block of blocksOf(input.seed, input.shots)) {
    const ofBlock = observeShots(job, input.observation, block, { ...control, onOutput: undefined });
    if (!("terms" in ofBlock)) return ofBlock;
    addSums(sums, ofBlock);
  }
  return energyOfSums(sums, hamiltonian);
}

export function observeWithoutShots(job: Job, input: ObserveInput, control: Control): Observed | undefined {
  const { observation, exact, cutoff = defaultCutoff } = input;
  if (observation.gradient !== undefined) return differentiate(job, observation, control);
  const hamiltonian = hamiltonianOf(observation);
  let result: ExactResult;
  try {
    result = runExact(job.bytecode, { ...observing(job, hamiltonian, control), cutoff: exact ? cutoff : CERTAIN });
  } catch (error) {
    // The paths' means may outgrow the heap.
    if (error instanceof RunError) return { failure: { code: error.code, message: error.message, stack: [] } };
    if (!(error instanceof InexactError)) throw error;
    return exact ? { failure: error.failure } : undefined;
  }
  if (result.end === "stopped") return { stopped: true };

  const totals = new Float64Array(hamiltonian.coefficients.length);
  let explored = 0;
  for (const { outcome, weight } of result.outcomes) {
    if ("failure" in outcome) return outcome;
    (outcome.value as number[]).forEach((mean, term) => (totals[term] += weight * mean));
    explored += weight;
  }
  if (explored === 0) {
    const message = `no path is as likely as the cutoff of ${cutoff}: lower it, or run shots`;
    return exact ? { failure: { code: "NothingExplored", message, stack: [] } } : undefined;
  }
  const means = totals.map((total) => total / explored);
  return { ...certainEnergy(hamiltonian, means), ...(exact && { unexplored: result.unexplored }) };
}

export function observeShots(
  job: Job,
  observation: Observation,
  range: ShotRange,
  control: Control,
): ShotSums | Unfinished {
  const hamiltonian = hamiltonianOf(observation);
  const sums = emptySums(hamiltonian);
  const { seed, firstShot, shots } = range;
  const settings = { ...observing(job, hamiltonian, control), seed, firstShot, shots };
  for (const group of runShots(job.bytecode, { ...settings, keepOutput: "none" })) {
    if (group === undefined) continue;
    // A mean over the other shots would be that of a post-selected state.
    if ("failure" in group.outcome) return group.outcome;
    addShots(sums, hamiltonian, group.outcome.value as number[], group.shots.length);
  }
  return sums.shots < shots ? { stopped: true } : sums;
}

function differentiate(job: Job, observation: Observation, control: Control): Observed {
  const hamiltonian = hamiltonianOf(observation);
  const { parameters } = job.bytecode.entry;
  const parameter = parameters.findIndex(({ name }) => name === observation.gradient);
  const settings = { ...settingsOf(job, control), onOutput: control.onOutput, hamiltonian, parameter };
  const result = runGradient(job.bytecode, settings);
  if (!("gradient" in result)) return result;
  const gradient = parameters[parameter].shape.kind === "array" ? Array.from(result.gradient) : result.gradient[0];
  return { ...certainEnergy(hamiltonian, result.means), gradient };
}

function observing(job: Job, hamiltonian: Hamiltonian, control: Control): RunSettings & Pick<Control, "onOutput"> {
  return {
    ...settingsOf(job, control),
    onOutput: control.onOutput,
    register: observedRegister(hamiltonian, control.shouldStop),
  };
}

function certainEnergy(hamiltonian: Hamiltonian, means: Float64Array): Energy {
  // Adding zero turns -0 into 0.
  return { value: energyOf(hamiltonian, means), standardError: 0, terms: Array.from(means, (mean) => mean + 0) };
}
