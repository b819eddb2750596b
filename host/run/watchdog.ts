// A thread that raises the stop flag at Ctrl-C or at a deadline, while the main thread is inside the addon.
import { workerData } from "node:worker_threads";
import { pollMilliseconds, raiseIfDue, type Watch } from "./stop-flag";

const watch = workerData as Watch;
while (Atomics.wait(watch.flag, 0, 0, pollMilliseconds) === "timed-out") raiseIfDue(watch);
