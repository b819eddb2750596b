import { Worker } from "node:worker_threads";

/** Runs in a thread of its own, so it can use nothing of this module. */
const watch = `
const { parent, client } = require("node:worker_threads").workerData;
const pause = new Int32Array(new SharedArrayBuffer(4));
try {
  while (process.ppid === parent && process.kill(client, 0)) Atomics.wait(pause, 0, 0, 200);
} finally {
  process.kill(process.pid, "SIGKILL");
}`;

/**
 * Ends this process when the client does, however busy the main thread is. The client is not the parent where `node` is
 * a version manager's launcher, and a client that nobody has waited for still has its id, so both are watched.
 */
export function endWith(client: number): void {
  const workerData = { parent: process.ppid, client };
  try {
    new Worker(watch, { eval: true, workerData, execArgv: [], resourceLimits: { codeRangeSizeMb: 8 } })
      .on("error", () => {})
      .unref();
  } catch {
    // Where threads are refused, the process ends when it next finds its pipe closed.
  }
}
