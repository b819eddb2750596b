"""Messages, states and matrices, as the modern package presents them."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypedDict

from .._pictures import complex_text, matrix_table
from .._progress import notebook
from ..state import State


class StateDump:
    """Amplitudes by the index of the basis state, in which the first qubit is the high bit."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._amplitudes = {int(label or "0", 2): amplitude for label, amplitude in state.items()}
        self.qubit_count = state.qubits

    def __getitem__(self, index: int) -> complex:
        return self._amplitudes[index]

    def __iter__(self) -> Iterator[int]:
        return iter(self._amplitudes)

    def __len__(self) -> int:
        return len(self._amplitudes)

    def get_dict(self) -> dict[int, complex]:
        return dict(self._amplitudes)

    def as_dense_state(self) -> list[complex]:
        return [self._amplitudes.get(index, 0j) for index in range(2**self.qubit_count)]

    def check_eq(self, state: Mapping[int, complex] | Sequence[complex], tolerance: float = 1e-10) -> bool:
        """Whether the states differ only by a common factor."""
        ours = {index: it for index, it in self._amplitudes.items() if abs(it) > tolerance}
        given = state.items() if isinstance(state, Mapping) else enumerate(state)
        theirs = {index: it for index, it in given if abs(it) > tolerance}
        if ours.keys() != theirs.keys():
            return False
        factors = [ours[index] / it for index, it in theirs.items()]
        return all(abs(factor - factors[0]) <= tolerance for factor in factors)

    def __repr__(self) -> str:
        lines = [f"|{label}⟩: {complex_text(amplitude)}" for label, amplitude in self._state.items()]
        return "\n".join(["STATE:", *(lines if self.qubit_count else ["No qubits allocated"])])

    def _repr_html_(self) -> str:
        return self._state._repr_html_()

    _repr_markdown_ = _repr_html_


class Output:
    """One message, state or matrix."""

    def __init__(self, item: Mapping[str, Any]) -> None:
        self._message: str | None = item.get("message")
        self._dump = StateDump(State(item["dump"])) if "dump" in item else None
        self._matrix = [[complex(*it) for it in row] for row in item.get("matrix", [])]

    def is_message(self) -> bool:
        return self._message is not None

    def is_state_dump(self) -> bool:
        return self._dump is not None

    def is_matrix(self) -> bool:
        return bool(self._matrix)

    def state_dump(self) -> StateDump | None:
        return self._dump

    def __repr__(self) -> str:
        if self._matrix:
            return "\n ".join(["MATRIX:", *(" ".join(map(complex_text, row)) for row in self._matrix)])
        return repr(self._dump) if self._message is None else self._message

    def _repr_html_(self) -> str | None:
        if self._matrix:
            return matrix_table(self._matrix)
        return None if self._dump is None else self._dump._repr_html_()


class ShotResult(TypedDict):
    result: Any
    events: list[Output | StateDump | str]
    messages: list[str]
    matrices: list[Output]
    dumps: list[StateDump]


def shot_result(value: object, events: Sequence[Output] = ()) -> ShotResult:
    return {
        "result": value,
        "events": list(events),
        "messages": [str(event) for event in events if event.is_message()],
        "matrices": [event for event in events if event.is_matrix()],
        "dumps": [dump for event in events if (dump := event.state_dump()) is not None],
    }


def show(item: Mapping[str, Any]) -> None:
    if "message" not in item and notebook():
        sys.modules["IPython.display"].display(Output(item))
    else:
        print(item["message"] if "message" in item else Output(item), flush=True)
