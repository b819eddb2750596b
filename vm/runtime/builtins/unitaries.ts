import { reserveArray } from "../../arrays";
import { Gate } from "../../bytecode/gates";
import { Specialization } from "../../bytecode/program";
import { RunError } from "../../errors";
import { builtin, type BuiltinDefinition, type BuiltinSite, type BuiltinTable } from "../../machine/runtime";
import { reserve } from "../../meter";
import { Pauli, type Qubit, unit, type Value } from "../../values";
import { NO_QUBITS } from "../../engines/engine";
import { expCircuit } from "../noisy-circuits";
import { checkAngle, type QuantumRuntime } from "../quantum-runtime";

type Qubits = readonly Qubit[];
type ComplexMatrix = readonly (readonly (readonly [re: number, im: number])[])[];

/** The most by which an entry of U·U† may differ from the identity's. */
const UNITARY_TOLERANCE = 1e-9;

function exp(
  runtime: QuantumRuntime,
  allPaulis: readonly Pauli[],
  angle: number,
  qubits: Qubits,
  controls: Qubits,
): Value | undefined {
  if (allPaulis.length !== qubits.length) {
    throw new RunError("Fail", `Exp needs a Pauli for each qubit, but got ${allPaulis.length} for ${qubits.length}`);
  }
  checkAngle(angle);
  const { device } = runtime;
  const paulis = allPaulis.filter((pauli) => pauli !== Pauli.I);
  const targets = runtime.qubits.distinctIds(qubits.filter((_, i) => allPaulis[i] !== Pauli.I));
  const controlIds = runtime.qubits.claimAll(controls);
  runtime.noteUse(targets, controlIds);
  runtime.context.tracer?.record({ kind: "exp", paulis, angle, targets, controls: controlIds });
  if (!device.isIdeal) {
    // The circuit rotates by twice the angle.
    checkAngle(2 * angle);
    const circuit = expCircuit(paulis, angle, targets, controlIds, runtime.qubits.extent);
    if (!device.skips(circuit)) return runtime.finish(device.run(circuit));
  }
  // With no qubit live there is no state to carry a phase.
  if (runtime.qubits.count > 0) device.engine.exp(paulis, angle, targets, controlIds);
  return unit;
}

function applyUnitary(runtime: QuantumRuntime, rows: ComplexMatrix, qubits: Qubits): Value {
  const size = 2 ** qubits.length;
  if (rows.length !== size || rows.some((row) => row.length !== size)) {
    throw new RunError("Fail", `ApplyUnitary needs a ${size} by ${size} matrix for ${qubits.length} qubits`);
  }
  const targets = runtime.qubits.distinctIds(qubits);
  // The rows may all be one array, so the matrix can be far larger than anything that the program holds.
  reserveArray(2 * size * size);
  const matrix = Float64Array.from(rows.flat(2));
  if (!isUnitary(matrix, size)) throw new RunError("NotUnitary", "the matrix given to ApplyUnitary is not unitary");
  runtime.noteUse(targets);
  runtime.context.tracer?.record({ kind: "unitary", matrix, targets, controls: NO_QUBITS });
  if (!targets.some((id) => runtime.device.isLost(id))) runtime.device.engine.unitary(matrix, targets);
  return unit;
}

function isUnitary(matrix: Float64Array, size: number): boolean {
  const width = 2 * size;
  for (let a = 0; a < matrix.length; a += width) {
    for (let b = a; b < matrix.length; b += width) {
      reserve(width);
      let re = a === b ? -1 : 0;
      let im = 0;
      for (let i = 0; i < width; i += 2) {
        re += matrix[a + i] * matrix[b + i] + matrix[a + i + 1] * matrix[b + i + 1];
        im += matrix[a + i + 1] * matrix[b + i] - matrix[a + i] * matrix[b + i + 1];
      }
      if (!(Math.hypot(re, im) <= UNITARY_TOLERANCE)) return false;
    }
  }
  return true;
}

