"""Q# values as Python's. The child gives JSON, which needs the Q# type to tell a BigInt from a String."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

Type = dict[str, Any]
Reader = Callable[[Any], Any]


def _same(value: Any) -> Any:
    return value


def _big_integer(digits: str) -> int:
    """Python refuses to parse a long number at once."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    low = _big_integer(digits[-half:])
    return int(_big_integer(digits[:-half]) * 10**half + (-low if digits[0] == "-" else low))


def _range(text: str) -> range:
    start, *steps, end = map(int, text.split(".."))
    step = steps[0] if steps else 1
    return range(start, end + (1 if step > 0 else -1), step) if step else range(0)


def range_text(value: range) -> str:
    return f"{value.start}..{value.step}..{value.stop - (1 if value.step > 0 else -1)}"


class Readers:
    """Makes the function that converts the values of a type. Microsoft's packages override its choices."""

    unit: object = ()

    def of(self, type: Type) -> Reader:
        match type["kind"]:
            case "Int":
                return int
            case "BigInt":
                return _big_integer
            case "Double":
                return float
            case "array":
                item = self.of(type["item"])
                return list if item is _same else lambda values: list(map(item, values))
            case "tuple" if "openEnds" in type:
                return _same
            case "tuple":
                items, unit = [self.of(item) for item in type["items"]], self.unit
                return lambda values: tuple([read(it) for read, it in zip(items, values, strict=True)]) or unit
            case "udt":
                return self.user_type(type)
        return self.other(type)

    def other(self, type: Type) -> Reader:
        return _range if type["kind"] == "Range" else _same

    def user_type(self, type: Type) -> Reader:
        fields = {field["name"]: self.of(field_type(type, field)) for field in type["fields"]}
        if not names_every_item(type):
            return self.of(type["base"])
        return lambda value: {name: read(value[name]) for name, read in fields.items()}


def field_type(type: Type, field: dict[str, Any]) -> Type:
    part: Type = type["base"]
    for index in field["path"]:
        part = part["items"][index]
    return part


def names_every_item(type: Type) -> bool:
    """If not, JSON holds the type's base in place of an object."""
    paths = [field["path"] for field in type["fields"]]

    def covered(part: Type, path: list[int]) -> bool:
        items = part.get("items", [])
        return path in paths or (bool(items) and all(covered(it, [*path, i]) for i, it in enumerate(items)))

    return covered(type["base"], [])


def mentions(type: Type, *kinds: str) -> bool:
    parts = [type[key] for key in ("item", "base") if key in type] + type.get("items", [])
    return type["kind"] in kinds or any(mentions(part, *kinds) for part in parts)


def with_ranges(value: Any, type: Type) -> Any:
    """A `range` is a list of Ints to the child, except where Q# wants a Range."""
    if not mentions(type, "Range"):
        return value
    match type["kind"], value:
        case "Range", range():
            return range_text(value)
        case "array", list() | tuple():
            return [with_ranges(item, type["item"]) for item in value]
        case "tuple", list() | tuple() if len(value) == len(type["items"]):
            return [with_ranges(*pair) for pair in zip(value, type["items"], strict=True)]
        case "udt", dict():
            fields = {field["name"]: field_type(type, field) for field in type["fields"]}
            return {name: with_ranges(it, fields[name]) if name in fields else it for name, it in value.items()}
        case "udt", _:
            return with_ranges(value, type["base"])
    return value


readers = Readers()
