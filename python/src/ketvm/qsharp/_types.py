"""The value types and exceptions of Microsoft's packages."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, IntEnum
from typing import Any, TypeVar

from ..errors import KetvmError, ProcessError, UnsupportedError

_Member = TypeVar("_Member", bound=Enum)


class QSharpError(KetvmError):
    """Q# code does not compile, or has failed. It has the fields of ketvm's own exception."""


class QasmError(QSharpError):
    """The same for OpenQASM."""


class NotProvidedError(UnsupportedError, QSharpError):
    """A script that catches QSharpError goes on without the call."""


@contextmanager
def raising(kind: type[QSharpError] = QSharpError) -> Iterator[None]:
    try:
        yield
    except (QSharpError, ProcessError):
        raise
    except KetvmError as error:
        translated = kind(f"program failed: {error}" if hasattr(error, "failure") else str(error))
        vars(translated).update(vars(error))
        raise translated from None


def _any_of(*members: _Member) -> _Member:
    return members[os.urandom(1)[0] % len(members)]


class _Named(IntEnum):
    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"

    def __format__(self, format: str) -> str:
        return self.name.__format__(format) if format[-1:] in "s0123456789" else self.value.__format__(format)


class Result(_Named):
    Zero = 0
    One = 1
    Loss = 2

    def __repr__(self) -> str:
        return self.name

    def _as_argument(self) -> str:
        return self.name

    @classmethod
    def sample(cls) -> Result:
        return _any_of(cls.Zero, cls.One)


class Pauli(Enum):
    """It is no int, since the classic package numbered Y and Z the other way round."""

    I = 0
    X = 1
    Y = 2
    Z = 3

    def __repr__(self) -> str:
        return f"Pauli.{self.name}"

    def __int__(self) -> int:
        return self.value

    def __eq__(self, other: object) -> bool:
        return self.value == other if type(other) is int else True if self is other else NotImplemented

    def __hash__(self) -> int:
        return self.value

    def _as_argument(self) -> str:
        return self.name

    @classmethod
    def sample(cls) -> Pauli:
        return _any_of(cls.I, cls.X, cls.Y, cls.Z)


class TargetProfile(_Named):
    """ketvm simulates every program as Unrestricted."""

    Base = 0
    Adaptive_RI = 1
    Adaptive_RIF = 2
    Adaptive = 3
    Unrestricted = 4

    @classmethod
    def from_str(cls, name: str) -> TargetProfile:
        for profile in cls:
            if profile.name.lower() == name.lower():
                return profile
        raise ValueError(f"{name} is not a target profile.")


class OutputSemantics(_Named):
    Qiskit = 0
    OpenQasm = 1
    ResourceEstimation = 2


class ProgramType(_Named):
    File = 0
    Operation = 1
    Fragments = 2


class CircuitGenerationMethod(_Named):
    ClassicalEval = 0
    Simulate = 1
    Static = 2


class Config:
    """What `init` gives."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self._config = settings

    def get_target_profile(self) -> str:
        return str(self._config["targetProfile"])

    def __repr__(self) -> str:
        return f"Q# initialized with configuration: {self._config}"

    def _ipython_display_(self) -> None:
        """A cell that ends in `init()` shows nothing."""


class LogicalCounts(dict[str, int]):
    def estimate(self, *_: object, **__: object) -> None:
        raise NotProvidedError(NO_ESTIMATES)


NO_ESTIMATES = "ketvm gives logical counts (see 'logical_counts'), but no physical resource estimates."
