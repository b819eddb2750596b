"""Sessions: Q# that is evaluated piece by piece."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from ._connection import Child, Handle, Listener, Remote, connection
from ._options import api_options, stoppable
from ._values import Reader, Readers, Type, with_ranges
from .errors import CompileError, ProcessError, UsageError
from .program import Path, Program, listed
from .results import Evaluation, Record, converted, record
from .state import State

_IMPORTS = re.compile(r"\b(import|open)\b")
_BINDS = re.compile(r"\b(let|mutable|use|borrow)\b")


class Session(Remote):
    """Declarations, variables and live qubits last from one call to the next, and outlive a call that fails.

    In a new process, after a fork or a death, the declarations are made again. Variables and qubits are gone.
    """

    def __init__(self, path: Path | Sequence[Path] | None = None, **options: Any) -> None:
        self._options = api_options(options | {"path": path, "sources": listed(options.get("sources"))})
        self._handle: Handle = connection.call(None, "createSession", self._options)
        self.dialect: str = self._handle.members["dialect"]
        self.warnings: list[Record] = converted(self._handle.members["warnings"])
        self._from_project = self._adopt(connection.call(self._handle, "callables"))
        self._declarations: list[tuple[str, str, dict[str, Any], list[SessionCallable]]] = []
        self._newest = {it.name: it for it in self._from_project}
        self._fragments = 0
        self._has_variables = False

    @property
    def program(self) -> Program:
        """For runs on a fresh state, which see the session's declarations and variables."""
        return SessionProgram(self, lambda child: child.call(self, "program"))

    def eval(self, text: str, **options: Any) -> Evaluation:
        """Compiles and runs declarations, statements and a last expression."""
        return self._evaluation(self._evaluate("eval", text, options))

    def import_openqasm(self, text: str, *, kind: str | None = None, **options: Any) -> Evaluation:
        """Declares an OpenQASM program. `kind` is the API's `as`: "operation", "file" or "fragments"."""
        return self._evaluation(self._evaluate("importOpenQasm", text, options | {"as": kind}))

    def call(self, callee: str | SessionCallable, *args: object, **options: Any) -> Evaluation:
        """Calls a callable on the live state, with a value for each parameter."""
        callee = self.callable(callee) if isinstance(callee, str) else callee
        return self._evaluation(connection.call(self, "call", callee, callee._arguments(args), stoppable(options)))

    def callable(self, name: str) -> SessionCallable:
        """Finds a callable by its name, with as much of the namespace as tells it from others."""
        return self._newest.get(name) or self._newest[connection.call(self, "callable", name).members["name"]]

    def callables(self) -> list[SessionCallable]:
        return list(self._newest.values())

    def variables(self) -> list[Record]:
        return list(converted(connection.call(self, "variables")))

    def dump(self) -> State:
        """The state of the live qubits."""
        return State(connection.call(self, "dump", stoppable({})))

    def reseed(self, seed: int | None = None) -> None:
        connection.call(self, "reseed", *[] if seed is None else [seed])

    def close(self) -> None:
        """Frees the live state. So does dropping the session."""
        connection.in_turn(lambda child: child is self._handle.child and child.call(self._handle, "close"))

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _evaluate(
        self,
        member: str,
        text: str,
        options: dict[str, Any],
        on_declared: Callable[[list[SessionCallable], list[Type]], None] | None = None,
    ) -> dict[str, Any]:
        if not isinstance(text, str):
            raise UsageError(f"The code must be text, but it is {text!r}.")
        self._fragments += 1
        options = options | {"path": options.get("path") or f"<input {self._fragments}>"}
        lasting = api_options({name: options.get(name) for name in ("path", "name", "as", "read_includes")})

        def note(compiled: dict[str, Any]) -> None:
            callables = self._adopt(compiled["callables"])
            self._newest.update({it.name: it for it in callables})
            if callables or compiled["types"] or _IMPORTS.search(text):
                self._declarations.append((member, text, lasting, callables))
            if on_declared:
                on_declared(callables, compiled["types"])

        given = stoppable(options | {"on_compiled": Listener(note)})
        try:
            result: dict[str, Any] = connection.call(self, member, text, given)
        except CompileError:
            raise
        except BaseException:
            # The child may be busy or dead, and so is not asked.
            self._has_variables |= bool(_BINDS.search(text))
            raise
        if not self._has_variables and (member != "eval" or _BINDS.search(text)):
            self._has_variables = bool(self.variables())
        return result

    def _entry(self, callee: SessionCallable, args: Sequence[object]) -> tuple[Program, dict[str, Any]]:
        """A call as a program for a fresh state, with the `args` that it needs."""
        entry = connection.call(self, "entry", callee, args)
        return SessionProgram(self, lambda _: entry["program"]), entry["args"]

    def _evaluation(self, result: dict[str, Any]) -> Evaluation:
        evaluation = record(Evaluation, {key: it for key, it in result.items() if key not in ("callables", "types")})
        evaluation["value"] = SessionReaders(self).of(result["type"])(result["value"])
        return evaluation

    def _adopt(self, handles: list[Handle]) -> list[SessionCallable]:
        return [SessionCallable(self, handle) for handle in handles]

    def _handle_in(self, child: Child) -> Handle:
        if self._handle.child is not child:
            self._handle = self._restore(child)
        return self._handle

    def _restore(self, child: Child) -> Handle:
        # With the seed, every worker of a pool would draw the same shots.
        options = {name: it for name, it in self._options.items() if name != "seed"}
        handle: Handle = child.call(None, "createSession", options)
        by_name = {it.members["name"]: it for it in child.call(handle, "callables")}
        for callable in self._from_project:
            callable._handle = by_name.get(callable.name, callable._handle)
        for member, text, lasting, callables in self._declarations:
            try:
                declared = child.call(handle, member, text, lasting | {"declareOnly": True})["callables"]
            except CompileError as error:
                raise ProcessError(
                    f"The session was lost with its process, and cannot be made again:\n{error}"
                ) from None
            for callable, new in zip(callables, declared, strict=True):
                callable._handle = new
        if self._has_variables:
            self._has_variables = False
            lost = "The session has moved to a new process. It has its declarations, but not its variables or qubits."
            warnings.warn(lost, RuntimeWarning, stacklevel=1)
        return handle


