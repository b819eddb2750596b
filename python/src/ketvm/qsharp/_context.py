"""The modern package's interpreter, as a session."""

from __future__ import annotations

import os
from collections.abc import Callable as Function
from collections.abc import Mapping, Sequence
from typing import Any

from .._binding import forget_namespaces
from .._connection import Listener, connection
from .._options import stoppable
from .._values import Type, names_every_item
from ..program import Path, Program
from ..session import Session, SessionCallable
from ._events import Output, ShotResult, StateDump, shot_result, show
from ._namespace import Callable, Namespace, place
from ._noise import NoiseConfig
from ._shots import check_shots, one_shot, run_seed, run_shots, simulation_options
from ._types import Config, LogicalCounts, ProgramType, QasmError, QSharpError, TargetProfile, raising
from ._unsupported import NO_CIRCUITS, NO_QIR, unsupported
from ._values import ModernReaders, arguments_for, new_struct_class

_TARGETS = {"ionq": TargetProfile.Base, "rigetti": TargetProfile.Base, "quantinuum": TargetProfile.Adaptive_RI}
_COUNTS = ["numQubits", "tCount", "rotationCount", "rotationDepth", "cczCount", "ccixCount", "measurementCount"]
_MEMORY_COUNTS = ["numComputeQubits", "readFromMemoryCount", "writeToMemoryCount"]


