"""`run`: a list with an item for each shot."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .._connection import Listener, connection
from .._failures import failed
from .._options import stoppable, with_notices
from .._values import Reader
from ..program import Program
from ._events import Output, ShotResult, shot_result, show
from ._noise import NoiseConfig


def simulation_options(
    noise: Sequence[float] | NoiseConfig | None, qubit_loss: float | None, type: str | None
) -> dict[str, Any]:
    """The `type` is only checked: ketvm chooses the engine, and every one gives the same shots."""
    if type not in (None, "sparse", "stabilizer", "clifford"):
        raise ValueError(f"The type of simulator must be 'sparse', 'stabilizer' or 'clifford', but it is {type!r}.")
    options = {"noise_model": noise._model()} if isinstance(noise, NoiseConfig) else {"noise": noise}
    return with_notices(options | {"qubit_loss": qubit_loss or None})


def check_shots(shots: int) -> None:
    if shots < 1:
        raise ValueError("The number of shots must be greater than 0.")


def run_seed(seed: int | None) -> int:
    """The QDK's seeds have 64 bits, and ketvm's 53. One is drawn here, so that a shot that fails can be replayed."""
    return (int.from_bytes(os.urandom(8), "little") if seed is None else int(seed)) % 2**53


def one_shot(program: Program, options: Mapping[str, Any], hear: Callable[[Mapping[str, Any]], object]) -> Any:
    """Its value as JSON. Output is heard as it happens, and a failure is raised."""
    result = connection.call(program, "run", stoppable({**options, "on_output": Listener(hear)}))
    if result["failures"]:
        raise failed(result["failures"][0], None)
    return result["value"]


def run_shots(
    program: Program,
    options: dict[str, Any],
    read: Reader,
    on_result: Callable[[ShotResult], object] | None,
    save_events: bool,
) -> list[Any]:
    """The first shot that fails ends the run, as in the QDK."""
    results: list[Any] = []

    def finish(value: object, output: Sequence[Mapping[str, Any]]) -> None:
        for item in () if save_events else output:
            show(item)
        if save_events or on_result:
            shot = shot_result(read(value), [Output(item) for item in output if save_events])
            results.append(shot if save_events else shot["result"])
            if on_result:
                on_result(shot)
        else:
            results.append(read(value))

    if options["shots"] == 1:
        kept: list[Mapping[str, Any]] = []
        finish(one_shot(program, options, kept.append if save_events else show), kept)
        return results
    for batch in program._batches(dict(options)):
        outcomes = batch["outcomes"]
        if not (save_events or on_result) and all(outcome.keys() == {"value"} for outcome in outcomes):
            results += _values(outcomes, batch["indices"], read)
            if len(results) == options["shots"]:
                break
            continue
        for number, index in enumerate(batch["indices"], batch["firstShot"]):
            if index >= 0 and "error" in outcomes[index]:
                # Only a replay has the Q# stack.
                one_shot(program, options | {"shot": number, "shots": None}, _ignore if save_events else show)
                raise failed({"message": outcomes[index]["error"], "stack": []}, None)
            if index >= 0:
                finish(outcomes[index]["value"], outcomes[index].get("output", ()))
    return results


def _values(outcomes: Sequence[Mapping[str, Any]], indices: Sequence[int], read: Reader) -> list[Any]:
    """Each distinct value is converted once. Shots share it only if it cannot be changed."""
    values = [read(outcome["value"]) for outcome in outcomes]
    if all(map(_is_frozen, values)):
        return [values[index] for index in indices if index >= 0]
    if all(isinstance(value, list) and _is_frozen(tuple(value)) for value in values):
        return [values[index].copy() for index in indices if index >= 0]
    return [read(outcomes[index]["value"]) for index in indices if index >= 0]


def _is_frozen(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _ignore(_: object) -> None:
    pass
