import type { Gate } from "../bytecode/gates";
import type { TracedOperation } from "../run-types";
import type { Pauli } from "../values";
import type { Question } from "./chance";

export type GateStep = Extract<TracedOperation, { kind: "gate" }>;

/** A piece of an instruction that meets at most one random event, so that a path can split between any two. */
export type Step =
  /** Only with noise or lost qubits. Each of its qubits then passes a noise site. */
  | GateStep
  | { readonly kind: "phase"; readonly angle: number; readonly controls: readonly number[] }
  | { readonly kind: "site"; readonly qubit: number }
  | { readonly kind: "measure"; readonly qubit: number; readonly reset: boolean }
  | { readonly kind: "joint"; readonly paulis: readonly Pauli[]; readonly qubits: readonly number[] }
  | { readonly kind: "draw"; readonly question: Question }
  | { readonly kind: "allocate"; readonly qubit: number }
  /** Both measure the qubit unseen. A lost one stays, in |0⟩. */
  | { readonly kind: "discard" | "lose"; readonly qubit: number };

export function gateStep(
  gate: Gate,
  targets: readonly number[],
  controls: readonly number[] = [],
  angle = 0,
  adjoint = false,
): GateStep {
  return { kind: "gate", gate, adjoint, angle, targets, controls };
}
