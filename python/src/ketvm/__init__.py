"""A fast Q# simulator. This package is a client of ketvm's TypeScript API, which it runs in one child process."""

from __future__ import annotations

from typing import Any

from ._connection import connection
from ._options import api_options
from ._process import IS_PACKAGED
from .errors import (
    CompileError,
    EvaluationError,
    KetvmError,
    ProcessError,
    RunError,
    StoppedError,
    UnsupportedError,
    UsageError,
)
from .program import Program, compile
from .results import Counts, Energy, Evaluation, Info, Output, Record, Report, Row, RunResult, Shot, Trace, record
from .session import Session, SessionCallable
from .state import State
from .sweeps import merge, work

__all__ = [
    "CompileError",
    "Counts",
    "Energy",
    "Evaluation",
    "EvaluationError",
    "Info",
    "KetvmError",
    "Output",
    "ProcessError",
    "Program",
    "Record",
    "Report",
    "Row",
    "RunError",
    "RunResult",
    "Session",
    "SessionCallable",
    "Shot",
    "State",
    "StoppedError",
    "Trace",
    "UnsupportedError",
    "UsageError",
    "compile",
    "info",
    "merge",
    "work",
]


def info(**options: Any) -> Info:
    """What a run with these options would use. `backend` is "native" if the C++ engine has loaded."""
    result = record(Info, connection.call(None, "info", api_options(options)))
    if result.addon_problem and IS_PACKAGED:
        result.addon_problem["build_command"] = "pip install ketvm's source again, on a machine with a C++ compiler"
    return result


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext ketvm` gives `%%qsharp`, and binds `qsharp` and `qdk` to ketvm."""
    from ._binding import bind
    from .qsharp._magic import register

    bind()
    register(shell)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return connection.call(None, "version")
    if name == "qsharp":
        from importlib import import_module

        return import_module(".qsharp", __name__)
    raise AttributeError(f"module 'ketvm' has no attribute '{name}'")
