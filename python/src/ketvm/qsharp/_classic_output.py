"""Messages and dumps, as the classic package presents them. Its basis states are numbered little-endian."""

from __future__ import annotations

import cmath
import json
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from .._pictures import complex_text
from .._progress import notebook
from ..state import State
from ._events import Output
from ._types import NotProvidedError

_MOST_DENSE_QUBITS = 16


class Config(dict[str, object]):
    """IQ#'s settings. Scripts may set them, and ketvm reads none."""

    def save(self) -> None:
        raise NotProvidedError("ketvm has no settings file.")


class Client:
    """Output passes through `_handle_message` as a Jupyter message, since scripts replace that method to get dumps."""

    def __init__(self) -> None:
        self.captures: list[tuple[list[object], bool]] = []

    def hear(self, item: Mapping[str, Any]) -> None:
        if "message" in item:
            self._handle_message({"msg_type": "stream", "content": {"name": "stdout", "text": item["message"] + "\n"}})
            return
        data = {"text/plain": _text(item), "text/html": Output(item)._repr_html_()}
        if self.captures or "_handle_message" in vars(self):
            diagnostic = _diagnostic(item)
            for captured, _ in self.captures:
                captured.append(diagnostic)
            if not all(passes for _, passes in self.captures):
                return
            listed = {"amplitudes": list(diagnostic["amplitudes"].values())} if "dump" in item else {}
            data["application/json"] = json.dumps(diagnostic | listed)
        self._handle_message({"msg_type": "display_data", "content": {"data": data}})

    def _handle_message(self, message: Mapping[str, Any], **_: object) -> None:
        content = message["content"]
        if "text" in content:
            print(content["text"], end="", flush=True)
        elif notebook():
            sys.modules["IPython.display"].display(content["data"], raw=True)
        else:
            print(content["data"]["text/plain"], flush=True)


client = Client()
config = Config()


@contextmanager
def capture_diagnostics(passthrough: bool = False, as_qobj: bool = False) -> Iterator[list[object]]:
    """Gathers the dumps of the calls inside it, in place of printing them."""
    if as_qobj:
        raise NotProvidedError("ketvm does not convert dumps to QuTiP's objects.")
    captured: list[object] = []
    client.captures.append((captured, passthrough))
    try:
        yield captured
    finally:
        client.captures.pop()


def _amplitudes(state: State) -> dict[int, complex]:
    return dict(sorted((int(label[::-1] or "0", 2), amplitude) for label, amplitude in state.items()))


def _text(item: Mapping[str, Any]) -> str:
    if "dump" not in item:
        return str(Output(item))
    return "\n".join(f"|{index}⟩\t{complex_text(it)}" for index, it in _amplitudes(State(item["dump"])).items())


def _diagnostic(item: Mapping[str, Any]) -> dict[str, Any]:
    if "dump" not in item:
        return {"diagnostic_kind": "unitary", "Data": item["matrix"]}
    state = State(item["dump"])
    zeros = dict.fromkeys(range(2**state.qubits if state.qubits <= _MOST_DENSE_QUBITS else 0), 0j)
    amplitudes = {
        str(index): {"Real": it.real, "Imaginary": it.imag, "Magnitude": abs(it), "Phase": cmath.phase(it)}
        for index, it in (zeros | _amplitudes(state)).items()
    }
    ids = list(range(state.qubits))
    return {"diagnostic_kind": "state-vector", "qubit_ids": ids, "n_qubits": state.qubits, "amplitudes": amplitudes}
