import type { Gate } from "../bytecode/gates";
import type { TracedOperation } from "../run-types";
import type { Pauli, Value } from "../values";
import type { Draw } from "../engines/chance";

export type GateStep = Extract<TracedOperation, { kind: "gate" }>;

/** A piece of an instruction that meets at most one random event, so that a path can split between any two. */
export type Step =
  /** Only with noise or lost qubits. Each of its qubits then passes a noise site. */
  | GateStep
  | { readonly kind: "phase"; readonly angle: number; readonly controls: readonly number[] }
  | { readonly kind: "site"; readonly qubit: number }
  | { readonly kind: "measure"; readonly qubit: number; readonly reset: boolean }
  | { readonly kind: "joint"; readonly paulis: readonly Pauli[]; readonly qubits: readonly number[] }
  | { readonly kind: "draw"; readonly draw: Draw }
  /** The instruction has no result, though it has measured. */
  | { readonly kind: "forget" }
  | { readonly kind: "allocate"; readonly qubit: number }
  /** Measures the qubit unseen, and drops it. */
  | { readonly kind: "discard"; readonly qubit: number }
  /** Measures the qubit unseen in the shots in which a Bool is true. It stays, in |0⟩. */
  | { readonly kind: "lose"; readonly qubit: number; readonly where: Value };

export function gateStep(
  gate: Gate,
  targets: readonly number[],
  controls: readonly number[] = [],
  angle = 0,
  adjoint = false,
): GateStep {
  return { kind: "gate", gate, adjoint, angle, targets, controls };
}
