"""What the peers share."""

import time


def timed(simulate) -> tuple:
    start = time.perf_counter()
    result = simulate()
    return time.perf_counter() - start, result


def load_gates(instance: dict):
    """The gates that ketvm traced, as a Qiskit circuit without the final measurements."""
    from qiskit import QuantumCircuit, qasm3

    text = instance["qasm"]
    traced = qasm3.loads(text) if "OPENQASM 3" in text else QuantumCircuit.from_qasm_str(text)
    circuit = QuantumCircuit(traced.num_qubits)
    for step in traced.data:
        if step.operation.name == "measure":
            break
        circuit.append(step.operation, [traced.find_bit(qubit).index for qubit in step.qubits])
    return circuit


def steps_of(circuit) -> list:
    """Each gate with the numbers of its qubits."""
    return [(step.operation, [circuit.find_bit(qubit).index for qubit in step.qubits]) for step in circuit.data]


def amplitudes_at(instance: dict, vector) -> dict:
    """The amplitudes asked for. A label has qubit 0 on its left, and the vector has it in the lowest bit."""
    values = {label: complex(vector[int(label[::-1], 2)]) for label in instance.get("labels", [])}
    return {label: [value.real, value.imag] for label, value in values.items()}
