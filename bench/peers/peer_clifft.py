"""Clifft's sampler of measurements, on one thread. Only sampling is timed, and not compiling."""

from collections import Counter

import clifft

from timing import timed

SETTINGS = {"sample": None}
BATCH = 2**18


def run(instance: dict, _setting: None, _threads: int) -> dict:
    program = clifft.compile(instance["circuit"])
    shots = instance["shots"]
    seconds, counts = 0.0, Counter()
    for start in range(0, shots, BATCH):
        size = min(BATCH, shots - start)
        spent, result = timed(lambda size=size, start=start: clifft.sample(program, size, seed=start + 1))
        seconds += spent
        if start == 0:
            counts.update(result.measurements.sum(axis=1).tolist())
    return {"seconds": seconds, "counts": counts}
