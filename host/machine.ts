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
  const mounts = read(`${root}/proc/self/mountinfo`).match(/^.* - cgroup2? .*/gm) ?? [];
  for (const line of read(`${root}/proc/self/cgroup`).split("\n")) {
    const [, controllers, ...rest] = line.split(":");
    if (rest.length === 0) continue;
    const names = controllers.split(",");
    if (controllers !== "" && !names.includes("cpu") && !names.includes("memory")) continue;
    const [folder, own] = locateGroup(mounts, controllers, rest.join(":"));
    for (let group = own; ; group = dirname(group)) {
      const setting = (name: string): string => read(`${root}${folder}${group}/${name}`);
      if (controllers === "") {
        const [quota, period] = setting("cpu.max").split(" ");
        cores = Math.min(cores, limit(Number(quota) / Number(period)));
        // Past memory.high a process is not killed, but slowed to a crawl.
        memory = Math.min(memory, limit(Number(setting("memory.max"))), limit(Number(setting("memory.high"))));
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

/**
 * Where a hierarchy is mounted, and a group's path from there. A mount may have any name, and in a container it shows
 * only the part of the hierarchy below some group. Of several, the one that shows the most is taken.
 */
function locateGroup(mounts: readonly string[], controllers: string, group: string): [folder: string, group: string] {
  let best: [string, string] | undefined;
  for (const mount of mounts) {
    const fields = mount.split(" ");
    const [type, , options = ""] = fields.slice(fields.indexOf("-") + 1);
    if (controllers === "" ? type !== "cgroup2" : !options.split(",").includes(controllers.split(",")[0])) continue;
    const top = unescaped(fields[3]).replace(/\/$/, "");
    const below = group.slice(top.length) || "/";
    if (!`${group}/`.startsWith(`${top}/`) || (best && best[1].length > below.length)) continue;
    best = [unescaped(fields[4]), below];
  }
  return best ?? [`/sys/fs/cgroup/${controllers}`, group];
}

/** mountinfo writes a space as \040. */
function unescaped(field: string): string {
  return field.includes("\\")
    ? field.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(parseInt(code, 8)))
    : field;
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
