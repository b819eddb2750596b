"""What ketvm does not do. A script can import these names, and fails with the reason once it uses one."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any, NoReturn

from ._types import NO_ESTIMATES, LogicalCounts, NotProvidedError

NO_QIR = "ketvm is a simulator, and neither writes nor runs QIR."
NO_CIRCUITS = "ketvm does not draw or read circuit diagrams. 'ketvm.compile(...).trace(qasm=True)' gives a circuit."
NO_CLASSIC_NOISE = "ketvm does not have the classic open-systems simulator. Give 'noise_model' to ketvm's own 'run'."

_MODULES = {
    "azure": "ketvm runs on this machine, and does not connect to Azure Quantum.",
    "chemistry": "ketvm does not have the classic chemistry package.",
    "estimator": NO_ESTIMATES,
    "qre": NO_ESTIMATES,
    "experimental": NO_CLASSIC_NOISE,
    "stim": "ketvm does not compile Stim to QIR. 'ketvm.compile' takes a .stim file.",
    **dict.fromkeys(["interop", "qiskit", "cirq"], "ketvm has no Qiskit or Cirq backend. It runs their OpenQASM."),
    **{name: f"ketvm does not have the QDK's '{name}' module." for name in ["applications", "noisy_simulator", "ec"]},
}


def unsupported(reason: str) -> Callable[..., NoReturn]:
    def refuse(*_: object, **__: object) -> NoReturn:
        raise NotProvidedError(reason)

    return refuse


class _Module(ModuleType):
    def __init__(self, name: str, reason: str) -> None:
        super().__init__(name, reason)
        self.__path__ = []

    def __call__(self, *_: object, **__: object) -> NoReturn:
        raise NotProvidedError(self.__doc__)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return LogicalCounts if name == "LogicalCounts" else _Module(f"{self.__name__}.{name}", str(self.__doc__))


@cache
def unsupported_module(first: str, *others: str) -> ModuleType | None:
    return _Module(".".join(["qsharp", first, *others]), _MODULES[first]) if first in _MODULES else None
