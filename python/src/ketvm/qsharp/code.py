"""The Q# callables and structs that `init` and `eval` have declared, nested by their namespaces."""

from typing import Any

__path__: list[str] = []


def __getattr__(name: str) -> Any:
    raise AttributeError(f"No Q# callable, struct or namespace is named '{name}'.")
