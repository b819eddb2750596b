"""Qiskit Aer, in double precision."""

from collections import Counter

from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Parameter
from qiskit_aer import AerSimulator

from circuits import amplitudes_at, load_gates, steps_of
from feedback_circuits import FEEDBACK_CIRCUITS
from noise_models import aer_model
from timing import timed

# Each setting names the kinds of instance that it is worth trying on.
SETTINGS = {
    **{
        f"fusion {size}": ({"state", "shots"}, {"fusion_max_qubit": size, "fusion_threshold": 10})
        for size in range(2, 6)
    },
    "state vector": ({"feedback", "sweep", "noisy"}, {}),
    "state vector, no fusion": ({"noisy"}, {"fusion_enable": False}),
    "density matrix": ({"noisy"}, {"method": "density_matrix"}),
    "shot branching": ({"feedback"}, {"shot_branching_enable": True}),
    "stabilizer": ({"feedback"}, {"method": "stabilizer"}),
    "parallel points": ({"sweep"}, {"max_parallel_experiments": 0}),
    "parallel points, fusion 2": (
        {"sweep"},
        {"max_parallel_experiments": 0, "fusion_max_qubit": 2, "fusion_threshold": 10},
    ),
    "run-time binding": ({"sweep"}, {"max_parallel_experiments": 0, "runtime_parameter_bind_enable": True}),
}


def kind_of(instance: dict) -> str:
    if instance["workload"] in FEEDBACK_CIRCUITS:
        return "feedback"
    if "model" in instance:
        return "noisy"
    if "scales" in instance:
        return "sweep"
    return "shots" if instance["shots"] > 1 else "state"


def tally(counts: dict, value_of) -> dict:
    """Counts by the value that the Q# program would return, given the classical bits as an integer."""
    values = Counter()
    for bits, count in counts.items():
        values[str(value_of(int(bits, 16)))] += count
    return values


def cut_of(sides: int, qubits: int) -> int:
    """The value of qaoa.qs: how many edges of a ring with chords join the two sides."""
    edges = [(i, (i + 1) % qubits) for i in range(qubits)] + [(i, i + qubits // 2) for i in range(qubits // 2)]
    return sum((sides >> a ^ sides >> b) & 1 for a, b in edges)


def with_scaled_field(gates: QuantumCircuit, scale: Parameter) -> QuantumCircuit:
    circuit = gates.copy_empty_like()
    for gate, targets in steps_of(gates):
        if gate.name == "rx":
            circuit.rx(gate.params[0] * scale, targets[0])
        else:
            circuit.append(gate, targets)
    return circuit


def run(instance: dict, setting: tuple, threads: int) -> dict:
    kinds, options = setting
    kind = kind_of(instance)
    if kind not in kinds:
        raise ValueError("not tried on this kind of instance")
    simulator = AerSimulator(**{"method": "statevector", "max_parallel_threads": threads, **options})

    def simulate(circuit: QuantumCircuit, **run_options) -> tuple:
        seconds, result = timed(lambda: simulator.run(circuit, shots=instance["shots"], **run_options).result())
        # Aer's own clock leaves out the conversions in Python.
        return result.metadata.get("time_taken_execute", seconds), result

    if kind == "feedback":
        circuit, noise, value_of = FEEDBACK_CIRCUITS[instance["workload"]](*instance["args"])
        seconds, result = simulate(circuit, noise_model=noise)
        return {"seconds": seconds, "counts": tally(result.data()["counts"], value_of)}

    circuit = transpile(load_gates(instance), simulator, optimization_level=0)
    if kind == "state":
        circuit.save_statevector()
        seconds, result = simulate(circuit)
        return {"seconds": seconds, "amplitudes": amplitudes_at(instance, result.get_statevector().data)}
    if kind == "noisy":
        seconds, result = simulate(circuit.measure_all(inplace=False), noise_model=aer_model(instance["model"]))
        return {
            "seconds": seconds,
            "counts": tally(result.data()["counts"], lambda bits: cut_of(bits, circuit.num_qubits)),
        }
    if kind == "shots":
        seconds, result = simulate(circuit.measure_all(inplace=False))
        return {"seconds": seconds, "counts": tally(result.data()["counts"], int)}
    scale = Parameter("scale")
    circuit = with_scaled_field(circuit, scale).measure_all(inplace=False)
    seconds, result = simulate(circuit, parameter_binds=[{scale: instance["scales"]}])
    points = range(len(instance["scales"]))
    return {"seconds": seconds, "pointCounts": [tally(result.data(point)["counts"], int.bit_count) for point in points]}
