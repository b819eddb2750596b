"""The circuits of surface.qs and surface-measure.qs for Stim, with ketvm's noise sites.

A site follows each gate on each of its qubits, and precedes each measurement. The gates go in layers, which is the form
that Stim runs fastest.
"""

from collections import defaultdict

import stim

Check = tuple[bool, list[int | None]]
Layer = tuple[str, list[int]]


def checks_of(distance: int) -> list[Check]:
    """Whether each check is of X, and its data qubits at nw, ne, sw and se. None lies outside the patch."""

    def at(row: int, column: int) -> int | None:
        return row * distance + column if 0 <= row < distance and 0 <= column < distance else None

    checks = []
    for row in range(distance + 1):
        for column in range(distance + 1):
            is_x = (row + column) % 2 == 0
            if (column if is_x else row) % distance != 0:
                checks.append((is_x, [at(r, c) for r in (row - 1, row) for c in (column - 1, column)]))
    return checks


def interleaved_round(checks: list[Check], probes: list[int]) -> list[Layer]:
    hadamards = ("H", [probe for (is_x, _), probe in zip(checks, probes, strict=True) if is_x])
    steps = [[], [], [], []]
    for (is_x, (nw, ne, sw, se)), probe in zip(checks, probes, strict=True):
        for step, corner in zip(steps, (nw, ne, sw, se) if is_x else (nw, sw, ne, se), strict=True):
            if corner is not None:
                step += (probe, corner) if is_x else (corner, probe)
    return [hadamards, *(("CX", step) for step in steps), hadamards]


def joint_round(checks: list[Check], probes: list[int]) -> list[Layer]:
    """One check after another. Each gate goes in the first layer after the earlier gates on its qubits."""
    depths, layers = defaultdict(int), defaultdict(list)
    for (is_x, corners), probe in zip(checks, probes, strict=True):
        for corner in corners:
            if corner is not None:
                depths[probe] = depths[corner] = 1 + max(depths[probe], depths[corner])
                layers[depths[probe], "CX" if is_x else "CZ"] += (probe, corner)
    return [("H", probes), *((gate, qubits) for (_, gate), qubits in sorted(layers.items())), ("H", probes)]


ROUNDS = {"surface": interleaved_round, "surface-measure": joint_round}


def surface_circuit(workload: str, distance: int, rounds: int, p: float) -> stim.Circuit:
    checks = checks_of(distance)
    count = len(checks)
    probes = [distance**2 + index for index in range(count)]
    one_round = stim.Circuit()
    for gate, qubits in ROUNDS[workload](checks, probes):
        one_round.append(gate, qubits)
        one_round.append("DEPOLARIZE1", qubits, p)
    one_round.append("DEPOLARIZE1", probes, p)
    one_round.append("MR", probes)
    detectors = stim.Circuit("\n".join(f"DETECTOR rec[{i - count}] rec[{i - 2 * count}]" for i in range(count)))
    return one_round + (one_round + detectors) * (rounds - 1)
