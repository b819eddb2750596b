// A workload with its arguments, and the command line that runs it.
import { join } from "node:path";
import type { Settings } from "./types";

/** The bundle runs from a folder at the top of the checkout. */
export const checkout = join(__dirname, "..");
export const benchPath = (path: string): string => join(checkout, "bench", path);
export const workloadPath = (workload: string): string => benchPath(`workloads/${workload}.qs`);

/** The bundle of a script in children/. */
export const childPath = (name: string): string => join(__dirname, "children", `${name}.js`);

/** A whole Double is text, such as "1.0". */
export type Arguments = readonly (number | string)[];

export interface Instance {
  /** A file of workloads/. */
  readonly workload: string;
  /** Those of its `Main`. */
  readonly args: Arguments;
  readonly shots?: number;
  readonly flags?: readonly string[];
}

/** An instance, with what replaces parts of it under --quick. */
export interface Sized extends Instance {
  readonly quick?: Partial<Instance>;
}

export function sized({ workload, args, shots = 1, flags, quick }: Sized, settings: Settings): Instance {
  if (!settings.quick) return { workload, args, shots, flags };
  return { workload, args, shots: Math.min(shots, 2000), flags, ...quick };
}

export const entryOf = (args: Arguments): string => `Main(${args.join(", ")})`;

export const withCommas = (count: number): string => count.toLocaleString("en");

export function labelOf({ workload, args, shots = 1 }: Instance, ...remarks: string[]): string {
  const size = shots > 1 ? [`${withCommas(shots)} shots`] : [];
  return [`${workload} \`${entryOf(args)}\``, ...size, ...remarks].join(", ");
}

export function runArguments(instance: Instance, threads: number, path = workloadPath(instance.workload)): string[] {
  const { args, shots = 1, flags = [] } = instance;
  const options = ["--shots", shots, "--seed", 1, "--threads", threads, "--format", "json"].map(String);
  return ["run", path, "--entry", entryOf(args), ...options, ...flags];
}
