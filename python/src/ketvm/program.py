"""Compiled programs. Every option of the TypeScript API is a keyword argument here, in snake case."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from ._connection import Child, Handle, Remote, connection
from ._failures import failed
from ._options import api_options, showing_progress, stoppable, with_notices
from ._values import Type, readers, with_ranges
from ._wire import Opaque
from .errors import StoppedError, UsageError
from .results import Counts, Energy, Record, Report, Row, RunResult, Shot, Trace, converted, record
from .sweeps import rows

if TYPE_CHECKING:
    from numpy.typing import NDArray

Path = str | os.PathLike[str]
_Kind = TypeVar("_Kind", bound=Record)
_REMEMBERED_ENTRIES = 64


def compile(
    path: Path | Sequence[Path] | None = None,
    *,
    sources: str | Iterable[str] | Mapping[str, str] | None = None,
    snippet: str | None = None,
    **options: Any,
) -> Program:
    """Compiles files, folders, projects or a circuit file; or texts, by path or in a list; or a snippet of Q#."""
    if [path, sources, snippet].count(None) != 2:
        raise UsageError("Give 'compile' one of a path, 'sources' and 'snippet'.")
    inline = options | {"sources": listed(sources), "snippet": snippet}
    args = [api_options(inline)] if path is None else [path, api_options(options)]

    def work(child: Child) -> Program:
        handle = child.call(None, "compile", *args)
        return CompiledProgram(handle, child.call(handle, "project"))

    program: Program = connection.in_turn(work)
    return program


def listed(sources: object) -> object:
    return [sources] if isinstance(sources, str) else sources


