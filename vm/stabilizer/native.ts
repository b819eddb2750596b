import { loadAddon } from "../../native/addon";
import type { StabilizerAddon } from "../../native/stabilizer-addon";
import { nativeStatus } from "../quantum";
import { EngineError, type EngineOptions } from "../quantum/state";

export interface Native {
  readonly addon: StabilizerAddon;
  readonly instructionSet: string;
}

/** Undefined for the TypeScript back end. */
export function nativeFor(options: EngineOptions): Native | undefined {
  if (options.backend === "ts") return undefined;
  const { instructionSet, error } = nativeStatus();
  if (instructionSet === undefined) throw new EngineError("invalid", `The native engine is not available: ${error}`);
  return { addon: loadAddon() as unknown as StabilizerAddon, instructionSet: options.instructionSet ?? instructionSet };
}
