// The addon has SIMD loops for long rows. Each has a twin in this folder, for short rows and the TypeScript back end.
import type { StabilizerAddon } from "../../native/stabilizer-addon";
import type { Native } from "../stabilizer/native";

/** A shorter row is done sooner than the addon is called. */
export const LEAST_NATIVE_WORDS = 64;

let addon: StabilizerAddon | undefined;

/** Holds for this thread, until the next call. */
export function useKernels(native: Native | undefined): void {
  addon = native?.addon;
  native?.addon.chooseRowKernels(native.instructionSet);
}

export function kernelsFor(row: Int32Array): StabilizerAddon | undefined {
  return row.length >= LEAST_NATIVE_WORDS ? addon : undefined;
}
