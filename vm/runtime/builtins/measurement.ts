import { RunError } from "../../errors";
import { builtin, type BuiltinTable } from "../../machine/runtime";
import { Pauli, type Qubit, Result, unit, type Value } from "../../values";
import { measureCircuit } from "../noisy-circuits";
import type { QuantumRuntime } from "../quantum-runtime";

const Z = [Pauli.Z];

function measure(runtime: QuantumRuntime, qubit: Qubit, reset: boolean): Value | undefined {
  const id = runtime.qubits.idOf(qubit);
  runtime.context.tracer?.record({ kind: "measure", paulis: Z, targets: [id] });
  if (reset) runtime.context.tracer?.record({ kind: "reset", targets: [id] });
  else runtime.noteMeasurement([id]);
  return runtime.finish(runtime.device.measure(id, reset), "result");
}

function reset(runtime: QuantumRuntime, qubit: Qubit): Value | undefined {
  const id = runtime.qubits.idOf(qubit);
  runtime.context.tracer?.record({ kind: "reset", targets: [id] });
  return runtime.finish(runtime.device.measure(id, true), "unit");
}

/**
 * `ResetAll` calls this first. If no other qubit is in superposition, the outcomes of the resets can change nothing, so
 * it makes them certain, and the path need not split for each.
 */
function prepareReset(runtime: QuantumRuntime, qubits: readonly Qubit[]): Value {
  const { state } = runtime.device;
  const isOpen = (qubit: Qubit): boolean => runtime.qubits.isLive(qubit) && state.bitOf(qubit.id) === undefined;
  if (runtime.context.showsPhase || !qubits.some(isOpen)) return unit;
  const open = new Set(qubits.filter(isOpen).map((qubit) => qubit.id));
  const live = runtime.qubits.order();
  if (live.every((id) => open.has(id) || state.bitOf(id) !== undefined)) state.keepOnlyBits([...open][0], live);
  return unit;
}

function measureJointly(
  runtime: QuantumRuntime,
  paulis: readonly Pauli[],
  qubits: readonly Qubit[],
): Value | undefined {
  if (paulis.length !== qubits.length) {
    throw new RunError("Fail", `Measure needs a Pauli for each qubit, but got ${paulis.length} for ${qubits.length}`);
  }
  if (paulis.length === 1 && paulis[0] === Pauli.Z) return measure(runtime, qubits[0], false);
  const { device } = runtime;
  const ids = runtime.qubits.distinctIds(qubits);
  runtime.context.tracer?.record({ kind: "measure", paulis: paulis.slice(), targets: ids });
  runtime.noteMeasurement(ids);
  const done = device.isIdeal
    ? device.run([{ kind: "joint", paulis, qubits: ids }])
    : device.run(measureCircuit(paulis, ids, runtime.qubits.extent));
  return runtime.finish(done, "result");
}

function postSelect(runtime: QuantumRuntime, result: Result, qubit: Qubit): Value {
  const id = runtime.qubits.idOf(qubit);
  const { state } = runtime.device;
  const ofOne = state.probabilityOfOne(id);
  if (result === Result.Loss || (result === Result.One ? ofOne : 1 - ofOne) <= runtime.context.zeroTolerance) {
    throw new RunError(
      "PostSelectionFailed",
      `cannot post-select ${Result[result]} on Qubit${id}: its probability is zero`,
    );
  }
  state.collapse(id, result === Result.One);
  return unit;
}

function probabilityOfZero(runtime: QuantumRuntime, paulis: readonly Pauli[], qubits: readonly Qubit[]): Value {
  const ids = runtime.qubits.distinctIds(qubits);
  return 1 - runtime.device.state.get().probabilityOfPauli(paulis, ids);
}

const M = builtin("(Qubit) -> Result", (runtime: QuantumRuntime, qubit: Qubit) => measure(runtime, qubit, false));
const MResetZ = builtin("(Qubit) -> Result", (runtime: QuantumRuntime, qubit: Qubit) => measure(runtime, qubit, true));
const Reset = builtin("(Qubit) -> Unit", reset);
const IsLossResult = builtin("(Result) -> Bool", (_: QuantumRuntime, result: Result) => result === Result.Loss);

export const measurementBuiltins: BuiltinTable<QuantumRuntime> = {
  M,
  MResetZ,
  Reset,
  IsLossResult,
  PrepareReset: builtin("(Qubit[]) -> Unit", prepareReset),
  Measure: builtin("(Pauli[], Qubit[]) -> Result", measureJointly),
  PostSelectZ: builtin("(Result, Qubit) -> Unit", postSelect),
  ProbabilityOfZero: builtin("(Pauli[], Qubit[]) -> Double", probabilityOfZero),
  CheckZero: builtin("(Qubit) -> Bool", (runtime, qubit: Qubit) => runtime.isZero(runtime.qubits.idOf(qubit))),
  __quantum__qis__m__body: M,
  __quantum__qis__mresetz__body: MResetZ,
  __quantum__qis__reset__body: Reset,
  __quantum__rt__read_loss: IsLossResult,
};
