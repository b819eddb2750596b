// What this process may use of the machine. A container's limits count.
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname } from "node:path";

export interface Limits {
  readonly cores: number;
  readonly memory: number;
}

/** By default a thread reserves so much address space for code that V8 aborts under a cluster's `ulimit -v`. */
export const threadLimits = { codeRangeSizeMb: 64 };

let limits: Limits | undefined;

export function machineLimits(): Limits {
  if (!limits) {
    const group = process.platform === "linux" ? controlGroupLimits("") : { cores: Infinity, memory: Infinity };
    limits = { cores: Math.min(availableParallelism(), group.cores), memory: Math.min(totalmem(), group.memory) };
  }
  return limits;
}

/** The share of memory that states may take by default. The rest is left to Node and the system. */
export function defaultMaxMemory(): number {
  const { memory } = machineLimits();
  return Math.floor(Math.max(memory / 2, memory * 0.95 - 192 * 2 ** 20));
}

/** The tightest limits of this process's control groups (version 1 or 2) and their ancestors, below `root`. */
export function controlGroupLimits(root: string): Limits {
  let cores = Infinity;
  let memory = Infinity;
  for (const line of read(`${root}/proc/self/cgroup`).split("\n")) {
    const [, controllers, ...rest] = line.split(":");
    if (rest.length === 0) continue;
    const names = controllers.split(",");
    for (let group = rest.join(":"); ; group = dirname(group)) {
      const setting = (name: string): string => read(`${root}/sys/fs/cgroup/${controllers}${group}/${name}`);
      if (controllers === "") {
        const [quota, period] = setting("cpu.max").split(" ");
        cores = Math.min(cores, limit(Number(quota) / Number(period)));
        memory = Math.min(memory, limit(Number(setting("memory.max"))));
      }
      if (names.includes("cpu")) {
        const quota = limit(Number(setting("cpu.cfs_quota_us")));
        if (quota < Infinity) cores = Math.min(cores, quota / Number(setting("cpu.cfs_period_us")));
      }
      if (names.includes("memory")) memory = Math.min(memory, limit(Number(setting("memory.limit_in_bytes"))));
      if (group === dirname(group)) break;
    }
  }
  return { cores: Math.ceil(cores), memory };
}

/** No limit is spelled "max" or -1, or the file is missing. */
function limit(value: number): number {
  return value > 0 ? value : Infinity;
}

function read(path: string): string {
  try {
    // Most of these files are missing, and an exception costs far more than a look.
    return existsSync(path) ? readFileSync(path, "utf8") : "";
  } catch {
    return "";
  }
}
