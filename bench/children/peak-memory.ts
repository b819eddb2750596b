// Preloaded into a timed process, to report its peak resident memory in bytes.
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => process.stderr.write(`peak ${process.resourceUsage().maxRSS * 1024}\n`));
