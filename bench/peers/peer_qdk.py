"""The native QDK: its interpreter, and the simulators that run the program once it is compiled to QIR."""

import os
import re
from collections import Counter
from itertools import product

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
    noise.x.x = noise.z.x = p
    noise.cx.ix = noise.cx.xi = p * (1 - p)
    noise.cx.xx = p * p
    return noise


def depolarizing(p: float) -> NoiseConfig:
    """The stabilizer simulator refuses `ConfigurePauliNoise`, so it too is told: p on each qubit of each gate."""
    noise = NoiseConfig()
    for table in (noise.x, noise.z, noise.h, noise.s, noise.s_adj, noise.t):
        table.x = table.y = table.z = p / 3
    chances = {"i": 1 - p, "x": p / 3, "y": p / 3, "z": p / 3}
    for first, second in product(chances, repeat=2):
        if first + second != "ii":
            setattr(noise.cx, first + second, chances[first] * chances[second])
    return noise


def with_noise_before_measurements(source: str) -> str:
    """A noise table acts after its gate, so a harmless Z carries the noise that belongs before each measurement."""
    source = source.replace("MResetZ(", "Read(").replace("MResetEachZ(", "Std.Arrays.ForEach(Read, ")
    return source + "operation Read(q : Qubit) : Result { Z(q); MResetZ(q) }"


def run(instance: dict, setting: tuple, _threads: int) -> dict:
    compiled, simulator = setting
    # The interpreter refuses a Main that has parameters.
    source, entry = (instance[key].replace("Main(", "Workload(") for key in ("source", "entry"))
    shots, noise, qubits = instance["shots"], None, None
    if compiled and instance["workload"] == "memory":
        source, noise = with_noise_before_measurements(source), bit_flips(instance["args"][2])
    if instance["workload"] == "steane":
        blocks, _, p = instance["args"]
        source = with_noise_before_measurements(re.sub(r"ConfigurePauliNoise\(.*\);", "", source))
        # The blocks, a magic state and a probe. A tableau no wider than it need be is faster.
        noise, qubits = depolarizing(p), 7 * blocks + 8
    qsharp.init(target_profile=TargetProfile.Adaptive_RIF if compiled else TargetProfile.Unrestricted)
    qsharp.eval(source)
    if instance.get("count"):
        seconds, figures = timed(lambda: qsharp.logical_counts(entry))
        return {"seconds": seconds, "counts": dict(figures)}
    if compiled:
        # Compiling to QIR evaluates all the classical code, so it is part of the simulation.
        seconds, values = timed(lambda: run_qir(qsharp.compile(entry), shots, noise, type=simulator))
    else:
        seconds, values = timed(lambda: qsharp.run(entry, shots, noise=noise, type=simulator, num_qubits=qubits))
    return {"seconds": seconds, "counts": Counter(map(printed, values))}
