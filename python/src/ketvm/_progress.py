"""The progress of long work, on a terminal's standard error or in a notebook."""

from __future__ import annotations

import sys
import time
from typing import Any

_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.1
_CELLS = 24


def notebook() -> Any:
    """The shell of a Jupyter kernel, or None."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


def is_watched() -> bool:
    try:
        return bool(notebook() or sys.stderr.isatty())
    except (AttributeError, ValueError):
        return False


class ProgressBar:
    """It appears only once the work has taken a while, and leaves no trace."""

    def __init__(self, unit: str) -> None:
        self._unit = unit
        self._start = time.monotonic()
        self._due = self._start + _QUIET_SECONDS
        self._display: Any = None
        self._is_drawn = False

    def update(self, done: int, total: int) -> None:
        now = time.monotonic()
        if now < self._due or not total:
            return
        self._due = now + _REDRAW_SECONDS
        left = f", {(now - self._start) * (total - done) / done:.0f} s left" if done else ""
        text = f"{done:,} of {total:,} {self._unit}{left}"
        if notebook():
            self._show({"text/html": f'<progress value="{done}" max="{total}"></progress> {text}', "text/plain": text})
        else:
            self._write(f"{'█' * (_CELLS * done // total):░<{_CELLS}} {text}")
            self._is_drawn = True

    def clear(self) -> None:
        if self._display:
            self._show({"text/plain": "", "text/html": ""})
        if self._is_drawn:
            self._write("")
            self._is_drawn = False

    def make_room(self) -> None:
        """For the caller's own printing, which a notebook keeps apart."""
        if not self._display:
            self.clear()

    def _show(self, bundle: dict[str, str]) -> None:
        if self._display:
            self._display.update(bundle, raw=True)
        else:
            self._display = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)

    def _write(self, line: str) -> None:
        print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)
