"""The QDK's histogram for notebooks, as a picture that needs no extension."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable
from typing import Any

from .._pictures import histogram
from .._progress import notebook
from ._modern import run
from ._types import NO_ESTIMATES
from ._unsupported import NO_CIRCUITS, unsupported

Circuit = unsupported(NO_CIRCUITS)
EstimateDetails = EstimatesOverview = EstimatesPanel = SpaceChart = unsupported(NO_ESTIMATES)


class Histogram:
    """Of the values that `run` gives. The options of the QDK's widget are accepted, and change nothing."""

    def __init__(self, results: Iterable[Any] = (), *, bar_values: dict[str, float] | None = None, **_: object) -> None:
        self.buckets: dict[str, float] = dict(bar_values or _counted(results))
        self._displays: list[Any] = []

    def run(self, entry_expr: Any, shots: int, *args: object, **options: Any) -> None:
        """Runs an entry, and shows its values wherever this histogram is displayed."""
        self.buckets = dict(_counted(run(entry_expr, shots, *args, **options)))
        for display in self._displays:
            display.update(self._bundle(), raw=True)

    def __repr__(self) -> str:
        return "\n".join(f"{value}  {weight}" for value, weight in sorted(self.buckets.items()))

    def _bundle(self) -> dict[str, str]:
        return {"text/html": histogram(sorted(self.buckets.items())), "text/plain": repr(self)}

    def _ipython_display_(self) -> None:
        if notebook():
            self._displays.append(sys.modules["IPython.display"].display(self._bundle(), raw=True, display_id=True))
        else:
            print(self)


def _counted(results: Iterable[Any]) -> Counter[str]:
    return Counter(str(it["result"] if isinstance(it, dict) else it) for it in results)
