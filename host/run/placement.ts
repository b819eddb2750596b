// Decides whether a task runs on this thread or in the pool. Its result is the same in both.
import { bindIntrinsics } from "./intrinsics";
import type { Job } from "./job";
import { runInPool } from "./pool";
import type { Listeners, Session } from "./session";
import { createStopFlag, now, raise, reasonOf } from "./stop-flag";
import type { Stopper } from "./stopper";
import { runTask, type TaskInput, type TaskName, type TaskResult } from "./tasks";

/** For how many milliseconds a signal may go unheard while a task tries to finish on this thread. */
const longestTrial = 500;
const longestStretch = 50;

/** Calls that have had a task outlast its trial. Their later tasks go straight to the pool. */
const slowCalls = new WeakSet<Stopper>();
let lastTurn = 0;

export async function placeTask<Name extends TaskName>(
  name: Name,
  job: Job,
  input: TaskInput<Name>,
  { stopper, intrinsics, offload, thread }: Session,
  listeners: Listeners,
): Promise<TaskResult<Name>> {
  if (thread) return runInPool(name, job, input, stopper, listeners, intrinsics, thread);
  const { flag, shouldStop, beforeLongWork, needsEventLoop } = stopper;
  const bound = intrinsics && bindIntrinsics(job.bytecode, intrinsics);
  if (!needsEventLoop && (bound || !offload)) {
    return runTask(name, job, input, { ...listeners, flag, shouldStop, beforeLongWork, intrinsics: bound });
  }
  // A trial may be run again, which the caller's intrinsics would notice.
  if (offload || bound || slowCalls.has(stopper)) return runInPool(name, job, input, stopper, listeners, intrinsics);
  return tryHere(name, job, input, stopper, listeners);
}

/** Lets waiting signals and timers run, unless they have only just had the chance. */
export async function shareEventLoop(): Promise<void> {
  if (now() - lastTurn < longestStretch) return;
  await new Promise((resolve) => setImmediate(resolve));
  lastTurn = now();
}

/** Most tasks end sooner than a thread starts. One that does not is given up here, and run again in the pool. */
async function tryHere<Name extends TaskName>(
  name: Name,
  job: Job,
  input: TaskInput<Name>,
  stopper: Stopper,
  listeners: Listeners,
): Promise<TaskResult<Name>> {
  await shareEventLoop();
  const { onOutput } = listeners;
  const flag = createStopFlag();
  const deadline = now() + longestTrial;
  const shouldStop = (): boolean => {
    if (stopper.shouldStop() || now() > deadline) raise(flag, "aborted");
    return reasonOf(flag) !== undefined;
  };
  let heard = 0;
  const result = runTask(name, job, input, {
    ...listeners,
    onOutput: onOutput && ((output) => (heard++, onOutput(output))),
    flag,
    shouldStop,
    beforeLongWork: shouldStop,
  });
  const reason = reasonOf(flag);
  if (reason === undefined) return result;
  if (reason === "limit") stopper.stop(reason);
  await shareEventLoop();
  if (stopper.shouldStop()) return result;
  slowCalls.add(stopper);
  return runInPool(name, job, input, stopper, {
    ...listeners,
    onOutput: onOutput && ((output) => heard-- > 0 || onOutput(output)),
  });
}
