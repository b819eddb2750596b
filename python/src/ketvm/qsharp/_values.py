"""Values between Python and Q#, by the rules of the modern package. It is stricter than ketvm's own calls."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from .._connection import Handle
from .._values import Reader, Readers, Type, field_type, names_every_item
from ..session import SessionCallable
from ._types import Pauli, QSharpError, Result

if TYPE_CHECKING:
    from ._context import Context

_RESULTS = {0: Result.Zero, 1: Result.One, "Loss": Result.Loss}


def _is_complex(type: Type) -> bool:
    return type["name"] == "Complex" and [field["name"] for field in type["fields"]] == ["Real", "Imag"]


def new_struct_class(name: str, fields: tuple[str, ...]) -> type:
    from dataclasses import make_dataclass
    from keyword import iskeyword

    def reduce(self: object) -> object:
        return _struct, (name, fields, list(vars(self).values()))

    return make_dataclass(name, [it + "_" * iskeyword(it) for it in fields], namespace={"__reduce__": reduce})


_struct_class = cache(new_struct_class)


def _struct(name: str, fields: tuple[str, ...], values: Iterable[object]) -> object:
    return _struct_class(name, fields)(*values)


class ModernReaders(Readers):
    unit = None

    def __init__(self, context: Context | None) -> None:
        self._context = context

    def other(self, type: Type) -> Reader:
        match type["kind"]:
            case "Result":
                return _RESULTS.__getitem__
            case "Pauli":
                return Pauli.__getitem__
            case "Qubit":
                return "<Qubit> Qubit{}".format
            case "Range":
                return "<Range> {}".format
            case "callable":
                return self._callable
        return super().other(type)

    def user_type(self, type: Type) -> Reader:
        name, read = type["name"], super().user_type(type)
        if not names_every_item(type):
            return lambda _: _refuse(TypeError(f"structs with anonymous fields are not supported: {name}"))
        if _is_complex(type):
            return lambda value: complex(*read(value).values())
        fields = tuple(field["name"] for field in type["fields"])
        return lambda value: _struct(name, fields, read(value).values())

    def _callable(self, value: object) -> object:
        from ._namespace import Callable

        if self._context is None or not isinstance(value, Handle):
            raise QSharpError("A callable cannot outlive the run that made it. Use 'eval' to get one.")
        return Callable(self._context, SessionCallable(self._context._session, value))


def _refuse(error: Exception) -> None:
    raise error


def check_passable(type: Type, direction: str) -> None:
    match type["kind"]:
        case "Qubit" | "Range":
            raise QSharpError(f"unsupported {direction} type: `{type['kind']}`")
        case "udt" if not names_every_item(type):
            raise QSharpError(f'unsupported {direction} type: `UDT<"{type["name"]}": with an unnamed item>`')
    for part in [type[key] for key in ("item", "base") if key in type] + type.get("items", []):
        check_passable(part, direction)


def arguments_for(callee: SessionCallable, args: Sequence[object], context: Context) -> list[object]:
    """One for each parameter. Several may be given as one tuple, and the items of a single tuple one by one."""
    types = [parameter.type for parameter in callee.parameters]
    for type in types:
        check_passable(type, "input")
    check_passable(callee.type["output"], "output")
    if not types and args:
        raise QSharpError(f"{callee.name} expected no arguments.")
    if types and not args:
        raise QSharpError(f"{callee.name} expected arguments: {', '.join(it.name for it in callee.parameters)}.")
    given = args[0] if len(args) == 1 else tuple(args)
    lower = _Lowering(context).lower
    return [lower(given, types[0])] if len(types) == 1 else lower(given, {"kind": "tuple", "items": types})


class _Lowering:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._open: set[int] = set()

    def lower(self, value: Any, type: Type) -> Any:
        if id(value) in self._open:
            raise QSharpError("Cannot send circular objects from Python to Q#.")
        if getattr(value, "_qdk_context", self._context) is not self._context:
            raise QSharpError(f"This {'callable' if callable(value) else 'struct'} belongs to a different Context.")
        numpy = sys.modules.get("numpy")
        match type["kind"], value.item() if numpy and isinstance(value, numpy.generic) else value:
            case "Int" | "BigInt" as kind, int() as number:
                if kind == "Int" and not -(2**63) <= number < 2**63:
                    raise OverflowError("The number is too large for an Int, which has 64 bits.")
                return operator.index(number)
            case "Double", numbers.Real() as number:
                return float(number)
            case ("Bool", bool()) | ("String", str()) | ("Result", Result()) | ("Pauli", Pauli()):
                return value
            case "callable", _ if hasattr(value, "_callee"):
                return value._callee
            case "udt", numbers.Complex() as number if _is_complex(type):
                return complex(number)
            case "tuple", None if not type["items"]:
                return []
            case "array" | "tuple" | "udt", _ if not isinstance(value, str | numbers.Number):
                self._open.add(id(value))
                lowered = self._struct(value, type) if type["kind"] == "udt" else self._items(value, type)
                self._open.remove(id(value))
                return lowered
        raise TypeError(f"Q# expects a value of the kind {type['kind']} here, but it is given {value!r:.60}.")

    def _items(self, value: Any, type: Type) -> list[object]:
        items = list(value)
        types = [type["item"]] * len(items) if type["kind"] == "array" else type["items"]
        if len(types) != len(items):
            raise TypeError(f"Q# expects {len(types)} values here, but it is given {len(items)}.")
        return list(map(self.lower, items, types))

    def _struct(self, value: Any, type: Type) -> dict[str, object]:
        fields = {}
        for field in type["fields"]:
            name = field["name"]
            found = (
                value.get(name)
                if isinstance(value, Mapping)
                else getattr(value, name, getattr(value, f"{name}_", None))
            )
            if found is None and field_type(type, field).get("items") != []:
                raise TypeError(f"The value for a {type['name']} has no field '{name}'.")
            fields[name] = self.lower(found, field_type(type, field))
        return fields
