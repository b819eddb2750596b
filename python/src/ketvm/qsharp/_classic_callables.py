"""A Q# callable as the classic package gives it, and that package's rules for values."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from .._connection import Child
from .._values import Reader, Readers, Type, names_every_item, with_ranges
from ..program import Program
from ..session import SessionCallable, SessionProgram
from ._classic_output import client
from ._shots import one_shot
from ._types import Pauli, QSharpError, raising
from ._unsupported import NO_CIRCUITS, NO_CLASSIC_NOISE, NO_QIR, unsupported

_PAULIS = ("I", "X", "Z", "Y")

# What the classic estimator counted for each of our native gates, as (CNOT, QubitClifford).
_CLIFFORDS = {
    **dict.fromkeys(["X", "Y", "Z", "H", "S", "Sdg", "SX", "SXdg"], (0, 1)),
    "CX": (1, 0),
    "CY": (1, 2),
    "CZ": (1, 2),
    "SWAP": (3, 0),
    "CCX": (10, 2),
    "Rzz": (2, 0),
    "Rxx": (2, 4),
    "Ryy": (2, 4),
}


class IQSharpError(QSharpError, RuntimeError):
    @property
    def iqsharp_errors(self) -> list[str]:
        return [str(self)]


class _ClassicPauli(int):
    """A number, as that package gave it, which also equals its member of Pauli."""

    def __eq__(self, other: object) -> bool:
        return _PAULIS[self] == other.name if isinstance(other, Pauli) else int(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = int.__hash__


class _ClassicReaders(Readers):
    def other(self, type: Type) -> Reader:
        if type["kind"] == "Pauli":
            return lambda name: _ClassicPauli(_PAULIS.index(name))
        return super().other(type)

    def user_type(self, type: Type) -> Reader:
        """It gives the base value."""
        paths = {tuple(field["path"]): field["name"] for field in type["fields"]}

        def base(value: Any, part: Type, path: tuple[int, ...]) -> Any:
            if path in paths:
                return value[paths[path]]
            return [base(value, item, (*path, index)) for index, item in enumerate(part["items"])]

        read = self.of(type["base"])
        return (lambda value: read(base(value, type["base"], ()))) if names_every_item(type) else read


def _argument(value: Any, type: Type) -> Any:
    if isinstance(value, Mapping) and "Item1" in value:
        value = [value[f"Item{number}"] for number in range(1, 1 + sum(key.startswith("Item") for key in value))]
    is_list = isinstance(value, Iterable) and not isinstance(value, str | Mapping)
    match type["kind"]:
        case "Pauli" if not isinstance(value, str | Pauli) and value in range(4):
            return _PAULIS[int(value)]
        case "array" if is_list:
            return [_argument(item, type["item"]) for item in value]
        case "tuple" if is_list and len(items := list(value)) == len(type["items"]):
            return list(map(_argument, items, type["items"]))
        case "udt" if not isinstance(value, Mapping):
            return _argument(value, type["base"])
    return with_ranges(value, type)


class QSharpCallable:
    """Each call takes its arguments by name, and starts from a fresh state."""

    def __init__(self, callee: SessionCallable) -> None:
        self._point_at(callee)

    def simulate(self, /, **args: object) -> Any:
        with raising(IQSharpError):
            return self._read(one_shot(self._program, {"args": self._arguments(args)}, client.hear))

    # ketvm chooses the engine, and keeps a classical state sparse at any width.
    __call__ = simulate_sparse = toffoli_simulate = simulate

    def estimate_resources(self, /, **args: object) -> dict[str, int]:
        """The classic estimator's metrics, of the circuit that the modern QDK would build."""
        with raising(IQSharpError):
            found = self._program.count(args=self._arguments(args), ccz_t_depth=5)
        cnots, cliffords = (sum(found.counts.get(name, 0) * it[i] for name, it in _CLIFFORDS.items()) for i in (0, 1))
        return {
            "CNOT": cnots,
            "QubitClifford": cliffords,
            "R": found.rotation_count,
            "Measure": found.counts.get("M", 0) + found.counts.get("Reset", 0),
            "T": found.t_count + 7 * found.ccz_count,
            "Depth": found.t_depth,
            "Width": found.num_qubits,
            "QubitCount": found.num_qubits,
            "BorrowedWidth": 0,
        }

    trace = staticmethod(unsupported(NO_CIRCUITS))
    simulate_noise = staticmethod(unsupported(NO_CLASSIC_NOISE))
    as_qir = staticmethod(unsupported(NO_QIR))

    def __repr__(self) -> str:
        return f"<Q# callable {self._name}>"

    def __reduce__(self) -> Any:
        from ._classic import find

        return find, (self._name,)

    def _point_at(self, callee: SessionCallable) -> None:
        """The classic package called by name, so a script's callable follows a new declaration."""
        vars(self).clear()
        self._callee, self._name = callee, callee.name

    @cached_property
    def _program(self) -> Program:
        callee = self._callee

        def fetch(child: Child) -> Any:
            return child.call(callee.session, "entry", callee)["program"]

        return SessionProgram(callee.session, fetch)

    @cached_property
    def _read(self) -> Reader:
        return _ClassicReaders().of(self._callee.type["output"])

    def _arguments(self, given: Mapping[str, object]) -> dict[str, object]:
        """IQ# let a script pass more arguments than the callable has."""
        args = {}
        for parameter in self._callee.parameters:
            # A tuple of parameters inside the list is one parameter, with all their names.
            names = parameter.name.split(",")
            if missing := [name for name in names if name not in given]:
                raise IQSharpError(f"{self._name} has no value for {', '.join(missing)}.")
            values = [given[name] for name in names]
            args[parameter.name] = _argument(values if len(names) > 1 else values[0], parameter.type)
        return args
