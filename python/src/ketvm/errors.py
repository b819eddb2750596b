"""The exceptions. All can be pickled, so they cross from the workers of `multiprocessing`."""

from __future__ import annotations

from typing import Any


class KetvmError(Exception):
    """The base of ketvm's exceptions."""

    path: str | None = None
    """With `line` and `column`, the place in the user's code, where there is one."""
    line: int | None = None
    column: int | None = None


class UsageError(KetvmError, ValueError):
    """An option or an argument is wrong, or a file cannot be read."""


class CompileError(KetvmError):
    """The program or the entry does not compile."""

    diagnostics: list[Any]
    dialect: str


class RunError(KetvmError):
    """The run as a whole cannot be done."""


class EvaluationError(RunError):
    """The Q# code failed, and no shot gave a value."""

    failure: Any
    """Its `code`, `message` and `stack`."""
    result: Any = None
    """What the call would have returned."""


class StoppedError(KetvmError):
    """The run ended early."""

    reason: str
    partial: Any
    """The results that had finished."""


class ProcessError(KetvmError):
    """The Node.js process could not be started, or has died. The next call starts another."""


class UnsupportedError(KetvmError, NotImplementedError):
    """A call of Microsoft's package that ketvm does not provide."""
