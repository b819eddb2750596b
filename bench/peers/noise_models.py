"""A ketvm noise model for Aer, as far as the benchmark's models go."""

from qiskit_aer.noise import NoiseModel, ReadoutError, thermal_relaxation_error

TWO_QUBIT_GATES = {"cx", "cy", "cz", "rxx", "ryy", "rzz", "swap"}


def aer_model(model: dict) -> NoiseModel:
    noise = NoiseModel()
    for rule in model["rules"]:
        if rule.keys() == {"on", "readout"}:
            p10, p01 = rule["readout"]
            noise.add_all_qubit_readout_error(ReadoutError([[1 - p10, p10], [p01, 1 - p01]]))
        elif rule.keys() == {"on", "relaxation"}:
            error = thermal_relaxation_error(**rule["relaxation"])
            for gate in rule["on"]:
                noise.add_all_qubit_quantum_error(error.tensor(error) if gate in TWO_QUBIT_GATES else error, gate)
        else:
            raise ValueError(f"no translation for the rule {rule}")
    return noise
