"""The gates that go to a circuit simulator, and the amplitudes that come back."""

from itertools import takewhile

from qiskit import QuantumCircuit


def load_gates(instance: dict):
    """The gates that ketvm traced, as a Qiskit circuit without the final measurements."""
    traced = QuantumCircuit.from_qasm_str(instance["qasm"])
    steps = list(takewhile(lambda step: step[0].name != "measure", steps_of(traced)))
    circuit = QuantumCircuit(traced.num_qubits)
    index = 0
    while index < len(steps):
        (gate, qubits), following = steps[index], steps[index + 1 : index + 3]
        # The trace spells Rzz as three gates, which would cost the peers more than it costs ketvm.
        if gate.name == "cx" and [(g.name, q) for g, q in following] == [("rz", qubits[1:]), ("cx", qubits)]:
            circuit.rzz(following[0][0].params[0], *qubits)
            index += 3
        else:
            circuit.append(gate, qubits)
            index += 1
    return circuit


def steps_of(circuit) -> list:
    """Each gate with the numbers of its qubits."""
    return [(step.operation, [circuit.find_bit(qubit).index for qubit in step.qubits]) for step in circuit.data]


def amplitudes_at(instance: dict, vector) -> dict:
    """The amplitudes asked for. A label has qubit 0 on its left, and the vector has it in the lowest bit."""
    values = {label: complex(vector[int(label[::-1], 2)]) for label in instance.get("labels", [])}
    return {label: [value.real, value.imag] for label, value in values.items()}
