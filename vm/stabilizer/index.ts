import type { EngineOptions } from "../quantum/state";
import { fallbackBackend } from "./fallback/backend";
import { Stabilizer } from "./stabilizer";
import type { Block, StabilizerLimits, StabilizerState } from "./state";

/** All the shots of a block, with every qubit in |0⟩. It and its kin share `options.maxMemory`. */
export function createStabilizer(options: EngineOptions, block: Block, limits: StabilizerLimits): StabilizerState {
  return new Stabilizer(fallbackBackend(options, block, limits));
}
