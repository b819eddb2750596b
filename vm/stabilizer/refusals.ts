// What both back ends say when a state outgrows a limit.
import { EngineError } from "../quantum/state";

export function tooMuchMemory(): EngineError {
  return new EngineError("memory", "The stabilizer engine's state does not fit in memory. Raise --max-memory.");
}

export function tooManyActiveQubits(limit: number): EngineError {
  return new EngineError(
    "unsupported",
    `The gates that are not Clifford need more than ${limit} qubits in the stabilizer engine's dense part.`,
  );
}
