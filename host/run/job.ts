import type { Bytecode } from "../../vm/bytecode/program";
import type { EngineOptions } from "../../vm/quantum/state";
import { resolveEngine, resolveNoise } from "../options";
import type { EntryOptions, JsonValue, SimulationOptions } from "../types";
import { normalizeArguments } from "../values/arguments";

/** An entry with its arguments and settings, all checked. It is plain data, so it can be posted to a worker. */
export interface Job {
  readonly bytecode: Bytecode;
  readonly args: Readonly<Record<string, JsonValue>>;
  readonly engine: EngineOptions;
  readonly noise: SimulationOptions["noise"];
}

export function createJob(bytecode: Bytecode, options: SimulationOptions & Pick<EntryOptions, "args">): Job {
  return {
    bytecode,
    args: normalizeArguments(bytecode.entry, options.args ?? {}),
    engine: resolveEngine(options),
    noise: resolveNoise(options),
  };
}
