import { loadAddon } from "../../native/addon";
import type { StabilizerAddon } from "../../native/stabilizer-addon";
import { nativeStatus } from "../quantum";
import { EngineError, type EngineOptions } from "../quantum/state";
import type { Backend } from "./backend";
import { fallbackBackend } from "./fallback/backend";
import { nativeBackend } from "./native-backend";
import { Stabilizer } from "./stabilizer";
import type { Block, StabilizerLimits, StabilizerState } from "./state";

/** All the shots of a block, with every qubit in |0⟩. It and its kin share `options.maxMemory`. */
export function createStabilizer(options: EngineOptions, block: Block, limits: StabilizerLimits): StabilizerState {
  return new Stabilizer(createBackend(options, block, limits));
}

export function createBackend(options: EngineOptions, block: Block, limits: StabilizerLimits): Backend {
  if (options.backend === "ts") return fallbackBackend(options, block, limits);
  const { instructionSet, error } = nativeStatus();
  if (instructionSet === undefined) throw new EngineError("invalid", `The native engine is not available: ${error}`);
  const addon = loadAddon() as unknown as StabilizerAddon;
  return nativeBackend(addon, options.instructionSet ?? instructionSet, options, block, limits);
}
