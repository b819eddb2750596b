import type { Bytecode } from "../../vm/bytecode/program";
import type { EngineOptions } from "../../vm/quantum/state";
import { type CheckedModel, checkNoise, readNoiseModel, withNoiseParameters } from "../noise";
import { resolveEngine, resolveNoise, resolveQubitLoss } from "../options";
import type { EntryOptions, JsonValue, SimulationOptions } from "../types";
import { normalizeArguments } from "../values/arguments";

/** An entry with its arguments and settings, all checked. It is plain data, so it can be posted to a worker. */
export interface Job {
  readonly bytecode: Bytecode;
  readonly args: Readonly<Record<string, JsonValue>>;
  readonly engine: EngineOptions;
  readonly noise: SimulationOptions["noise"];
  readonly qubitLoss?: number;
  /** Any values for its parameters are among `args`. */
  readonly noiseModel?: CheckedModel;
}

type JobOptions = Omit<SimulationOptions, "noiseModel"> &
  Pick<EntryOptions, "args"> & { readonly noiseModel?: SimulationOptions["noiseModel"] | CheckedModel };

export function createJob(bytecode: Bytecode, options: JobOptions): Job {
  const args = options.args ?? {};
  const noiseModel = readNoiseModel(options.noiseModel);
  const job = {
    bytecode,
    args: normalizeArguments(withNoiseParameters(bytecode.entry, noiseModel, Object.keys(args)), args),
    engine: resolveEngine(options),
    noise: resolveNoise(options),
    qubitLoss: resolveQubitLoss(options),
    noiseModel,
  };
  checkNoise(job);
  return job;
}
