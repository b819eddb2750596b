import { RunError } from "../../errors";
import { builtin, type BuiltinTable } from "../../machine/runtime";
import type { Amplitudes } from "../../quantum/state";
import { type Qubit, unit, type Value } from "../../values";
import type { QuantumRuntime } from "../quantum-runtime";
import { separate } from "../separate";

const MAX_MATRIX_QUBITS = 11;

/** The whole state, with the given qubits first in each label. */
function amplitudesFrom(runtime: QuantumRuntime, first: readonly Qubit[]): Amplitudes {
  const order = new Set([...runtime.qubits.distinctIds(first), ...runtime.qubits.order()]);
  return runtime.device.engine.amplitudeState().amplitudes([...order]);
}

/** Undefined if the qubits are entangled with others. */
function stateOf(runtime: QuantumRuntime, qubits: readonly Qubit[]): Amplitudes | undefined {
  const whole = amplitudesFrom(runtime, qubits);
  return qubits.length === runtime.qubits.count ? whole : separate(whole, qubits.length, runtime.context.zeroTolerance);
}

function dumpMachine(runtime: QuantumRuntime): Value {
  if (!runtime.transcript.isWanted) return unit;
  runtime.output({ kind: "state", qubits: runtime.qubits.count, amplitudes: amplitudesFrom(runtime, []) });
  return unit;
}

// The other dumps run even when no one listens, since the shot depends on whether the qubits are separable.
function dumpIfSeparable(runtime: QuantumRuntime, qubits: readonly Qubit[]): boolean {
  const amplitudes = stateOf(runtime, qubits);
  if (amplitudes !== undefined) runtime.output({ kind: "state", qubits: qubits.length, amplitudes });
  return amplitudes !== undefined;
}

function dumpRegister(runtime: QuantumRuntime, qubits: readonly Qubit[]): Value {
  if (!dumpIfSeparable(runtime, qubits)) throw notSeparable();
  return unit;
}

function notSeparable(): RunError {
  const message = "these qubits are not separable: they are entangled with others, so they have no state of their own";
  return new RunError("QubitsNotSeparable", message);
}

/** The first half of the qubits gives the row, and the second half the column. */
function dumpMatrix(runtime: QuantumRuntime, qubits: readonly Qubit[]): Value {
  const width = qubits.length >> 1;
  if (width > MAX_MATRIX_QUBITS) {
    throw new RunError(
      "OutputTooLarge",
      `cannot dump an operation on ${width} qubits: the limit is ${MAX_MATRIX_QUBITS}`,
    );
  }
  const state = stateOf(runtime, qubits);
  if (state === undefined) throw notSeparable();
  const size = 1 << width;
  const values = new Float64Array(2 * size * size);
  state.labels.forEach((label, i) => {
    const entry = 2 * Number(`0b0${label}`);
    values[entry] = state.values[2 * i] * Math.sqrt(size);
    values[entry + 1] = state.values[2 * i + 1] * Math.sqrt(size);
  });
  runtime.output({ kind: "matrix", size, values });
  return unit;
}

/** The little-endian values of the register that have any amplitude. */
function occupiedValues(runtime: QuantumRuntime, register: readonly Qubit[]): Value {
  const { labels } = amplitudesFrom(runtime, register.toReversed());
  return [...new Set(labels.map((label) => BigInt(`0b0${label.slice(0, register.length)}`)))];
}

/** The built-ins that show the global phase. */
export const dumpNames: ReadonlySet<string> = new Set(["DumpMachine", "DumpRegister", "DumpIfSeparable", "DumpMatrix"]);

export const dumpBuiltins: BuiltinTable<QuantumRuntime> = {
  DumpMachine: builtin("() -> Unit", dumpMachine),
  DumpRegister: builtin("(Qubit[]) -> Unit", dumpRegister),
  DumpIfSeparable: builtin("(Qubit[]) -> Bool", dumpIfSeparable),
  DumpMatrix: builtin("(Qubit[]) -> Unit", dumpMatrix),
  OccupiedValues: builtin("(Qubit[]) -> BigInt[]", occupiedValues),
};
