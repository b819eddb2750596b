import { loadAddon } from "../../native/addon";
import { fallbackStores } from "./fallback/store";
import { nativeStores } from "./native-store";
import { Register } from "./register";
import { EngineError, type EngineOptions, type QuantumState } from "./state";

export interface NativeStatus {
  readonly available: boolean;
  /** The kernel sets that this processor can run, the best one last. */
  readonly instructionSets: readonly string[];
  /** The one in use: the best, or the one that the environment variable KETVM_ISA names. */
  readonly instructionSet: string | undefined;
  /** Why the addon is not available. */
  readonly error: string | undefined;
}

let status: NativeStatus | undefined;

/** A state of no qubits. It and its copies share `options.maxMemory`, and each must be disposed of. */
export function createState(options: EngineOptions): QuantumState {
  if (options.backend === "ts") return new Register(fallbackStores(options));
  const addon = loadAddon();
  const { instructionSet, error } = nativeStatus();
  if (addon instanceof Error || instructionSet === undefined) {
    throw new EngineError("invalid", `The native engine is not available: ${error}`);
  }
  return new Register(nativeStores(addon, options.instructionSet ?? instructionSet, options));
}

/** Loads the addon, if that has not been tried yet. */
export function nativeStatus(): NativeStatus {
  return (status ??= findStatus());
}

function findStatus(): NativeStatus {
  const addon = loadAddon();
  const instructionSets = addon instanceof Error ? [] : addon.instructionSets;
  const wanted = process.env.KETVM_ISA || instructionSets[instructionSets.length - 1];
  if (instructionSets.includes(wanted)) {
    return { available: true, instructionSets, instructionSet: wanted, error: undefined };
  }
  const error =
    addon instanceof Error
      ? addon.message
      : `KETVM_ISA is "${wanted}", but this processor runs only ${instructionSets.join(", ")}`;
  return { available: false, instructionSets, instructionSet: undefined, error };
}
