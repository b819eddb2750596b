"""Qulacs, in double precision. Its circuit optimiser runs outside the timing."""

from qiskit.quantum_info import Operator
from qulacs import QuantumCircuit, QuantumState, gate
from qulacs.circuit import QuantumCircuitOptimizer

from circuits import amplitudes_at, load_gates, steps_of
from timing import timed

SETTINGS = {"light fusion": 0, **{f"fusion {size}": size for size in range(1, 5)}}

ROTATIONS = {"rx": gate.RotX, "ry": gate.RotY, "rz": gate.RotZ}
FIXED = {"h": gate.H, "x": gate.X, "cx": gate.CNOT, "cz": gate.CZ}


def translate(operation, targets: list):
    """Qulacs's own gate where it has one, since those have faster kernels than a matrix."""
    name = operation.name
    if name in FIXED:
        return FIXED[name](*targets)
    if name in ROTATIONS:
        return ROTATIONS[name](targets[0], float(operation.params[0]))
    if name == "rzz":
        return gate.PauliRotation(targets, [3, 3], -float(operation.params[0]))
    if name in ("cp", "cu1"):
        phase = gate.to_matrix_gate(gate.U1(targets[1], float(operation.params[0])))
        phase.add_control_qubit(targets[0], 1)
        return phase
    return gate.DenseMatrix(targets, Operator(operation).data)


def run(instance: dict, fusion: int, _threads: int) -> dict:
    gates = load_gates(instance)
    circuit = QuantumCircuit(gates.num_qubits)
    for operation, targets in steps_of(gates):
        circuit.add_gate(translate(operation, targets))
    if fusion == 0:
        QuantumCircuitOptimizer().optimize_light(circuit)
    else:
        QuantumCircuitOptimizer().optimize(circuit, fusion)

    def simulate() -> QuantumState:
        state = QuantumState(gates.num_qubits)
        circuit.update_quantum_state(state)
        return state

    seconds, state = timed(simulate)
    return {"seconds": seconds, "amplitudes": amplitudes_at(instance, state.get_vector())}
