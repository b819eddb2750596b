// A Double near 1 has no digits for what is missing from it, so a rare Zero needs a question of its own.
import { Gate } from "../bytecode/gates";
import type { Column } from "../columns/column";
import { Pauli } from "../values";
import { type Engine, type Ids, NO_QUBITS } from "./engine";

/** Up to this probability of One, 1 less it has at least 12 digits. */
export const NEARLY_CERTAIN = 0.9999;

export interface Weighing extends Pick<Engine, "gate" | "probability"> {
  probabilityOfZero?(paulis: readonly Pauli[], qubits: Ids): number;
}

/** Of the eigenvalue +1. An engine that cannot tell it directly is asked about a state with the opposite sign. */
export function probabilityOfZero(engine: Weighing, paulis: readonly Pauli[], qubits: Ids): number | Column {
  if (engine.probabilityOfZero !== undefined) return engine.probabilityOfZero(paulis, qubits);
  const first = paulis.findIndex((pauli) => pauli !== Pauli.I);
  if (first < 0) return 1;
  const negate = (): void =>
    engine.gate(paulis[first] === Pauli.Z ? Gate.X : Gate.Z, false, 0, qubits[first], -1, NO_QUBITS);
  negate();
  const probability = engine.probability(paulis, qubits);
  negate();
  return probability;
}
