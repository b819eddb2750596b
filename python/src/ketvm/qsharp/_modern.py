"""The functions of the modern package. They work on one Context, which `init` replaces."""

from __future__ import annotations

import threading
from typing import Any

from .._binding import forget_namespaces
from . import code
from ._context import Context
from ._events import StateDump
from ._namespace import Callable, members_of
from ._types import Config, LogicalCounts

_context: Context | None = None
_starting = threading.RLock()


def init(*, trace_circuit: bool | None = None, **options: Any) -> Config:
    """Starts afresh, on the project in `project_root` if there is one. It takes the options of Context."""
    global _context
    with _starting:
        if _context:
            _context._is_disposed = True
            _context._session.close()
        _context = None
        for name in members_of(code):
            delattr(code, name)
        forget_namespaces()
        _context = Context(**options, _code=code)
        return _context._config


def context_for(entry: object = None) -> Context:
    """That of a callable, and otherwise the module's."""
    if isinstance(entry, Callable):
        return entry._qdk_context
    if _context is None:
        with _starting:
            if _context is None:
                init()
    assert _context is not None
    return _context


def declared(name: str) -> Any:
    found: object = code
    for part in name.split("."):
        found = getattr(found, part, None)
    return found


def eval(source: str, *, save_events: bool = False) -> Any:
    """Evaluates Q#. Declarations, variables and live qubits last from one call to the next."""
    return context_for().eval(source, save_events=save_events)


def run(entry_expr: str | Callable, shots: int, *args: object, **options: Any) -> list[Any]:
    """The value of each shot of an expression or a callable. It takes the options of `Context.run`."""
    return context_for(entry_expr).run(entry_expr, shots, *args, **options)


def logical_counts(entry_expr: str | Callable, *args: object) -> LogicalCounts:
    return context_for(entry_expr).logical_counts(entry_expr, *args)


def dump_machine() -> StateDump:
    return context_for().dump_machine()


def dump_operation(operation: str | Callable, num_qubits: int) -> list[list[complex]]:
    return context_for(operation).dump_operation(operation, num_qubits)


def set_quantum_seed(seed: int | None) -> None:
    context_for().set_quantum_seed(seed)


def set_classical_seed(seed: int | None) -> None:
    context_for().set_classical_seed(seed)
