// What a gradient records of a circuit.
import type { Gate } from "../bytecode/gates";
import type { QuantumState } from "../quantum/state";
import type { Pauli } from "../values";

/** The tape's node from which a step's angle was computed, and the angle's slope in it. */
export interface Link {
  readonly node: number;
  readonly slope: number;
}

interface OnQubits {
  readonly targets: readonly number[];
  readonly controls: readonly number[];
}

/** The arguments are those of the `QuantumState` method of the same name. */
export type UnitaryStep = OnQubits &
  (
    | {
        readonly kind: "gate";
        readonly gate: Gate;
        readonly adjoint: boolean;
        readonly angle: number;
        readonly link?: Link;
      }
    | { readonly kind: "exp"; readonly paulis: readonly Pauli[]; readonly angle: number; readonly link?: Link }
    | { readonly kind: "swap" }
    | { readonly kind: "unitary"; readonly matrix: Float64Array }
  );

/** A qubit was found, or made, to read this value for certain. */
export interface Projection extends OnQubits {
  readonly kind: "projection";
  readonly one: boolean;
}

export type Step = UnitaryStep | Projection;

export function undo(state: QuantumState, step: UnitaryStep): void {
  const { targets, controls } = step;
  switch (step.kind) {
    case "gate":
      return state.gate(step.gate, !step.adjoint, -step.angle, targets[0], controls);
    case "exp":
      return state.exp(step.paulis, -step.angle, targets, controls);
    case "swap":
      return state.swap(targets[0], targets[1], controls);
    case "unitary":
      return state.unitary(conjugateTranspose(step.matrix, 2 ** targets.length), targets, controls);
  }
}

function conjugateTranspose(matrix: Float64Array, size: number): Float64Array {
  return matrix.map((_, part) => {
    const [row, column] = [Math.floor(part / 2 / size), (part >> 1) % size];
    return (part & 1 ? -1 : 1) * matrix[2 * (column * size + row) + (part & 1)];
  });
}
