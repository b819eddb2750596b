"""Gathers the rows of `sample` in one array. Each batch is unpacked while the child computes the next."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy
from numpy.typing import NDArray

_CACHED_BYTES = 1 << 19


class SampleTable:
    def __init__(self, shots: int, is_packed: bool, on_rows: Callable[[NDArray[Any]], object] | None) -> None:
        self._shots, self._is_packed, self._on_rows = shots, is_packed, on_rows
        self._table: NDArray[Any] | None = None
        self._filled = 0

    def add(self, batch: Mapping[str, Any]) -> None:
        if self._on_rows:
            rows = self._empty(batch["shots"], batch)
            self._unpack(batch, rows)
            self._on_rows(rows)
            return
        if self._table is None:
            self._table = self._empty(self._shots, batch)
        self._unpack(batch, self._table[self._filled : self._filled + batch["shots"]])
        self._filled += batch["shots"]

    def rows(self, layout: Mapping[str, Any]) -> NDArray[Any]:
        """Those that have come so far."""
        return self._empty(0, layout) if self._table is None else self._table[: self._filled]

    def _empty(self, shots: int, layout: Mapping[str, Any]) -> NDArray[Any]:
        if self._is_packed:
            return numpy.empty((shots, layout["bytes_per_shot"]), numpy.uint8)
        return numpy.empty((shots, layout["bits_per_shot"]), bool)

    def _unpack(self, batch: Mapping[str, Any], rows: NDArray[Any]) -> None:
        packed = batch["bits"].reshape(len(rows), batch["bytes_per_shot"])
        if self._is_packed:
            rows[:] = packed
            return
        # `unpackbits` cannot write in place, so it makes pieces that stay in the cache until they are copied.
        width = rows.shape[1]
        step = max(1, _CACHED_BYTES // max(1, width))
        for start in range(0, len(rows), step):
            rows[start : start + step] = numpy.unpackbits(packed[start : start + step], 1, width, "little").view(bool)
