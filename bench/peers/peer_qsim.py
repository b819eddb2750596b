"""Google's qsim, in single precision."""

import cirq
import qsimcirq
from qiskit.quantum_info import Operator

from circuits import amplitudes_at, load_gates, steps_of
from timing import timed

SETTINGS = {f"fusion {size}": size for size in range(2, 6)}


def run(instance: dict, fusion: int, threads: int) -> dict:
    gates = load_gates(instance)
    qubits = cirq.LineQubit.range(gates.num_qubits)
    # qsim holds every gate as a matrix. Cirq puts the first qubit in the highest bit, and Qiskit in the lowest.
    circuit = qsimcirq.QSimCircuit(
        cirq.Circuit(
            cirq.MatrixGate(Operator(gate).data).on(*(qubits[index] for index in reversed(targets)))
            for gate, targets in steps_of(gates)
        )
    )
    options = qsimcirq.QSimOptions(max_fused_gate_size=fusion, cpu_threads=threads, denormals_are_zeros=True)
    translated, _ = circuit.translate_cirq_to_qsim(qubits[::-1])
    # `simulate` would add Cirq's translation and its checks of the vector to the time.
    simulate = qsimcirq.qsim.qsim_simulate_fullstate
    seconds, vector = timed(lambda: simulate({**options.as_dict(), "c": translated, "s": 1}, 0))
    return {"seconds": seconds, "amplitudes": amplitudes_at(instance, vector.view("complex64"))}
