"""Messages as frames, the other half of host/server/codec.ts and frames.ts."""

from __future__ import annotations

import json
import math
import numbers
import os
import sys
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from .errors import UsageError

if TYPE_CHECKING:
    from io import FileIO

_SAFE_INTEGER = 2**53 - 1
_FLOAT_NAMES = {"inf": "Infinity", "-inf": "-Infinity", "nan": "NaN"}
_PLAIN = (str, bool, type(None))
_SHORT_JSON = json.JSONEncoder(separators=(",", ":"), check_circular=False)


class Opaque(NamedTuple):
    """Bytes that only the child reads."""

    content: bytes


class Dump(NamedTuple):
    """A state: `qubits` digits for each label, and two doubles for each amplitude."""

    qubits: int
    labels: bytearray
    amplitudes: bytearray


class Encoder:
    """Encodes one message. `identify` gives the kind and the number of an object that has one, such as a function."""

    def __init__(self, identify: Callable[[object], tuple[str, int] | None]) -> None:
        self._identify = identify
        self._parts: list[bytes | bytearray] = []
        self._attachments: list[object] = []
        self._path: list[str | int] = []

    def frame(self, message: object) -> bytes:
        try:
            text = _SHORT_JSON.encode([self._plain(message), self._attachments])
        except RecursionError:
            raise UsageError("A value holds itself, or is nested too deeply.") from None
        parts = [text.encode(), *self._parts]
        return b"".join([array("I", [len(parts), *map(len, parts)]), *parts])

    def _attach(self, kind: str, content: object) -> Any:
        self._attachments.append((self._path.copy(), kind, content))

    def _part(self, content: bytes | bytearray) -> int:
        self._parts.append(content)
        return len(self._parts)

    def _below(self, key: str | int, value: object) -> object:
        if type(value) in _PLAIN:
            return value
        self._path.append(key)
        plain = self._plain(value)
        self._path.pop()
        return plain

    def _plain(self, value: Any) -> object:
        if isinstance(value, dict):
            return self._mapping(value)
        if type(value) in (list, tuple):
            return [self._below(index, item) for index, item in enumerate(value)]
        if hasattr(type(value), "_as_argument"):
            return self._plain(value._as_argument())
        if isinstance(value, _PLAIN):
            return value
        if isinstance(value, int):
            return int(value) if abs(value) <= _SAFE_INTEGER else self._attach("integer", hex(value))
        if isinstance(value, float):
            return value if math.isfinite(value) else self._attach("float", _FLOAT_NAMES[str(float(value))])
        if isinstance(value, complex):
            return self._plain([value.real, value.imag])
        return self._rare(value)

    def _mapping(self, value: Mapping[Any, object]) -> object:
        for key in value:
            if not isinstance(key, str):
                raise UsageError(f"The keys of a dict must be text, but one is {key!r}.")
        return {key: self._below(key, item) for key, item in value.items()}

    def _rare(self, value: Any) -> object:
        if isinstance(value, Opaque):
            return self._attach("opaque", self._part(value.content))
        if isinstance(value, Dump):
            return self._attach("dump", [value.qubits, self._part(value.labels), self._part(value.amplitudes)])
        if identity := self._identify(value):
            return self._attach(*identity)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if (numpy := sys.modules.get("numpy")) and isinstance(value, numpy.ndarray | numpy.generic):
            if value.dtype.kind == "f":
                return self._doubles(value)
            return self._plain(value.tolist())
        if isinstance(value, numbers.Real):
            return self._plain(float(value))
        if isinstance(value, Mapping):
            return self._mapping(value)
        if hasattr(value, "__dataclass_fields__"):
            return self._mapping({name: getattr(value, name) for name in value.__dataclass_fields__})
        if hasattr(value, "columns") and hasattr(value, "to_dict"):
            return self._plain(value.to_dict("records"))
        if isinstance(value, Iterable):
            return self._plain(list(value))
        raise UsageError(f"ketvm cannot use a value of the type {type(value).__name__}.")

    def _doubles(self, value: Any) -> object:
        # Only arguments take typed arrays. The other options, such as `noise`, want lists, and are short.
        if value.ndim == 1 and self._path.count("args") > 1:
            return self._attach("array", ["d", self._part(value.astype("=f8").tobytes())])
        return self._plain(list(value) if value.ndim > 1 else value.astype("=f8").tolist())


def read_frame(pipe: FileIO) -> list[bytearray]:
    """Raises EOFError if the pipe closes first."""
    (count,) = memoryview(_read(pipe, 4)).cast("I")
    return [_read(pipe, length) for length in memoryview(_read(pipe, 4 * count)).cast("I")]


def _read(pipe: FileIO, length: int) -> bytearray:
    content = bytearray(length)
    view, done = memoryview(content), 0
    while done < length:
        got = pipe.readinto(view[done:])
        if not got:
            raise EOFError
        done += got
    return content


def decode(frame: Sequence[bytearray], remote: Callable[[int, dict[str, Any]], object]) -> dict[str, Any]:
    """A typed array becomes a memoryview, so that NumPy is loaded only by those who need it."""
    message, attachments = json.loads(frame[0])
    for path, kind, content in attachments:
        holder: Any = message
        for key in path[:-1]:
            holder = holder[key]
        value: object
        match kind:
            case "integer":
                value = int(content, 16)
            case "float":
                value = float(content)
            case "array":
                value = memoryview(frame[content[1]]).cast(content[0])
            case "opaque":
                value = Opaque(bytes(frame[content]))
            case "dump":
                value = Dump(content[0], frame[content[1]], frame[content[2]])
            case _:
                value = remote(*content)
        holder[path[-1]] = value
    return dict(message)
