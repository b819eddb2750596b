// The calls of a session as tasks.
import { runShots } from "../../vm";
import { keepBuiltin, type PlainValue, recallBuiltin } from "../../vm/bytecode/session";
import type { HostIntrinsic, Outcome, RunSettings } from "../../vm/run-types";
import { Qubit, unit } from "../../vm/values";
import type { Job } from "../run/job";
import { type Control, settingsOf } from "../run/control";

export interface CallInput {
  readonly seed: number;
  readonly shot: number;
}

export interface CallReport {
  /** Absent if the call was stopped. */
  readonly outcome?: Outcome;
  /** The values of the variables that the finished statements bound or changed. */
  readonly kept: ReadonlyMap<number, PlainValue>;
}

/** With no qubit live before or after it, a call is an ordinary shot, and any engine and thread can take it. */
function sessionCall(job: Job, { seed, shot }: CallInput, control: Control): CallReport {
  const kept = new Map<number, PlainValue>();
  const settings: RunSettings = settingsOf(job, control);
  const intrinsics = new Map<string, HostIntrinsic>(settings.intrinsics)
    .set(keepBuiltin.name, ([number, value]) => (kept.set(number as number, value as PlainValue), unit))
    .set(recallBuiltin.name, ([id]) => new Qubit(id as number));
  const { builtins } = job.bytecode;
  // New intrinsics mean a new link, which forgets the code that was translated.
  const exchanges = builtins.some(({ name }) => name === keepBuiltin.name || name === recallBuiltin.name);
  const { onOutput } = control;
  const shots = { seed, firstShot: shot, shots: 1, keepOutput: "none", onOutput } as const;
  const groups = [...runShots(job.bytecode, { ...settings, ...shots, ...(exchanges && { intrinsics }) })];
  return { outcome: groups.find((group) => group !== undefined)?.outcome, kept };
}

export const sessionTasks = { sessionCall };
