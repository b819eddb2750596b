// The instructions of Stim's gate reference and of Clifft's extension, one row each.
import { type Axis, Gate } from "../../vm/bytecode/gates";

/** One of the VM's gates. */
export interface Step {
  readonly gate: Gate;
  readonly adjoint?: boolean;
  /** Places among the instruction's qubits. The first is a control if the step is `controlled`. */
  readonly on: readonly number[];
  readonly controlled?: number;
  /** In half-turns, or else the place of the instruction's argument that gives it so. */
  readonly angle?: number | { readonly argument: number };
}

export interface UnitaryRow {
  readonly kind: "unitary";
  readonly qubits: number;
  readonly args: number;
  readonly steps: readonly Step[];
  /** For a controlled Pauli gate, the axis at each target. A bit may take the place of a qubit whose axis is Z. */
  readonly axes?: readonly Axis[];
}

export interface ChannelRow {
  readonly kind: "channel";
  readonly qubits: number;
  readonly args: number;
  /** Disjoint errors, with a letter for each qubit. They share the probability if there is only one. */
  readonly errors: readonly string[];
  /** It adds to the measurements whether an error has struck. */
  readonly heralded?: boolean;
}

export interface CollapseRow {
  readonly kind: "collapse";
  readonly qubits: number;
  readonly axis: Axis;
  readonly measures: boolean;
  readonly resets: boolean;
}

export type Row =
  | UnitaryRow
  | ChannelRow
  | CollapseRow
  /** About each Pauli product, by these half-turns or else by its argument. */
  | { readonly kind: "rotation"; readonly angle?: number }
  /** It has no effect. Its targets come in groups of `qubits`. */
  | { readonly kind: "note"; readonly qubits: number; readonly args: "none" | "coordinates" | "probabilities" }
  | { readonly kind: "MPP" | "MPAD" | "E" | "ELSE_CORRELATED_ERROR" | "DETECTOR" | "OBSERVABLE_INCLUDE" | "EXP_VAL" };

const axes = ["X", "Y", "Z"] as const;

/** Gates in order of time, on the qubit at one place. A `'` marks an adjoint. */
export function word(text: string, place = 0): Step[] {
  return (text.match(/\S+/g) ?? []).map((name) => ({
    gate: Gate[name.replace("'", "") as keyof typeof Gate],
    adjoint: name.endsWith("'"),
    on: [place],
  }));
}

/** Each exchanges an axis with Z. */
export const toZ: Readonly<Record<Axis, string>> = { X: "H", Y: "SX", Z: "" };
export const fromZ: Readonly<Record<Axis, string>> = { X: "H", Y: "SX'", Z: "" };

function unitary(qubits: number, steps: readonly Step[], args = 0): UnitaryRow {
  return { kind: "unitary", qubits, args, steps };
}

function controlled(gate: Gate, ...on: number[]): Step {
  return { gate, on, controlled: on.length - 1 };
}

function controlledPauli(first: Axis, second: Axis): UnitaryRow {
  const steps =
    second === "Z" && first !== "Z"
      ? [controlled(Gate[first], 1, 0)]
      : [...word(toZ[first]), controlled(Gate[second], 0, 1), ...word(fromZ[first])];
  return { ...unitary(2, steps), axes: [first, second] };
}

/** In Stim's order, from `IX` to `ZZ`. */
function errorsOn(qubits: number): string[] {
  const letters = (index: number): string => index.toString(4).replace(/./g, (digit) => "IXYZ"[Number(digit)]);
  return Array.from({ length: 4 ** qubits - 1 }, (_, i) => letters(i + 1).padStart(qubits, "I"));
}

const words = {
  ...{ I: "", X: "X", Y: "Y", Z: "Z", H: "H", S: "S", S_DAG: "S'", T: "T", T_DAG: "T'" },
  ...{ SQRT_X: "SX", SQRT_X_DAG: "SX'", SQRT_Y: "H X", SQRT_Y_DAG: "H Z" },
  ...{ H_XY: "S Y", H_YZ: "SX Z", H_NXY: "S X", H_NXZ: "H Y", H_NYZ: "SX Y" },
  ...{ C_XYZ: "H SX'", C_NXYZ: "SX S'", C_XNYZ: "H SX", C_XYNZ: "SX' S" },
  ...{ C_ZYX: "H S", C_NZYX: "S' SX", C_ZNYX: "H S'", C_ZYNX: "S SX'" },
};

const swap: Step = { gate: Gate.SWAP, on: [0, 1] };
const cz = controlled(Gate.Z, 0, 1);
const turn = (gate: Gate, argument: number): Step => ({ gate, on: [0], angle: { argument } });

