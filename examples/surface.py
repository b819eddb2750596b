"""The threshold of the surface code in surface.qs: ketvm samples, and PyMatching decodes.

It needs the packages ketvm, stim, pymatching and matplotlib, and sinter for --sinter.
"""

import argparse
import math
from pathlib import Path

import numpy
import pymatching
import stim
from matplotlib.figure import Figure

import ketvm

BATCH = 5000

# Errors and shots, by distance and p.
Tallies = dict[tuple[int, float], tuple[int, int]]


def noise_model(p: float) -> dict:
    return {
        "rules": [
            {"on": ["h", "cx", "idle"], "depolarizing": p},
            {"on": "reset", "pauli": {"X": p}},
            {"on": "measure", "readout": [p, p]},
        ]
    }


def count_errors(program: ketvm.Program, point: dict, circuit: stim.Circuit, seed: int, options) -> tuple[int, int]:
    """Samples in batches until the decoder has been wrong often enough."""
    decoder = pymatching.Matching.from_detector_error_model(circuit.detector_error_model(decompose_errors=True))
    seeds = numpy.random.default_rng([options.seed, seed])
    errors = shots = 0
    while errors < options.max_errors and shots < options.shots:
        batch = min(BATCH, options.shots - shots)
        rows = program.sample(**point, shots=batch, detectors=True, seed=int(seeds.integers(2**53)), progress=False)
        # The observable comes after the detectors.
        errors += int(numpy.count_nonzero(decoder.decode_batch(rows[:, :-1])[:, 0] != rows[:, -1]))
        shots += batch
    return errors, shots


def count_with_sinter(circuits: dict, options) -> Tallies:
    import sinter

    tasks = [sinter.Task(circuit=circuit, json_metadata=key) for key, circuit in circuits.items()]
    limits = {"max_shots": options.shots, "max_errors": options.max_errors}
    collected = sinter.collect(tasks=tasks, decoders=["pymatching"], num_workers=1, **limits)
    return {tuple(stats.json_metadata): (stats.errors, stats.shots) for stats in collected}


def crossing(tallies: Tallies, small: int, large: int) -> str:
    """Where the larger code stops being the better: the root of a line fitted to log(ratio of rates) against log(p)."""
    xs, ys, weights = [], [], []
    for p in sorted({p for _, p in tallies}):
        (a, m), (b, n) = tallies[small, p], tallies[large, p]
        if 0 < a < m and 0 < b < n and abs(ratio := math.log(b / n * m / a)) < math.log(2):
            xs.append(math.log(p))
            ys.append(ratio)
            weights.append((1 / a - 1 / m + 1 / b - 1 / n) ** -0.5)
    if len(xs) < 2 or not min(ys) < 0 < max(ys):
        return "no p in the grid"
    (slope, offset), covariance = numpy.polyfit(xs, ys, 1, w=weights, cov="unscaled")
    root = -offset / slope
    error = math.sqrt([root, 1] @ covariance @ [root, 1]) / abs(slope)
    return f"p = {math.exp(root):.5f} ± {math.exp(root) * error:.5f}"


def plot(ours: Tallies, theirs: Tallies, path: str) -> None:
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    for distance in sorted({distance for distance, _ in ours}):
        ps = sorted(p for own, p in ours if own == distance)
        errors, shots = numpy.array([ours[distance, p] for p in ps]).T
        rates = errors / shots
        bars = numpy.sqrt(rates * (1 - rates) / shots)
        axes.errorbar(ps, rates, bars, marker=".", label=f"distance {distance}")
    if theirs:
        rates = [errors / shots for errors, shots in theirs.values()]
        axes.plot([p for _, p in theirs], rates, "ko", fillstyle="none", markeredgewidth=0.6, label="sinter")
    axes.set(xscale="log", yscale="log", xlabel="p", ylabel="logical errors per shot")
    axes.legend()
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--distances", type=int, nargs="+", default=[3, 5, 7, 9])
    parser.add_argument("--p", type=float, nargs="+", default=[0.003, 0.004, 0.005, 0.006, 0.007, 0.008, 0.01])
    parser.add_argument("--shots", type=int, default=50_000, help="the most for one point")
    parser.add_argument("--max-errors", type=int, default=1500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--plot", default="surface.svg")
    parser.add_argument("--sinter", action="store_true", help="also let sinter sample the exported circuits")
    options = parser.parse_args()

    program = ketvm.compile(Path(__file__).with_suffix(".qs"))
    circuits, ours = {}, {}
    print("distance,p,errors,shots")
    for distance in options.distances:
        for p in options.p:
            point = {"args": {"distance": distance}, "noise_model": noise_model(p)}
            circuit = circuits[distance, p] = stim.Circuit(program.trace(**point, stim=True).stim)
            ours[distance, p] = count_errors(program, point, circuit, len(ours), options)
            print(distance, p, *ours[distance, p], sep=",", flush=True)
    theirs = count_with_sinter(circuits, options) if options.sinter else {}
    plot(ours, theirs, options.plot)
    for small, large in zip(options.distances, options.distances[1:], strict=False):
        other = f"; sinter's at {crossing(theirs, small, large)}" if theirs else ""
        print(f"Distances {small} and {large} cross at {crossing(ours, small, large)}{other}.")


if __name__ == "__main__":
    main()