class Program(Remote):
    """It runs again and again at no compile cost. Ctrl-C raises a KeyboardInterrupt, and the program stays usable."""

    dialect: str
    warnings: list[Record]

    def __init__(self, members: Mapping[str, Any]) -> None:
        self.dialect, self.warnings = members["dialect"], converted(members["warnings"])

    def signature(self, entry: str | None = None) -> Record:
        """The types of an entry's `parameters`, and the one that it `returns`."""
        return record(Record, connection.call(self, "signature", api_options({"entry": entry})))

    def run(self, entry: str | None = None, **options: Any) -> RunResult:
        """Counts the values of some shots or, with `exact=True`, gives their probabilities.

        Shots that fail are counted in `failures`. If none gives a value, the first failure is raised.
        """
        options = self._with_entry(entry, options)
        read = readers.of(self.signature(entry).returns)
        try:
            with showing_progress(options, "shots"):
                if options.get("exact"):
                    options.pop("on_progress", None)
                result = self._call(RunResult, "run", options)
        except StoppedError as error:
            error.partial = _with_value(RunResult(error.partial), read)
            raise
        if result.failures and not (result.counts or result.probabilities):
            raise failed(result.failures[0], result)
        return _with_value(result, read)

    def shots(self, entry: str | None = None, **options: Any) -> Iterator[Shot]:
        """Every shot in order, with its `value` or its `error`, in bounded memory."""
        options = self._with_entry(entry, options)
        read = readers.of(self.signature(entry).returns)
        for batch in self._batches(options):
            outcomes = [record(Record, outcome) for outcome in batch["outcomes"]]
            for number, index in enumerate(batch["indices"], batch["firstShot"]):
                if index >= 0:
                    yield _with_value(Shot(shot=number, **outcomes[index]), read)

    def sample(self, entry: str | None = None, *, bit_packed: bool = False, **options: Any) -> NDArray[Any]:
        """A row of bools for each shot: its measurements or, with `detectors=True`, its detectors and observables.

        With `bit_packed=True` a row is bytes, as in Stim's `b8` format. `on_rows` hears the rows in batches instead.
        """
        from ._samples import SampleTable

        table = SampleTable(int(options.get("shots") or 1), bit_packed, options.get("on_rows"))
        options = self._with_entry(entry, options | {"on_rows": table.add})
        try:
            with showing_progress(options, "shots"):
                return table.rows(self._call(Record, "sample", options))
        except StoppedError as error:
            error.partial = table.rows(error.partial)
            raise

    def observe(self, entry: str | None = None, **options: Any) -> Energy:
        """The mean of a `hamiltonian` in the state that an entry prepares on some `qubits`, and its `gradient`."""
        import numpy

        energy = self._call(Energy, "observe", with_notices(options | {"entry": entry}))
        for name in energy.keys() & {"value", "terms", "gradient"}:
            energy[name] = numpy.array(energy[name], float) if numpy.ndim(energy[name]) else float(energy[name])
        return energy

    def count(self, entry: str | None = None, **options: Any) -> Counts:
        """Logical counts, with no quantum state."""
        counts = _unless_failed(self._call(Counts, "count", self._with_entry(entry, options)))
        # A count past 2^53 comes as text.
        for figures in (counts, counts.counts):
            figures.update({name: int(it) for name, it in figures.items() if isinstance(it, str) and it.isdecimal()})
        return counts

    def trace(self, entry: str | None = None, **options: Any) -> Trace:
        """One shot's gate counts, depth and width, and with `qasm=True` its circuit."""
        return _unless_failed(self._call(Trace, "trace", self._with_entry(entry, options)))

    def test(self, **options: Any) -> Report:
        """Runs the program's tests. One that fails is a result, with the status "failed"."""
        return self._call(Report, "test", options)

    def sweep(self, entry: str | None = None, **options: Any) -> Iterator[Row]:
        """Runs an entry over a `grid` or some `points` as the rows are asked for. `pandas.DataFrame` takes them."""
        types = self._parameter_types(entry)
        options = self._with_entry(entry, options)
        return rows(lambda given: connection.call(self, "sweep", stoppable(given)), options, types)

    def disassemble(self, entry: str | None = None) -> str:
        """The bytecode of all that an entry reaches."""
        return str(connection.call(self, "disassemble", api_options({"entry": entry})))

    def __repr__(self) -> str:
        return f"<ketvm.Program, {self.dialect}>"

    def _call(self, kind: type[_Kind], member: str, options: Mapping[str, Any]) -> _Kind:
        return record(kind, connection.call(self, member, stoppable(options)))

    def _batches(self, options: dict[str, Any]) -> Iterator[dict[str, Any]]:
        with showing_progress(options, "shots") as bar:
            for batch in connection.items(connection.call(self, "batches", stoppable(options))):
                bar.make_room()
                yield batch

    def _parameter_types(self, entry: str | None) -> dict[str, Type]:
        return {parameter.name: parameter.type for parameter in self.signature(entry).parameters}

    def _with_entry(self, entry: str | None, options: dict[str, Any]) -> dict[str, Any]:
        options = with_notices(options | {"entry": entry})
        if isinstance(args := options.get("args"), Mapping):
            types = self._parameter_types(entry)
            options["args"] = {name: with_ranges(it, types[name]) if name in types else it for name, it in args.items()}
        return options


class CompiledProgram(Program):
    """It keeps its texts, and compiles them again in a new process: after a death, a fork or unpickling."""

    def __init__(self, handle: Handle, project: Opaque) -> None:
        super().__init__(handle.members)
        self._handle: Handle | None = handle
        self._project = project
        self._signatures: dict[str, Record] = {}

    def signature(self, entry: str | None = None) -> Record:
        signature = self._signatures.get(repr(entry)) or super().signature(entry)
        if len(self._signatures) == _REMEMBERED_ENTRIES:
            self._signatures = {}
        self._signatures[repr(entry)] = signature
        return signature

    def _handle_in(self, child: Child) -> Handle:
        handle = self._handle
        if handle is None or handle.child is not child:
            handle = self._handle = child.call(None, "compile", {"project": self._project})
        return handle

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_handle": None}


def _with_value(result: _Kind, read: Any) -> _Kind:
    if "value" in result:
        result["value"] = read(result["value"])
    return result


def _unless_failed(result: _Kind) -> _Kind:
    if "failure" in result:
        raise failed(result["failure"], result)
    return result
