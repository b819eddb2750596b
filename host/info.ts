import { version as packageVersion } from "../package.json";
import { nativeStatus } from "../vm/quantum";
import { rejectUnknownOptions, resolveEngine } from "./options";
import { packageRoot } from "./paths";
import type { SimulationOptions } from "./types";

export const version: string = packageVersion;

export interface Info {
  readonly version: string;
  readonly node: string;
  readonly backend: "native" | "ts";
  /** The addon's kernels, where it is in use. */
  readonly instructionSet?: string;
  readonly threads: number;
  /** Bytes. */
  readonly maxMemory: number;
  /** Why the addon did not load, and the command that builds it. */
  readonly addonProblem?: { readonly reason: string; readonly buildCommand: string };
}

/** What a run with these options would use. */
export function info(options: Pick<SimulationOptions, "backend" | "threads" | "maxMemory"> = {}): Info {
  rejectUnknownOptions(options, ["backend", "threads", "maxMemory"]);
  const { backend, threads, maxMemory } = resolveEngine(options);
  const status = nativeStatus();
  const buildCommand = `npm run build:native --prefix ${shellWord(packageRoot)}`;
  return {
    version,
    node: process.versions.node,
    backend,
    ...(status.available && backend === "native" && { instructionSet: status.instructionSet }),
    threads,
    maxMemory,
    ...(status.error !== undefined && { addonProblem: { reason: status.error, buildCommand } }),
  };
}

function shellWord(text: string): string {
  if (/^[\w@./:-]+$/.test(text)) return text;
  return process.platform === "win32" ? `"${text}"` : `'${text.replaceAll("'", `'\\''`)}'`;
}