class SessionCallable(Remote):
    """A Q# callable of a session. It keeps its meaning when its name is declared again."""

    def __init__(self, session: Session, handle: Handle) -> None:
        self.session, self._handle = session, handle
        self.name: str = handle.members["name"]
        self.type: Type = handle.members["type"]
        self.parameters: list[Record] = converted(handle.members["parameters"])
        self.is_test: bool = handle.members["isTest"]
        self.is_generic = bool(handle.members["typeParameters"])

    def __call__(self, *args: object) -> Any:
        """Its value on the session's live state."""
        return self.session.call(self, *args).value

    def __repr__(self) -> str:
        return f"<Q# {self.type['callable']} {self.name}>"

    def _arguments(self, args: Sequence[object]) -> list[object]:
        known = [with_ranges(it, parameter.type) for it, parameter in zip(args, self.parameters, strict=False)]
        return [*known, *args[len(known) :]]

    def _handle_in(self, child: Child) -> Handle:
        self.session._handle_in(child)
        return self._handle


class SessionProgram(Program):
    def __init__(self, session: Session, fetch: Callable[[Child], Handle]) -> None:
        super().__init__({"dialect": session.dialect, "warnings": []})
        self._fetch = fetch
        self._handle: Handle | None = None

    def _handle_in(self, child: Child) -> Handle:
        if self._handle is None or self._handle.child is not child:
            self._handle = self._fetch(child)
        return self._handle


class SessionReaders(Readers):
    def __init__(self, session: Session) -> None:
        self.session = session

    def other(self, type: Type) -> Reader:
        if type["kind"] != "callable":
            return super().other(type)
        # A run on a fresh state gives only a callable's name.
        return lambda value: SessionCallable(self.session, value) if isinstance(value, Handle) else value
