// A thread that raises the stop flag at Ctrl-C or at a deadline, while the main thread is too busy to notice.
import { parentPort, workerData } from "node:worker_threads";
import { interruptible } from "./sigint";
import { now, raise, Word } from "./stop-flag";

export interface WatchdogData {
  readonly flag: Int32Array;
  readonly deadline: number;
  readonly sigint: boolean;
}

/** A terminal and a parent such as npm can both pass on one Ctrl-C. A later one ends the process at once. */
const echoMilliseconds = 1000;

const { flag, deadline, sigint } = workerData as WatchdogData;

function waitUntil(time: number): void {
  Atomics.store(flag, Word.Watched, 1);
  Atomics.wait(flag, Word.Disposed, 0, time - now());
}

if (!sigint) waitUntil(deadline);
const interrupted = sigint && interruptible(() => waitUntil(deadline));
raise(flag, interrupted ? "interrupted" : "timeout");
parentPort?.postMessage("stopped");
if (interrupted) interruptible(() => waitUntil(now() + echoMilliseconds));
