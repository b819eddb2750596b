// The limits of both back ends, and what they say when a state outgrows one.
import { EngineError } from "../quantum/state";
import type { StabilizerLimits } from "./state";

const MOST_ACTIVE_QUBITS = 30;

export function activeLimit({ activeQubits }: StabilizerLimits): number {
  return Math.max(0, Math.min(Math.floor(activeQubits), MOST_ACTIVE_QUBITS));
}

export function tooMuchMemory(): EngineError {
  return new EngineError("memory", "The stabilizer engine's state does not fit in memory. Raise --max-memory.");
}

export function tooManyActiveQubits(limit: number): EngineError {
  return new EngineError(
    "unsupported",
    `The gates that are not Clifford need more than ${limit} qubits in the stabilizer engine's dense part.`,
  );
}
