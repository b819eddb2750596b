// What only Stim circuits call.
import { RunError } from "../../errors";
import { builtin, type BuiltinTable } from "../../machine/runtime";
import { type Pauli, type Qubit, Result, unit, type Value } from "../../values";
import type { QuantumRuntime } from "../quantum-runtime";

/** Adds to an observable what a measurement would give, without making it. That needs a certain outcome. */
function pauliObservable(
  runtime: QuantumRuntime,
  index: number,
  paulis: readonly Pauli[],
  qubits: readonly Qubit[],
): Value {
  const { engine, record, shots } = runtime.device;
  if (!record?.wantsDetectors) return unit;
  const result = runtime.mapped(engine.probability(paulis, runtime.qubits.distinctIds(qubits)), (one) => {
    const rounded = Math.round(one as number);
    if (Math.abs((one as number) - rounded) <= runtime.context.zeroTolerance) return rounded ? Result.One : Result.Zero;
    const message = `the Pauli targets of observable ${index} have no definite value here; measure them with MPP instead`;
    throw new RunError("NotSampled", message);
  });
  record.addToObservable(index, [result], shots);
  return unit;
}

export const stimBuiltins: BuiltinTable<QuantumRuntime> = {
  PauliObservable: builtin("(Int, Pauli[], Qubit[]) -> Unit", pauliObservable),
};
