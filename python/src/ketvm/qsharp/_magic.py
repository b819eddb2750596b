"""`%%qsharp`."""

from __future__ import annotations

from typing import Any

from ._modern import context_for
from ._types import QSharpError


class CellError(QSharpError):
    def _render_traceback_(self) -> list[str]:
        """The notebook shows the Q# error, and none of Python's frames."""
        return str(self).splitlines()


def register(shell: Any) -> None:
    def qsharp(line: str, cell: str) -> Any:
        """Evaluates the cell as Q#, in the session of `qsharp.eval`."""
        try:
            return context_for().eval(cell)
        except QSharpError as error:
            raise CellError(str(error)) from None

    shell.register_magic_function(qsharp, "cell", "qsharp")
