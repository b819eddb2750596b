import { Gate } from "../bytecode/gates";
import { type QuantumState, Unary } from "../quantum/state";
import { Pauli } from "../values";

const XX = [Pauli.X, Pauli.X];
const YY = [Pauli.Y, Pauli.Y];
const ZZ = [Pauli.Z, Pauli.Z];
const pair = [0, 0];

export const NO_QUBITS: readonly number[] = [];

/** The gate of each `Pauli`. */
export const PAULI_GATES: readonly Gate[] = [Gate.I, Gate.X, Gate.Z, Gate.Y];

/** S, T and SX. Every other gate is its own adjoint, or becomes it when its angle is negated. */
export function hasDistinctAdjoint(gate: Gate): boolean {
  return gate >= Gate.S && gate <= Gate.SX;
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
  if (gate <= Gate.R1) {
    if (gate !== Gate.I) state.gate(unaryOf(gate, adjoint), angle, target, controls);
  } else if (gate === Gate.SWAP) {
    state.swap(target, second, controls);
  } else {
    pair[0] = target;
    pair[1] = second;
    state.exp(gate === Gate.Rzz ? ZZ : gate === Gate.Rxx ? XX : YY, -angle / 2, pair, controls);
  }
}

function unaryOf(gate: Gate, adjoint: boolean): Unary {
  switch (gate) {
    case Gate.X:
      return Unary.X;
    case Gate.Y:
      return Unary.Y;
    case Gate.Z:
      return Unary.Z;
    case Gate.H:
      return Unary.H;
    case Gate.S:
      return adjoint ? Unary.SAdjoint : Unary.S;
    case Gate.T:
      return adjoint ? Unary.TAdjoint : Unary.T;
    case Gate.SX:
      return adjoint ? Unary.SXAdjoint : Unary.SX;
    case Gate.Rx:
      return Unary.Rx;
    case Gate.Ry:
      return Unary.Ry;
    case Gate.Rz:
      return Unary.Rz;
    default:
      return Unary.R1;
  }
}
