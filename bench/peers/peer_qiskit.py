"""Qiskit's reader of OpenQASM 2."""

from qiskit import qasm2

from timing import timed

SETTINGS = {"qasm2.load": qasm2.LEGACY_CUSTOM_INSTRUCTIONS}


def run(instance: dict, instructions: tuple, threads: int) -> dict:
    seconds, circuit = timed(lambda: qasm2.load(instance["path"], custom_instructions=instructions))
    return {"seconds": seconds, "value": circuit.size() - circuit.count_ops()["measure"]}