class Context:
    """A Q# session of its own, with its callables in `code`."""

    def __init__(
        self,
        *,
        target_profile: TargetProfile = TargetProfile.Unrestricted,
        target_name: str | None = None,
        project_root: Path | None = None,
        language_features: Sequence[str] | None = None,
        qdk_config: Mapping[str, bool | int | float | str] | None = None,
        _code: object = None,
    ) -> None:
        self._profile = target_profile if target_name is None else _profile_of(target_name)
        self._config = Config({"targetProfile": self._profile.name.lower()})
        manifest = None if project_root is None else os.path.abspath(os.path.join(project_root, "qsharp.json"))
        if manifest and not os.path.exists(manifest):
            raise QSharpError(f"{manifest} not found. A project has this file in its root folder.")
        config = {name: _config_value(name, value) for name, value in (qdk_config or {}).items()}
        with raising():
            self._session = Session(manifest, language_features=language_features or None, config=config or None)
        self._program = self._session.program
        self._seeds: dict[str, int] = {}
        self._runs = 0
        self._is_disposed = False
        self.code: Any = _code or Namespace("code")
        self._declare(self._session.callables(), connection.call(self._session, "types"))

    def eval(self, source: str, *, save_events: bool = False) -> Any:
        """Declarations, variables and live qubits last from one call to the next."""
        events: list[Output] = []
        hear = Listener((lambda item: events.append(Output(item))) if save_events else show)
        with raising():
            value = self._value(self._session._evaluate("eval", source, {"on_output": hear}, self._declare))
        if not save_events:
            return value
        plain = [str(it) if it.is_message() else it.state_dump() or it for it in events]
        return {**shot_result(value, events), "events": plain}

    def run(
        self,
        entry_expr: str | Callable,
        shots: int,
        *args: object,
        on_result: Function[[ShotResult], object] | None = None,
        save_events: bool = False,
        noise: Sequence[float] | NoiseConfig | None = None,
        qubit_loss: float | None = None,
        seed: int | None = None,
        type: str | None = None,
        num_qubits: int | None = None,
    ) -> list[Any]:
        """The value of each shot of an expression, or of a callable with these arguments, each on a fresh state."""
        check_shots(shots)
        options = simulation_options(noise, qubit_loss, type) | {"shots": shots, "seed": self._seed_of_run(seed)}
        with raising():
            program, entry = self._entry(entry_expr, args)
            returns = (
                program.signature(entry_expr).returns
                if isinstance(entry_expr, str)
                else entry_expr._callee.type["output"]
            )
            return run_shots(program, options | entry, ModernReaders(None).of(returns), on_result, save_events)

    def logical_counts(self, entry_expr: str | Callable, *args: object) -> LogicalCounts:
        with raising():
            program, entry = self._entry(entry_expr, args)
            counts = program.count(**entry)
        return LogicalCounts(
            {name: counts[name] for name in _COUNTS + _MEMORY_COUNTS * ("num_compute_qubits" in counts)}
        )

    def dump_machine(self) -> StateDump:
        with raising():
            return StateDump(self._session.dump())

    def dump_operation(self, operation: str | Callable, num_qubits: int) -> list[list[complex]]:
        """The matrix of an operation on a `Qubit[]`, to six places."""
        items: list[Mapping[str, Any]] = []
        operation = self._register_operation(operation)
        with raising():
            program, entry = self._entry(self.eval("Std.Diagnostics.DumpOperation"), [num_qubits, operation])
            one_shot(program, entry, items.append)
        return [
            [complex(round(real, 6), round(imaginary, 6)) for real, imaginary in row] for row in items[-1]["matrix"]
        ]

    def import_openqasm(
        self,
        source: str,
        *,
        name: str | None = None,
        program_type: ProgramType | None = None,
        search_path: Path | None = None,
        **others: object,
    ) -> Any:
        """Declares an OpenQASM program as a Q# operation, or its parts as callables and variables."""
        from .openqasm import check_semantics

        check_semantics(others.get("output_semantics"))
        kind = ProgramType.Operation if program_type is None else program_type
        path = os.path.join(search_path or "", f"{name or 'program'}.qasm")
        options = {"name": name, "as": kind.name.lower(), "path": path, "read_includes": True}
        with raising(QasmError):
            return self._value(
                self._session._evaluate(
                    "importOpenQasm", source, options | {"on_output": Listener(show)}, self._declare
                )
            )

    def set_quantum_seed(self, seed: int | None) -> None:
        self._set_seed("quantum", seed)

    def set_classical_seed(self, seed: int | None) -> None:
        self._set_seed("classical", seed)

    def get_target_profile(self) -> TargetProfile:
        return self._profile

    compile = staticmethod(unsupported(NO_QIR))
    circuit = import_circuit = staticmethod(unsupported(NO_CIRCUITS))

    def _register_operation(self, operation: str | Callable) -> Callable:
        """The text is Q# code. A lambda in it needs the type to be stated."""
        if not isinstance(operation, str):
            return operation
        value: Callable = self.eval(f"{{ let given : (Qubit[] => Unit) = (\n{operation}\n); given }}")
        return value

    def _set_seed(self, kind: str, seed: int | None) -> None:
        """ketvm has one stream for measurements and for draws, which depends on both seeds."""
        self._seeds = {key: it for key, it in (self._seeds | {kind: seed}).items() if it is not None}
        self._runs = 0
        self._session.reseed(self._mixed_seed())

    def _mixed_seed(self) -> int | None:
        if not self._seeds:
            return None
        from hashlib import sha256

        text = repr([sorted((kind, int(seed)) for kind, seed in self._seeds.items()), self._runs])
        return run_seed(int.from_bytes(sha256(text.encode()).digest(), "little"))

    def _seed_of_run(self, seed: int | None) -> int:
        if seed is None:
            self._runs += 1
            seed = self._mixed_seed()
        return run_seed(seed)

    def _call(self, callable: Callable, args: Sequence[object]) -> Any:
        callee, values = self._checked(callable, args)
        with raising():
            options = stoppable({"on_output": Listener(show)})
            return self._value(connection.call(self._session, "call", callee, values, options))

    def _entry(self, entry: str | Callable, args: Sequence[object]) -> tuple[Program, dict[str, Any]]:
        if isinstance(entry, str):
            return self._program, {"entry": entry}
        program, values = self._session._entry(*self._checked(entry, args))
        return program, {"args": values}

    def _checked(self, callable: Callable, args: Sequence[object]) -> tuple[SessionCallable, list[object]]:
        if not isinstance(callable, Callable):
            raise TypeError(f"The entry must be a Q# expression or a Q# callable, but it is {callable!r}.")
        if callable._qdk_context is not self:
            raise QSharpError("This callable belongs to a different Context.")
        if self._is_disposed:
            raise QSharpError("This callable belongs to a context that 'init' has disposed of. Declare it again.")
        return callable._callee, arguments_for(callable._callee, args, self)

    def _value(self, result: Mapping[str, Any]) -> Any:
        return ModernReaders(self).of(result["type"])(result["value"])

    def _declare(self, callables: Sequence[SessionCallable], types: Sequence[Type]) -> None:
        for callee in callables:
            place(self.code, callee.name, Callable(self, callee))
        for type in filter(names_every_item, types):
            struct = new_struct_class(type["name"], tuple(field["name"] for field in type["fields"]))
            struct._qdk_context = self  # type: ignore[attr-defined]
            place(self.code, f"{type['namespace']}.{type['name']}".lstrip("."), struct)
        if callables or types:
            forget_namespaces()


def _profile_of(target_name: str) -> TargetProfile:
    if (profile := _TARGETS.get(target_name.partition(".")[0].lower())) is None:
        raise QSharpError(f'The target "{target_name}" is not recognized. Give a target_profile.')
    return profile


def _config_value(name: object, value: object) -> object:
    if not isinstance(name, str):
        raise TypeError(f"A config name must be text, but '{type(name).__name__}' object is not an instance of 'str'.")
    if not isinstance(value, int | float | str):
        raise TypeError(f"A config value must be bool, int, float, or str, but {name} is {value!r}.")
    return value
