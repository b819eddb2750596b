"""Keyword arguments as the options of the API. No option is listed here: the child knows them, and checks them."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ._connection import Listener
from ._names import camel_case
from ._progress import ProgressBar, is_watched
from ._values import Type, readers
from .errors import UsageError
from .results import converted


def api_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """None stands for the default."""
    result = {}
    for name, value in options.items():
        if value is None:
            continue
        if name.startswith("on_") and not isinstance(value, Listener):
            value = _listener(name, value)
        elif name == "intrinsics" and isinstance(value, Mapping):
            value = {key: _intrinsic(it) if callable(it) else it for key, it in value.items()}
        result[camel_case(name)] = value
    return result


def stoppable(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a call that Ctrl-C can end."""
    return api_options(options) | {"stopOnSigint": True}


def with_notices(options: dict[str, Any]) -> dict[str, Any]:
    return options if options.get("on_notice") else options | {"on_notice": _warn}


@contextmanager
def showing_progress(options: dict[str, Any], unit: str) -> Iterator[ProgressBar]:
    """Replaces the option `progress` by a listener."""
    wanted, bar, own = options.pop("progress", None), ProgressBar(unit), options.get("on_progress")

    def hear(progress: Any) -> None:
        bar.update(progress.done, progress.total)
        if own:
            own(progress)

    if wanted or (wanted is None and not own and is_watched()):
        options["on_progress"] = hear
    try:
        yield bar
    finally:
        bar.clear()


def _warn(notice: str) -> None:
    warnings.warn(notice, RuntimeWarning, stacklevel=1)


def _listener(name: str, function: Callable[..., object]) -> Listener:
    if not callable(function):
        raise UsageError(f"{name} must be a function, but it is {function!r}.")
    return Listener(lambda *args: function(*map(converted, args)))


def _intrinsic(function: Callable[..., object]) -> Callable[..., object]:
    def call(args: list[Any], how: dict[str, bool], types: list[Type]) -> object:
        values = [readers.of(type)(value) for value, type in zip(args, types, strict=True)]
        # A function that knows nothing of functors then fails, in place of doing the wrong thing.
        functors: dict[str, object] = {"adjoint": True} if how["adjoint"] else {}
        if how["controlled"]:
            functors["controls"] = values.pop(0)
        return function(*values, **functors)

    return call