/** Each qubit of `current` takes over the state of the one beside it in `updated`. */
function relabel(runtime: QuantumRuntime, current: Qubits, updated: Qubits): Value {
  const takers = runtime.qubits.distinctIds(current);
  const givers = runtime.qubits.distinctIds(updated);
  const giverOf = new Map(takers.map((taker, i) => [taker, givers[i]]));
  if (givers.length !== takers.length || !givers.every((id) => giverOf.has(id))) {
    throw new RunError("RelabelingMismatch", "the two arrays of Relabel must hold the same qubits");
  }
  for (const first of takers) {
    // Passes the state of `first` along its cycle.
    for (
      let taker = first, giver = giverOf.get(taker);
      giver !== undefined;
      taker = giver, giver = giverOf.get(taker)
    ) {
      giverOf.delete(taker);
      if (giver === first) break;
      runtime.device.relabel(taker, giver);
      runtime.context.tracer?.relabel(taker, giver);
    }
  }
  return unit;
}

function isAdjoint(site: BuiltinSite): boolean {
  return (site.specialization & Specialization.Adjoint) !== 0;
}

/** A gate under its QIR name, which a program may declare for itself. */
function qirGate(gate: Gate, parameters: string, adjoint = false): BuiltinDefinition<QuantumRuntime> {
  const rotates = parameters.startsWith("Double");
  return {
    signatures: [`(${parameters}) -> Unit`],
    bind:
      (site) =>
      (runtime, ...args: Value[]) => {
        const controls = args.pop() as Qubits;
        const angle = rotates ? (args.shift() as number) : 0;
        const [a, b, c] = args as Qubit[];
        return runtime.finish(runtime.gate(gate, adjoint !== isAdjoint(site), controls, angle, a, b, c));
      },
  };
}

export const unitaryBuiltins: BuiltinTable<QuantumRuntime> = {
  Exp: {
    signatures: ["(Pauli[], Double, Qubit[]) -> Unit"],
    bind: (site) => (runtime, paulis: readonly Pauli[], angle: number, qubits: Qubits, controls: Qubits) =>
      exp(runtime, paulis, isAdjoint(site) ? -angle : angle, qubits, controls),
  },
  GlobalPhase: {
    signatures: ["(Double) -> Unit"],
    bind: (site) => (runtime, angle: number, controls: Qubits) =>
      exp(runtime, [], isAdjoint(site) ? -angle : angle, [], controls),
  },
  Relabel: {
    signatures: ["(Qubit[], Qubit[]) -> Unit"],
    bind: (site) => (runtime, current: Qubits, updated: Qubits) =>
      isAdjoint(site) ? relabel(runtime, updated, current) : relabel(runtime, current, updated),
  },
  ApplyUnitary: builtin("((Double, Double)[][], Qubit[]) -> Unit", applyUnitary),
  __quantum__qis__x__body: qirGate(Gate.X, "Qubit"),
  __quantum__qis__y__body: qirGate(Gate.Y, "Qubit"),
  __quantum__qis__z__body: qirGate(Gate.Z, "Qubit"),
  __quantum__qis__h__body: qirGate(Gate.H, "Qubit"),
  __quantum__qis__s__body: qirGate(Gate.S, "Qubit"),
  __quantum__qis__s__adj: qirGate(Gate.S, "Qubit", true),
  __quantum__qis__t__body: qirGate(Gate.T, "Qubit"),
  __quantum__qis__t__adj: qirGate(Gate.T, "Qubit", true),
  __quantum__qis__sx__body: qirGate(Gate.SX, "Qubit"),
  __quantum__qis__rx__body: qirGate(Gate.Rx, "Double, Qubit"),
  __quantum__qis__ry__body: qirGate(Gate.Ry, "Double, Qubit"),
  __quantum__qis__rz__body: qirGate(Gate.Rz, "Double, Qubit"),
  __quantum__qis__rxx__body: qirGate(Gate.Rxx, "Double, Qubit, Qubit"),
  __quantum__qis__ryy__body: qirGate(Gate.Ryy, "Double, Qubit, Qubit"),
  __quantum__qis__rzz__body: qirGate(Gate.Rzz, "Double, Qubit, Qubit"),
  __quantum__qis__swap__body: qirGate(Gate.SWAP, "Qubit, Qubit"),
  __quantum__qis__cx__body: qirGate(Gate.CNOT, "Qubit, Qubit"),
  __quantum__qis__cy__body: qirGate(Gate.CY, "Qubit, Qubit"),
  __quantum__qis__cz__body: qirGate(Gate.CZ, "Qubit, Qubit"),
  __quantum__qis__ccx__body: qirGate(Gate.CCNOT, "Qubit, Qubit, Qubit"),
};
