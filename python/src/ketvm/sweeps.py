"""The rows of sweeps, and the functions on sweep files and queues."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ._connection import Handle, connection
from ._options import api_options, showing_progress, stoppable, with_notices
from ._values import Type, readers
from .results import Row, record


def merge(paths: str | os.PathLike[str] | Sequence[str | os.PathLike[str]], **options: Any) -> Iterator[Row]:
    """The rows of a sweep file, or of the shards of one sweep together."""
    files = [paths] if isinstance(paths, str | os.PathLike) else paths
    return rows(lambda given: connection.call(None, "merge", files, api_options(given)), options | {"progress": 0}, {})


def work(queue: str, **options: Any) -> int:
    """Computes points from the queue at a redis:// URL, and gives how many."""
    return int(connection.call(None, "work", stoppable(with_notices(options | {"queue": queue}))))


def rows(
    start: Callable[[dict[str, Any]], Handle], options: dict[str, Any], types: Mapping[str, Type]
) -> Iterator[Row]:
    read = {name: readers.of(type) for name, type in types.items()}
    with showing_progress(options, "points") as bar:
        for fields in connection.items(start(options)):
            row = record(Row, fields)
            row["args"] = {name: read[name](it) if name in read else it for name, it in row.args.items()}
            taken = row.keys() | Row.__annotations__.keys()
            columns = {f"args.{name}" if name in taken else name: it for name, it in row.args.items()}
            bar.make_room()
            yield Row({"point": row.point} | columns | row)
