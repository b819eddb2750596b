// The gates, one row each. Whatever is known about a gate is read from here.

/** The library's intrinsic operations that compile to one Gate instruction, under their Q# names. */
export enum Gate {
  I,
  X,
  Y,
  Z,
  H,
  S,
  T,
  SX,
  Rx,
  Ry,
  Rz,
  R1,
  Rxx,
  Ryy,
  Rzz,
  SWAP,
  CNOT,
  CY,
  CZ,
  CCNOT,
}

export type Axis = "X" | "Y" | "Z";
export type SignedAxis = `${"+" | "-"}${Axis}`;

export interface GateRow {
  /** Its operands are an angle if it takes one, then its own controls, then its targets. */
  readonly takesAngle: boolean;
  readonly controls: 0 | 1 | 2;
  readonly targets: 1 | 2;
  /** What it applies to its targets: X for CNOT, and itself for a gate with no controls of its own. */
  readonly base: Gate;
  /** Its adjoint is the gate itself, the gate with its angle negated, or a gate with no name of its own. */
  readonly inverse: "self" | "negated" | "distinct";
  /** For a fixed gate on one qubit: [a b; c d], with real and imaginary parts interleaved. */
  readonly matrix?: readonly number[];
  /**
   * The gate is e^(-i·t·P/2), where P is this Pauli on each target and t is `turn`, or else the operand. If it is
   * `phased` it also has the factor e^(i·t/2), so that it leaves the eigenvalue +1 of P alone.
   */
  readonly rotation?: { readonly axis: Axis; readonly turn?: number; readonly phased: boolean };
  /** For a Clifford gate U on one qubit: U·X·U† and U·Z·U†. */
  readonly images?: readonly [ofX: SignedAxis, ofZ: SignedAxis];
}

type Action = Pick<GateRow, "rotation" | "images">;

const HALF = Math.SQRT1_2;

function fixed(base: Gate, inverse: GateRow["inverse"], matrix: readonly number[], action: Action): GateRow {
  return { takesAngle: false, controls: 0, targets: 1, base, inverse, matrix, ...action };
}

function turning(axis: Axis, turn: number, images?: GateRow["images"]): Action {
  return { rotation: { axis, turn, phased: true }, images };
}

function rotating(base: Gate, axis: Axis, targets: 1 | 2, phased = false): GateRow {
  return { takesAngle: true, controls: 0, targets, base, inverse: "negated", rotation: { axis, phased } };
}

function selfInverse(base: Gate, controls: 0 | 1 | 2, targets: 1 | 2): GateRow {
  return { takesAngle: false, controls, targets, base, inverse: "self" };
}

export const gateTable: Readonly<Record<Gate, GateRow>> = {
  [Gate.I]: fixed(Gate.I, "self", [1, 0, 0, 0, 0, 0, 1, 0], { images: ["+X", "+Z"] }),
  [Gate.X]: fixed(Gate.X, "self", [0, 0, 1, 0, 1, 0, 0, 0], turning("X", Math.PI, ["+X", "-Z"])),
  [Gate.Y]: fixed(Gate.Y, "self", [0, 0, 0, -1, 0, 1, 0, 0], turning("Y", Math.PI, ["-X", "-Z"])),
  [Gate.Z]: fixed(Gate.Z, "self", [1, 0, 0, 0, 0, 0, -1, 0], turning("Z", Math.PI, ["-X", "+Z"])),
  [Gate.H]: fixed(Gate.H, "self", [HALF, 0, HALF, 0, HALF, 0, -HALF, 0], { images: ["+Z", "+X"] }),
  [Gate.S]: fixed(Gate.S, "distinct", [1, 0, 0, 0, 0, 0, 0, 1], turning("Z", Math.PI / 2, ["+Y", "+Z"])),
  [Gate.T]: fixed(Gate.T, "distinct", [1, 0, 0, 0, 0, 0, HALF, HALF], turning("Z", Math.PI / 4)),
  [Gate.SX]: fixed(
    Gate.SX,
    "distinct",
    [0.5, 0.5, 0.5, -0.5, 0.5, -0.5, 0.5, 0.5],
    turning("X", Math.PI / 2, ["+X", "-Y"]),
  ),
  [Gate.Rx]: rotating(Gate.Rx, "X", 1),
  [Gate.Ry]: rotating(Gate.Ry, "Y", 1),
  [Gate.Rz]: rotating(Gate.Rz, "Z", 1),
  [Gate.R1]: rotating(Gate.R1, "Z", 1, true),
  [Gate.Rxx]: rotating(Gate.Rxx, "X", 2),
  [Gate.Ryy]: rotating(Gate.Ryy, "Y", 2),
  [Gate.Rzz]: rotating(Gate.Rzz, "Z", 2),
  [Gate.SWAP]: selfInverse(Gate.SWAP, 0, 2),
  [Gate.CNOT]: selfInverse(Gate.X, 1, 1),
  [Gate.CY]: selfInverse(Gate.Y, 1, 1),
  [Gate.CZ]: selfInverse(Gate.Z, 1, 1),
  [Gate.CCNOT]: selfInverse(Gate.X, 2, 1),
};

export function qubitCount(gate: Gate): number {
  const { controls, targets } = gateTable[gate];
  return controls + targets;
}

/** Rx and its kin. */
export function rotationGate(axis: Axis, targets: number): Gate {
  const matches = (row: GateRow): boolean =>
    row.rotation?.axis === axis && !row.rotation.phased && row.targets === targets;
  return (Object.values(gateTable).find(matches) as GateRow).base;
}

/** The axis of X, Y or Z; undefined for any other gate. */
export function pauliAxis(gate: Gate): Axis | undefined {
  const { rotation } = gateTable[gate];
  return rotation?.turn === Math.PI ? rotation.axis : undefined;
}
