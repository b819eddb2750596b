import type { Job } from "../run/job";
import type { Control } from "../run/control";
import type { ShotRange } from "../run/batch-task";
import type { Observation } from "./observation";
import type { ShotSums } from "./shot-sums";
import type { Energy } from "./types";
import type { Failure } from "../../vm/run-types";

export interface ObserveInput {
  readonly observation: Observation;
  readonly seed: number;
  readonly shots?: number;
  readonly exact?: boolean;
  readonly cutoff?: number;
}

export type Unfinished = { readonly failure: Failure } | { readonly stopped: true };
export type Observed = Energy | Unfinished;

function late(): typeof import("./measure") {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a task cannot wait, and few runs need these
  return require("./measure") as typeof import("./measure");
}

/** The job's bytecode comes from `observedBytecode`. */
export const observeTasks = {
  /** All of an observation, on one thread. */
  observe: (job: Job, input: ObserveInput, control: Control): Observed => late().observe(job, input, control),
  /** Undefined if it takes shots. */
  observeWithoutShots: (job: Job, input: ObserveInput, control: Control): Observed | undefined =>
    late().observeWithoutShots(job, input, control),
  observeShots: (
    job: Job,
    input: ShotRange & Pick<ObserveInput, "observation">,
    control: Control,
  ): ShotSums | Unfinished => late().observeShots(job, input.observation, input, control),
};
