"""The native QDK: its interpreter, and the simulators that run the program once it is compiled to QIR."""

import os
from collections import Counter

os.environ["QDK_PYTHON_TELEMETRY"] = "none"  # Read on import.

from qdk import TargetProfile, qsharp
from qdk.simulation import NoiseConfig, run_qir

from timing import timed

SETTINGS = {
    "sparse": (False, "sparse"),
    "stabilizer": (False, "stabilizer"),
    "QIR, state vector": (True, "cpu"),
    "QIR, stabilizer": (True, "stabilizer"),
}


def printed(value) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(printed, value))})"
    return str(value).lower() if isinstance(value, bool) else str(value)


def bit_flips(p: float) -> NoiseConfig:
    """QIR drops `ConfigurePauliNoise`, so the simulator is told of the noise."""
    noise = NoiseConfig()
    noise.x.x = noise.z.x = noise.mresetz.x = p
    noise.cx.ix = noise.cx.xi = p * (1 - p)
    noise.cx.xx = p * p
    return noise


def with_flips_before_measurements(source: str) -> str:
    """A noise table acts after its gate, so a harmless Z carries the flip that belongs before each measurement."""
    return source.replace("MResetZ(", "Read(") + "operation Read(q : Qubit) : Result { Z(q); MResetZ(q) }"


def run(instance: dict, setting: tuple, _threads: int) -> dict:
    compiled, simulator = setting
    # The interpreter refuses a Main that has parameters.
    source, entry = (instance[key].replace("Main(", "Workload(") for key in ("source", "entry"))
    shots, noise = instance["shots"], None
    if compiled and instance["workload"] == "memory":
        source, noise = with_flips_before_measurements(source), bit_flips(instance["args"][2])
    qsharp.init(target_profile=TargetProfile.Adaptive_RIF if compiled else TargetProfile.Unrestricted)
    qsharp.eval(source)
    if compiled:
        # Compiling to QIR evaluates all the classical code, so it is part of the simulation.
        seconds, values = timed(lambda: run_qir(qsharp.compile(entry), shots, noise, type=simulator))
    else:
        seconds, values = timed(lambda: qsharp.run(entry, shots, type=simulator))
    return {"seconds": seconds, "counts": Counter(map(printed, values))}
