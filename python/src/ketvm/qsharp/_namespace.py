"""The `code` namespace: a session's callables and structs as attributes, nested by their Q# namespaces."""

from __future__ import annotations

from types import ModuleType
from typing import TYPE_CHECKING, Any

from ..session import SessionCallable

if TYPE_CHECKING:
    from ._context import Context


class Namespace(ModuleType):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.__path__ = []


class Callable(Namespace):
    """A Q# callable. A namespace may have the same name, so it can hold others."""

    def __init__(self, context: Context, callee: SessionCallable) -> None:
        super().__init__(callee.name)
        self._qdk_context, self._callee, self.__is_test__ = context, callee, callee.is_test

    def __call__(self, *args: object) -> Any:
        return self._qdk_context._call(self, args)

    def __repr__(self) -> str:
        return repr(self._callee)

    def __reduce__(self) -> Any:
        """By name, as a function is, so that it can be sent to the workers of a pool."""
        from ._modern import declared

        if declared(self.__name__) is not self:
            raise TypeError(f"Only the newest callables of the 'code' module can be pickled, and {self!r} is not one.")
        return declared, (self.__name__,)


def members_of(holder: object) -> dict[str, Any]:
    return {name: it for name, it in vars(holder).items() if isinstance(it, Namespace | type) and name[:2] != "__"}


def place(root: object, name: str, member: object) -> None:
    *path, last = name.split(".")
    holder = root
    for depth, part in enumerate(path):
        if part not in vars(holder):
            setattr(holder, part, Namespace(".".join(path[: depth + 1])))
        holder = getattr(holder, part)
    if last in vars(holder):
        for inner, it in members_of(getattr(holder, last)).items():
            setattr(member, inner, it)
    setattr(holder, last, member)
