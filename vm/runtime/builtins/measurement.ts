import { ONE_Z } from "../../engines/engine";
import { probabilityOfZero as ofZero } from "../../engines/rare-zero";
import { RunError } from "../../errors";
import { builtin, type BuiltinTable } from "../../machine/runtime";
import { Pauli, type Qubit, Result, unit, type Value } from "../../values";
import { measureCircuit } from "../noisy-circuits";
import type { QuantumRuntime } from "../quantum-runtime";

function measure(runtime: QuantumRuntime, qubit: Qubit, reset: boolean): Value | undefined {
  const id = runtime.qubits.idOf(qubit);
  runtime.context.tracer?.record({ kind: "measure", paulis: ONE_Z, targets: [id] });
  if (reset) runtime.context.tracer?.record({ kind: "reset", targets: [id] });
  else runtime.noteMeasurement([id]);
  return runtime.finish(runtime.device.measure(id, reset));
}

function reset(runtime: QuantumRuntime, qubit: Qubit): Value | undefined {
  const id = runtime.qubits.idOf(qubit);
  runtime.context.tracer?.record({ kind: "reset", targets: [id] });
  return runtime.finish(runtime.device.reset(id));
}

/** `ResetAll` calls this first. */
function prepareReset({ qubits: table, context, device }: QuantumRuntime, qubits: readonly Qubit[]): Value {
  const ids = qubits.filter((qubit) => table.isLive(qubit)).map((qubit) => qubit.id);
  if (!context.showsPhase) device.engine.prepareReset(ids, table.order());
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
    ? device.run([{ kind: "joint", paulis, qubits: ids }, { kind: "record" }])
    : device.run(measureCircuit(paulis, ids, runtime.qubits.extent));
  return runtime.finish(done);
}

function postSelect(runtime: QuantumRuntime, result: Result, qubit: Qubit): Value | undefined {
  const id = runtime.qubits.idOf(qubit);
  const { engine } = runtime.device;
  const probability = result === Result.One ? engine.probability(ONE_Z, [id]) : ofZero(engine, ONE_Z, [id]);
  // A rare outcome can be selected, down to an amplitude that is as small as the tolerance.
  const least = runtime.context.zeroTolerance ** 2;
  const isImpossible = runtime.decide(
    runtime.mapped(probability, (ofShot) => result === Result.Loss || (ofShot as number) <= least),
  );
  if (isImpossible === undefined) return undefined;
  if (isImpossible) {
    const message = `cannot post-select ${Result[result]} on Qubit${id}: its probability is zero`;
    throw new RunError("PostSelectionFailed", message);
  }
  engine.project(ONE_Z, [id], result === Result.One);
  return unit;
}

function probabilityOfZero(runtime: QuantumRuntime, paulis: readonly Pauli[], qubits: readonly Qubit[]): Value {
  const ids = runtime.qubits.distinctIds(qubits);
  return runtime.mapped(runtime.device.engine.probability(paulis, ids), (ofOne) => 1 - (ofOne as number));
}

const M = builtin(
  "(Qubit) -> Result",
  (runtime: QuantumRuntime, qubit: Qubit) => measure(runtime, qubit, false),
  "readout",
);
const MResetZ = builtin(
  "(Qubit) -> Result",
  (runtime: QuantumRuntime, qubit: Qubit) => measure(runtime, qubit, true),
  "readout",
);
const Reset = builtin("(Qubit) -> Unit", reset, "readout");
const IsLossResult = builtin("(Result) -> Bool", (_: QuantumRuntime, result: Result) => result === Result.Loss, "pure");

export const measurementBuiltins: BuiltinTable<QuantumRuntime> = {
  M,
  MResetZ,
  Reset,
  IsLossResult,
  PrepareReset: builtin("(Qubit[]) -> Unit", prepareReset, "readout"),
  Measure: builtin("(Pauli[], Qubit[]) -> Result", measureJointly),
  PostSelectZ: builtin("(Result, Qubit) -> Unit", postSelect),
  ProbabilityOfZero: builtin("(Pauli[], Qubit[]) -> Double", probabilityOfZero),
  CheckZero: builtin("(Qubit) -> Bool", (runtime, qubit: Qubit) => runtime.isZero(runtime.qubits.idOf(qubit))),
  __quantum__qis__m__body: M,
  __quantum__qis__mresetz__body: MResetZ,
  __quantum__qis__reset__body: Reset,
  __quantum__rt__read_loss: IsLossResult,
};
