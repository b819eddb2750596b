// `QIR.Runtime`: qubits that the program releases by a call, or never.
import { checkedSize } from "../../arrays";
import { builtin, type BuiltinTable } from "../../machine/runtime";
import type { Int, Qubit } from "../../values";
import type { QuantumRuntime } from "../quantum-runtime";

/** Every allocation makes a new Qubit, which the paths that split later share, so one set serves them all. */
const borrowed = new WeakSet<Qubit>();

function borrow(runtime: QuantumRuntime, size: number): readonly Qubit[] {
  const qubits = runtime.allocateArray(size);
  for (const qubit of qubits) borrowed.add(qubit);
  return qubits;
}

export const allocationBuiltins: BuiltinTable<QuantumRuntime> = {
  __quantum__rt__qubit_allocate: builtin("() -> Qubit", (runtime) => runtime.allocate()),
  __quantum__rt__qubit_borrow: builtin("() -> Qubit", (runtime) => borrow(runtime, 1)[0]),
  __quantum__rt__qubit_release: builtin("(Qubit) -> Unit", (runtime, qubit: Qubit) =>
    runtime.finish(borrowed.has(qubit) ? runtime.giveBack(qubit) : runtime.release(qubit)),
  ),
  AllocateQubitArray: builtin("(Int) -> Qubit[]", (runtime, size: Int) => runtime.allocateArray(checkedSize(size))),
  BorrowQubitArray: builtin("(Int) -> Qubit[]", (runtime, size: Int) => borrow(runtime, checkedSize(size))),
};
