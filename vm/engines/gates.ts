import { Gate, gateTable } from "../bytecode/gates";
import type { QuantumState } from "../quantum/state";
import { Pauli } from "../values";

const PAIRS = { X: [Pauli.X, Pauli.X], Y: [Pauli.Y, Pauli.Y], Z: [Pauli.Z, Pauli.Z] };
const pair = [0, 0];

/** The gate of each `Pauli`. */
export const PAULI_GATES: readonly Gate[] = [Gate.I, Gate.X, Gate.Z, Gate.Y];

export function hasDistinctAdjoint(gate: Gate): boolean {
  return gateTable[gate].inverse === "distinct";
}

/** Applies a gate that is in the form of a `GateStep`. `second` counts only where it has two targets. */
export function applyGate(
  state: QuantumState,
  gate: Gate,
  adjoint: boolean,
  angle: number,
  target: number,
  second: number,
  controls: readonly number[],
): void {
  const { targets, rotation } = gateTable[gate];
  if (targets === 1) {
    if (gate !== Gate.I) state.gate(gate, adjoint, angle, target, controls);
  } else if (rotation === undefined) {
    state.swap(target, second, controls);
  } else {
    pair[0] = target;
    pair[1] = second;
    state.exp(PAIRS[rotation.axis], -angle / 2, pair, controls);
  }
}
