// What this process may use of the machine. A container's limits count.
import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join } from "node:path";

export interface Limits {
  readonly cores: number;
  readonly memory: number;
}

let limits: Limits | undefined;

export function machineLimits(): Limits {
  if (!limits) {
    const group = process.platform === "linux" ? controlGroupLimits("/") : { cores: Infinity, memory: Infinity };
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
  for (const line of read(join(root, "proc/self/cgroup")).split("\n")) {
    const [, controllers, path] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (path === undefined || !/^$|\b(cpu|memory)\b/.test(controllers)) continue;
    for (let group = path; ; group = dirname(group)) {
      const setting = (name: string): string => read(join(root, "sys/fs/cgroup", controllers, group, name));
      const [quota, period] =
        controllers === "" ? setting("cpu.max").split(" ") : ["cpu.cfs_quota_us", "cpu.cfs_period_us"].map(setting);
      cores = Math.min(cores, Math.ceil(limit(Number(quota) / Number(period))));
      memory = Math.min(memory, limit(Number(setting(controllers === "" ? "memory.max" : "memory.limit_in_bytes"))));
      if (group === "/") break;
    }
  }
  return { cores, memory };
}

/** No limit is spelled "max" or -1, or the file is missing. */
function limit(value: number): number {
  return value > 0 ? value : Infinity;
}

function read(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
