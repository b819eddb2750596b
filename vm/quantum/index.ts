import { fallbackStores } from "./fallback/store";
import { Register } from "./register";
import type { EngineOptions, QuantumState } from "./state";

export interface NativeStatus {
  readonly available: boolean;
  /** The kernel sets that this processor can run, the best one last. */
  readonly instructionSets: readonly string[];
  /** The one in use: the best, or the one that the environment variable KETVM_ISA names. */
  readonly instructionSet: string | undefined;
  /** Why the addon is not available. */
  readonly error: string | undefined;
}

/** A state of no qubits. It and its copies share `options.maxMemory`, and each must be disposed of. */
export function createState(options: EngineOptions): QuantumState {
  return new Register(fallbackStores(options));
}

/** Loads the addon, if that has not been tried yet. */
export function nativeStatus(): NativeStatus {
  return { available: false, instructionSets: [], instructionSet: undefined, error: "The addon has not been built." };
}