const rows = new Map<string, Row>(
  Object.entries<Row>({
    II: unitary(2, []),
    SWAP: unitary(2, [swap]),
    ISWAP: unitary(2, [swap, cz, ...word("S"), ...word("S", 1)]),
    ISWAP_DAG: unitary(2, [swap, cz, ...word("S'"), ...word("S'", 1)]),
    CXSWAP: unitary(2, [controlled(Gate.X, 0, 1), swap]),
    SWAPCX: unitary(2, [swap, controlled(Gate.X, 0, 1)]),
    CZSWAP: unitary(2, [cz, swap]),
    CH: unitary(2, [controlled(Gate.H, 0, 1)]),
    CCX: unitary(3, [controlled(Gate.X, 0, 1, 2)]),
    CCZ: unitary(3, [controlled(Gate.Z, 0, 1, 2)]),
    U3: unitary(1, [turn(Gate.Rz, 2), turn(Gate.Ry, 0), turn(Gate.Rz, 1)], 3),
    SPP: { kind: "rotation", angle: 0.5 },
    SPP_DAG: { kind: "rotation", angle: -0.5 },
    TPP: { kind: "rotation", angle: 0.25 },
    TPP_DAG: { kind: "rotation", angle: -0.25 },
    R_PAULI: { kind: "rotation" },
    HERALDED_ERASE: { kind: "channel", qubits: 1, args: 1, errors: [..."IXYZ"], heralded: true },
    HERALDED_PAULI_CHANNEL_1: { kind: "channel", qubits: 1, args: 4, errors: [..."IXYZ"], heralded: true },
    I_ERROR: { kind: "note", qubits: 1, args: "probabilities" },
    II_ERROR: { kind: "note", qubits: 2, args: "probabilities" },
    TICK: { kind: "note", qubits: 0, args: "none" },
    QUBIT_COORDS: { kind: "note", qubits: 1, args: "coordinates" },
    SHIFT_COORDS: { kind: "note", qubits: 0, args: "coordinates" },
  }),
);
for (const kind of [
  "MPP",
  "MPAD",
  "E",
  "ELSE_CORRELATED_ERROR",
  "DETECTOR",
  "OBSERVABLE_INCLUDE",
  "EXP_VAL",
] as const) {
  rows.set(kind, { kind });
}
for (const [name, text] of Object.entries(words)) rows.set(name, unitary(1, word(text)));
for (const qubits of [1, 2, 3]) {
  const errors = errorsOn(qubits);
  rows.set(`DEPOLARIZE${qubits}`, { kind: "channel", qubits, args: 1, errors });
  rows.set(`PAULI_CHANNEL_${qubits}`, { kind: "channel", qubits, args: errors.length, errors });
}
for (const axis of axes) {
  const [single, pair] = { X: [Gate.Rx, Gate.Rxx], Y: [Gate.Ry, Gate.Ryy], Z: [Gate.Rz, Gate.Rzz] }[axis];
  for (const other of axes) rows.set(`${axis}C${other}`, controlledPauli(axis, other));
  rows.set(`SQRT_${axis}${axis}`, unitary(2, [{ gate: pair, on: [0, 1], angle: 0.5 }]));
  rows.set(`SQRT_${axis}${axis}_DAG`, unitary(2, [{ gate: pair, on: [0, 1], angle: -0.5 }]));
  rows.set(`R_${axis}`, unitary(1, [turn(single, 0)], 1));
  rows.set(`R_${axis}${axis}`, unitary(2, [{ gate: pair, on: [0, 1], angle: { argument: 0 } }], 1));
  rows.set(`${axis}_ERROR`, { kind: "channel", qubits: 1, args: 1, errors: [axis] });
  rows.set(`M${axis}`, { kind: "collapse", qubits: 1, axis, measures: true, resets: false });
  rows.set(`M${axis}${axis}`, { kind: "collapse", qubits: 2, axis, measures: true, resets: false });
  rows.set(`MR${axis}`, { kind: "collapse", qubits: 1, axis, measures: true, resets: true });
  rows.set(`R${axis}`, { kind: "collapse", qubits: 1, axis, measures: false, resets: true });
}
const aliases = {
  ...{ CX: "ZCX", CNOT: "ZCX", CY: "ZCY", CZ: "ZCZ", SWAPCZ: "CZSWAP", H_XZ: "H", SQRT_Z: "S", SQRT_Z_DAG: "S_DAG" },
  ...{ M: "MZ", MR: "MRZ", R: "RZ", CORRELATED_ERROR: "E", U: "U3" },
};
for (const [alias, name] of Object.entries(aliases)) rows.set(alias, rows.get(name) as Row);

export const instructionTable: ReadonlyMap<string, Row> = rows;
