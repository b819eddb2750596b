"""Stim's detector sampler, bit-packed. Only sampling is timed, and not compiling or counting the events."""

import os
from collections import Counter

import numpy
import stim

from surface_circuits import surface_circuit
from timing import timed

SETTINGS = {f"batches of {size:,}": size for size in (256, 1024, 4096, 16_384, 65_536)}
SETTINGS["sample_write"] = None


def run(instance: dict, batch: int | None, _threads: int) -> dict:
    if batch is not None and batch > instance["shots"]:
        raise ValueError("too few shots to fill a batch")
    if "circuit" in instance:
        circuit = stim.Circuit(instance["circuit"])
    else:
        circuit = surface_circuit(instance["workload"], *instance["args"])
    sampler = circuit.compile_detector_sampler(seed=1)
    options = {"append_observables": circuit.num_observables > 0}
    shots = instance["shots"]
    if batch is None:
        return {"seconds": timed(lambda: sampler.sample_write(shots, filepath=os.devnull, format="b8", **options))[0]}
    seconds, counts = 0.0, Counter()
    for start in range(0, shots, batch):
        size = min(batch, shots - start)
        spent, rows = timed(lambda size=size: sampler.sample(size, bit_packed=True, **options))
        seconds += spent
        if start < 500_000:
            counts.update(numpy.bitwise_count(rows).sum(axis=1).tolist())
    return {"seconds": seconds, "counts": counts}
