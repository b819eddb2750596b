import type { EngineOptions } from "../quantum/state";
import type { Backend } from "./backend";
import { fallbackBackend } from "./fallback/backend";
import { nativeFor } from "./native";
import { nativeBackend } from "./native-backend";
import { Stabilizer } from "./stabilizer";
import type { Block, StabilizerLimits, StabilizerState } from "./state";

/** All the shots of a block, with every qubit in |0⟩. It and its kin share `options.maxMemory`. */
export function createStabilizer(options: EngineOptions, block: Block, limits: StabilizerLimits): StabilizerState {
  return new Stabilizer(createBackend(options, block, limits));
}

export function createBackend(options: EngineOptions, block: Block, limits: StabilizerLimits): Backend {
  const native = nativeFor(options);
  return native === undefined ? fallbackBackend(options, block, limits) : nativeBackend(native, options, block, limits);
}
