// Checks the options of the API, which JavaScript callers and the command line hand over untyped.
import { nativeStatus } from "../vm/quantum";
import type { EngineOptions } from "../vm/quantum/state";
import { UsageError } from "./errors";
import { defaultMaxMemory, machineLimits } from "./machine";
import type { SimulationOptions } from "./types";
import { describe } from "./values/from-json";

export const simulationOptionNames = [
  "backend",
  "simulator",
  "precision",
  "threads",
  "maxMemory",
  "noise",
  "qubitLoss",
  "noiseModel",
];
export const stopOptionNames = ["signal", "timeout", "stopOnSigint", "stopOnSigterm"];

export const howToBuild = "Run 'ketvm info' to see how to build it.";

const maxThreads = 1024;

/** A misspelled option would otherwise give a plausible but wrong result. */
export function rejectUnknownOptions(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) invalid("options", "an object", options);
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(name)) {
      throw new UsageError(`The option '${name}' does not apply here. The options are ${known.join(", ")}.`);
    }
  }
}

export function invalid(name: string, expected: string, value: unknown): never {
  throw new UsageError(`${name} must be ${expected}, but it is ${describe(value)}.`);
}

export function wholeNumber(name: string, value: unknown, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  return invalid(name, `a whole number from ${min} to ${max === Number.MAX_SAFE_INTEGER ? "2^53 - 1" : max}`, value);
}

export function oneOf<const Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? invalid(name, `one of ${choices.join(", ")}`, value);
}

export function resolveSeed(seed: number | undefined): number {
  return seed === undefined ? Math.floor(Math.random() * 2 ** 32) : wholeNumber("seed", seed, 0);
}

export function resolveEngine(options: Omit<SimulationOptions, "noiseModel">): EngineOptions {
  return {
    backend: resolveBackend(options.backend),
    simulator: oneOf("simulator", options.simulator ?? "auto", ["auto", "dense", "sparse", "stabilizer"]),
    precision: oneOf("precision", options.precision ?? "double", ["double", "single"]),
    threads: wholeNumber("threads", options.threads ?? Math.min(machineLimits().cores, maxThreads), 1, maxThreads),
    maxMemory: options.maxMemory === undefined ? defaultMaxMemory() : bytes(options.maxMemory),
  };
}

function resolveBackend(backend: unknown): "native" | "ts" {
  const choice = oneOf("backend", backend ?? "auto", ["auto", "native", "ts"]);
  if (choice === "ts") return "ts";
  const status = nativeStatus();
  if (status.available) return "native";
  if (choice === "native") throw new UsageError(`The native engine is not available: ${status.error}\n${howToBuild}`);
  return "ts";
}

export function resolveNoise({ noise }: Pick<SimulationOptions, "noise">): SimulationOptions["noise"] {
  if (noise === undefined) return undefined;
  const valid = Array.isArray(noise) && noise.length === 3 && noise.every((p) => typeof p === "number" && p >= 0);
  if (valid && noise[0] + noise[1] + noise[2] <= 1 + 1e-12) return noise;
  return invalid("noise", "three probabilities X,Y,Z that add up to at most 1", String(noise));
}

export function resolveQubitLoss({ qubitLoss }: Pick<SimulationOptions, "qubitLoss">): number | undefined {
  const valid = qubitLoss === undefined || (typeof qubitLoss === "number" && qubitLoss >= 0 && qubitLoss <= 1);
  return valid ? qubitLoss : invalid("qubitLoss", "a probability from 0 to 1", qubitLoss);
}

/** K, M, G and T are powers of 1024. */
function bytes(size: number | string): number {
  const [, digits, unit] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(String(size).trim()) ?? [];
  const value = Math.floor(Number(digits) * 1024 ** " KMGT".indexOf(unit?.toUpperCase() ?? " "));
  return value >= 1 ? Math.min(value, Number.MAX_SAFE_INTEGER) : invalid("The memory limit", "a size such as 8G", size);
}

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
