// The calls of a session as tasks.
import { type CallEnd, type CallSettings, LiveState, runCall } from "../../vm/session";
import { Callable, type Value } from "../../vm/values";
import type { Job } from "../run/job";
import { type Control, settingsOf } from "../run/control";

type Shot = Pick<CallSettings, "seed" | "shot">;

export interface LiveInput extends Shot {
  /** As `LiveState.run`. */
  readonly birth: number;
  /** Stops the engine, at the price of its state. It is the same in all of a session's calls. */
  readonly engineFlag: Int32Array;
}

function sessionCall(job: Job, shot: Shot, control: Control): CallEnd {
  return postable(job, runCall(job.bytecode, { ...settingsOf(job, control), ...shot, onOutput: control.onOutput }));
}

/** That of the session whose thread this is. */
let state: LiveState | undefined;

function liveCall(
  job: Job,
  { birth, engineFlag, ...shot }: LiveInput,
  control: Control,
): CallEnd & { isBlank: boolean } {
  const settings = settingsOf(job, { ...control, flag: engineFlag });
  state ??= new LiveState(settings.engine);
  const end = state.run(job.bytecode, { ...settings, ...shot, onOutput: control.onOutput }, birth);
  return { ...postable(job, end), isBlank: state.isBlank };
}

/**
 * Posting a value to another thread recurses into it, and closures can capture each other to any depth. With the
 * closures listed first, innermost first, each refers only to those that have been written already.
 */
function postable({ bytecode }: Job, end: CallEnd): CallEnd {
  if (!bytecode.callables.some(({ captures }) => captures > 0)) return end;
  const closures: Callable[] = [];
  const seen = new Set<Value>();
  const result = end.outcome && "value" in end.outcome ? end.outcome.value : [];
  const waiting: (Value | { readonly done: Callable })[] = [result, [...end.kept.values()] as Value[]];
  for (let value = waiting.pop(); value !== undefined; value = waiting.pop()) {
    if (typeof value !== "object") continue;
    if ("done" in value) closures.push(value.done);
    if ("done" in value || seen.has(value)) continue;
    seen.add(value);
    if (value instanceof Callable) waiting.push({ done: value }, value.captures);
    else if (Array.isArray(value)) for (const item of value) if (typeof item === "object") waiting.push(item);
  }
  return Object.assign({ closures }, end);
}

export const sessionTasks = { sessionCall, liveCall };
