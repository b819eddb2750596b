"""Binds the names of Microsoft's packages to `ketvm.qsharp`, which has the calls of them all."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_bound")
"""On `sys.path` it binds the names at their first import, and so in the interpreters that this one starts too."""

_HOME = "ketvm.qsharp"
_PACKAGES = ("qsharp", "qdk", "qsharp_widgets")
_SAME_AS_HOME = {"qsharp", "utils", "types", "_native", "_qsharp", "_interpreter"}
_OWN = {"code", "openqasm", "simulation", "test_utils", "widgets"}


def bind() -> None:
    if FOLDER not in sys.path:
        sys.path.insert(0, FOLDER)
        for name in [name for name in sys.modules if name.partition(".")[0] in _PACKAGES]:
            del sys.modules[name]


def bind_in_place_of(name: str) -> None:
    module = import_module(f"{_HOME}.widgets" if name == "qsharp_widgets" else _HOME)
    sys.modules[name] = module
    _Finder.is_bound = True


def install_finder() -> None:
    # Ahead of Python's own, which would load each file of the package a second time under the other name.
    sys.meta_path.insert(0, _Finder())


def forget_namespaces() -> None:
    prefixes = tuple(f"{package}.code." for package in (*_PACKAGES, _HOME))
    for name in [name for name in sys.modules if name.startswith(prefixes)]:
        del sys.modules[name]


def spec_for(name: str, module: object) -> ModuleSpec:
    """Makes an import give an object that exists already."""
    return ModuleSpec(name, _Loader(module), is_package=True)  # type: ignore[arg-type]


class _Loader:
    def __init__(self, module: object) -> None:
        self._module = module

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = self._module  # type: ignore[assignment]


class _Finder:
    is_bound = False

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        if name.startswith(f"{_HOME}.code."):
            rest = name.removeprefix(f"{_HOME}.")
        elif not (self.is_bound and package in _PACKAGES and rest):
            return None
        module = _module_for(*rest.split("."))
        return None if module is None else spec_for(name, module)


def _module_for(first: str, *others: str) -> object:
    from .qsharp._unsupported import unsupported_module

    if first in _SAME_AS_HOME:
        return _module_for(*others) if others else import_module(_HOME)
    if first not in _OWN:
        return unsupported_module(first, *others)
    module: object = import_module(f"{_HOME}.{first}")
    for name in others:
        module = getattr(module, name, None)
    return module
