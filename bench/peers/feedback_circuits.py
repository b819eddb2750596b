"""The workloads that act on their measurements, for Qiskit. One shot's trace cannot stand for these.

Each gives a circuit, a noise model, and the Q# return value as a function of the classical bits.
"""

from qiskit import QuantumCircuit
from qiskit.circuit.classical import expr
from qiskit_aer.noise import NoiseModel, pauli_error


def teleport(hops: int) -> tuple:
    here, helper, there = range(3)
    circuit = QuantumCircuit(3, 1)
    circuit.ry(1.0, here)
    for _ in range(hops):
        circuit.h(helper)
        circuit.cx(helper, there)
        circuit.cx(here, helper)
        circuit.h(here)
        for qubit, correct in ((helper, circuit.x), (here, circuit.z)):
            circuit.measure(qubit, 0)
            circuit.reset(qubit)
            with circuit.if_test((0, True)):
                correct(there)
        circuit.swap(here, there)
    circuit.measure(here, 0)
    return circuit, None, lambda bits: "One" if bits else "Zero"


def memory(distance: int, rounds: int, p: float) -> tuple:
    probe = distance
    circuit = QuantumCircuit(distance + 1, distance)
    bits = circuit.clbits
    for _ in range(rounds):
        for i in range(distance - 1):
            circuit.cx(i, probe)
            circuit.cx(i + 1, probe)
            circuit.measure(probe, i)
            circuit.reset(probe)
        for i in range(1, distance - 1):
            with circuit.if_test(expr.logic_and(bits[i - 1], bits[i])):
                circuit.x(i)
    circuit.measure(range(distance), range(distance))

    # As in the QDK: a flip may follow each gate on each of its qubits, and precede each measurement.
    flip = pauli_error([("X", p), ("I", 1 - p)])
    noise = NoiseModel()
    noise.add_all_qubit_quantum_error(flip, ["x", "measure"])
    noise.add_all_qubit_quantum_error(flip.tensor(flip), ["cx"])
    return circuit, noise, lambda data: "true" if 2 * data.bit_count() > distance else "false"


FEEDBACK_CIRCUITS = {"teleport": teleport, "memory": memory}
