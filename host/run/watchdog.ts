// A thread that raises the stop flag at a deadline, while the main thread is inside the addon.
import { workerData } from "node:worker_threads";
import { now, raise } from "./stop-flag";

const { flag, deadline } = workerData as { readonly flag: Int32Array; readonly deadline: number };
if (Atomics.wait(flag, 0, 0, deadline - now()) === "timed-out") raise(flag, "timeout");
