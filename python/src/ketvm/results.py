"""What the calls give: dicts whose keys are attributes too. docs/api.md says what each field means."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

from ._names import snake_case
from ._wire import Dump
from .state import State

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

# The keys inside these are the user's, or Q#'s.
_DATA = frozenset(["args", "counts", "probabilities", "value", "type", "returns"])


class Record(dict[str, Any]):
    """As an attribute, a field that a result may lack is None."""

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        if any(name in getattr(kind, "__annotations__", ()) for kind in type(self).mro()):
            return None
        raise AttributeError(f"There is no field '{name}'. The fields are {', '.join(self)}.")

    def __missing__(self, key: object) -> Any:
        """The names of the JSON formats, such as "numQubits", work as well."""
        if isinstance(key, str) and snake_case(key) in self:
            return self[snake_case(key)]
        raise KeyError(key)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Info(Record):
    version: str
    node: str
    backend: str
    instruction_set: str | None
    threads: int
    max_memory: int
    addon_problem: Record | None


class Output(Record):
    """One of the three."""

    message: str | None
    state: State | None
    matrix: NDArray[numpy.complex128] | None


class RunResult(Record):
    """With `exact` it has `probabilities` and `unexplored`, and otherwise `counts`, `shots`, `seed` and `value`."""

    counts: dict[str, int]
    probabilities: dict[str, float]
    unexplored: float | None
    value: Any
    shots: int
    seed: int
    mean: float | None
    standard_error: float | None
    failures: list[Record]
    output: list[Output]
    dumps: list[State]
    dialect: str
    backend: str

    def _repr_html_(self) -> str:
        from ._pictures import histogram

        failures = [(f"error: {it.message}", it.get("count") or it.probability) for it in self.failures]
        return histogram([*(self.counts or self.probabilities or {}).items(), *failures])


class Shot(Record):
    shot: int
    value: Any
    error: str | None
    output: list[Output] | None


class Energy(Record):
    value: float
    terms: NDArray[numpy.float64]
    gradient: NDArray[numpy.float64] | float | None
    standard_error: float | None
    shots: int | None
    seed: int | None
    unexplored: float | None


class Counts(Record):
    num_qubits: int
    t_count: int
    rotation_count: int
    rotation_depth: int
    ccz_count: int
    ccix_count: int
    measurement_count: int
    gates: int
    depth: int
    counts: dict[str, int]


class Trace(Record):
    counts: dict[str, int]
    gates: int
    measurements: int
    t_count: int
    depth: int
    width: int
    seed: int
    qasm: str | None


class Report(Record):
    seed: int
    tests: list[Record]


class Row(Record):
    """A point of a sweep. Each argument is in `args`, and is also a field of its own."""

    point: int
    args: dict[str, Any]
    seed: int | None
    counts: dict[str, int]
    probabilities: dict[str, float]
    failures: list[Record]
    mean: float | None
    standard_error: float | None


class Evaluation(Record):
    value: Any
    text: str
    output: list[Output]
    warnings: list[Record]


_Kind = TypeVar("_Kind", bound=Record)


def record(kind: type[_Kind], fields: dict[str, Any]) -> _Kind:
    return kind({snake_case(key): it if key in _DATA else converted(it) for key, it in fields.items()})


def converted(value: Any) -> Any:
    """A part of a reply, in Python's habits."""
    match value:
        case {"dump": Dump() as dump}:
            return Output(state=State(dump))
        case {"matrix": list() as rows}:
            import numpy

            return Output(matrix=numpy.array(rows, float).view(complex)[..., 0])
        case dict():
            return record(Output if value.keys() == {"message"} else Record, value)
        case list():
            return [converted(item) for item in value]
        case Dump():
            return State(value)
        case memoryview():
            import numpy

            return numpy.asarray(value)
    return value
