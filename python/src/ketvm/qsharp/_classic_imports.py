"""`from Name.Space import Operation`, for the namespaces of the classic workspace."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import FrameType, ModuleType

from .._binding import spec_for
from ._classic import mentions_namespace, workspace


class _Namespace(ModuleType):
    """It looks each name up when asked, and so follows `reload` and `compile`."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.__path__ = []

    def __getattr__(self, name: str) -> object:
        qualified = f"{self.__name__}.{name}"
        if name == "__all__":
            return dir(self)
        if qualified in workspace.callables:
            return workspace.callables[qualified]
        if _is_namespace(qualified):
            return _Namespace(qualified)
        if not name.startswith("_"):
            workspace.check(self.__name__)
        raise AttributeError(f"The Q# namespace {self.__name__} has no callable '{name}'.")

    def __dir__(self) -> list[str]:
        start = f"{self.__name__}."
        return sorted({it.removeprefix(start).partition(".")[0] for it in workspace.callables if it.startswith(start)})


class _Finder:
    """It comes last, and so hears of every import that fails, such as a library's look for an optional package."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not workspace.is_loaded and not (_is_users_import() and _may_be_declared(name)):
            return None
        if _is_namespace(name):
            return spec_for(name, _Namespace(name))
        workspace.check(name)
        return None


def install_namespace_finder() -> None:
    sys.meta_path.append(_Finder())


def _is_namespace(name: str) -> bool:
    return any(it.startswith(f"{name}.") for it in workspace.callables)


def _is_users_import() -> bool:
    frame: FrameType | None = sys._getframe(2)
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("importlib", "_frozen_importlib"):
        frame = frame.f_back
    if frame is None or frame.f_globals.get("__name__", "").partition(".")[0] in sys.stdlib_module_names:
        return False
    path = frame.f_code.co_filename
    return "site-packages" not in path and "dist-packages" not in path


def _may_be_declared(name: str) -> bool:
    """Files that do not compile must not turn a missing Python module into a Q# error."""
    return any(mentions_namespace(path, name) for path in workspace.files())
