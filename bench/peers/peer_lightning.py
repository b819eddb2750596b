"""PennyLane Lightning's adjoint method on the circuit of ansatz.qs: the median time of an energy with its gradient."""

from statistics import median

import pennylane as qml
from pennylane import numpy

from timing import timed


def prepare(angles, qubits: int) -> None:
    for layer in range(len(angles) // (2 * qubits)):
        for i in range(qubits):
            qml.RY(angles[2 * (layer * qubits + i)], i)
            qml.RZ(0.5 * angles[2 * (layer * qubits + i) + 1], i)
        for i in range(qubits - 1):
            qml.CNOT([i, i + 1])


def hamiltonian_of(terms: list):
    words = (qml.pauli.PauliWord({int(factor[1:]): factor[0] for factor in text.split()}) for _, text in terms)
    return qml.Hamiltonian([weight for weight, _ in terms], [word.operation() for word in words])


def through_qnode(device, angles, qubits: int, hamiltonian):
    """What a user of PennyLane writes."""

    @qml.qnode(device, diff_method="adjoint")
    def energy(angles):
        prepare(angles, qubits)
        return qml.expval(hamiltonian)

    derivative = qml.grad(energy)

    def step() -> tuple:
        gradient = derivative(angles)
        return derivative.forward, gradient

    return step


def through_device(device, angles, qubits: int, hamiltonian):
    """The simulator alone, on a circuit that is recorded beforehand."""
    with qml.queuing.AnnotatedQueue() as queue:
        prepare(angles.tolist(), qubits)
    tape = qml.tape.QuantumScript(queue.queue, [qml.expval(hamiltonian)], trainable_params=list(range(len(angles))))

    def step() -> tuple:
        (value,), (by_gate,) = device.execute_and_compute_derivatives([tape])
        return value, [derivative * (0.5 if i % 2 else 1) for i, derivative in enumerate(by_gate)]

    return step


SETTINGS = {"adjoint, QNode": through_qnode, "adjoint, device alone": through_device}


def run(instance: dict, build, _threads: int) -> dict:
    (qubits,) = instance["args"]
    device = qml.device("lightning.qubit", wires=qubits)
    angles = numpy.array(instance["angles"], requires_grad=True)
    step = build(device, angles, qubits, hamiltonian_of(instance["hamiltonian"]))
    times = []
    while len(times) < 2 or sum(times) < 0.5:
        seconds, (value, gradient) = timed(step)
        times.append(seconds)
    # The first call also loads code.
    return {"seconds": median(times[1:]), "value": float(value), "gradient": [float(each) for each in gradient]}
