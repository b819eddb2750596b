"""The QDK's calls for OpenQASM."""

from __future__ import annotations

import os
from collections.abc import Callable as Function
from collections.abc import Sequence
from typing import Any

from .. import program
from .._values import Reader, Type
from ._events import ShotResult
from ._modern import context_for
from ._namespace import Callable
from ._noise import NoiseConfig
from ._shots import check_shots, run_seed, run_shots, simulation_options
from ._types import NO_ESTIMATES, NotProvidedError, OutputSemantics, ProgramType, QasmError, Result, raising
from ._unsupported import NO_CIRCUITS, NO_QIR, unsupported
from ._values import ModernReaders

__all__ = ["OutputSemantics", "ProgramType", "QasmError", "circuit", "compile", "estimate", "import_openqasm", "run"]

compile = unsupported(NO_QIR)
circuit = unsupported(NO_CIRCUITS)
estimate = unsupported(NO_ESTIMATES)


def import_openqasm(source: str, **options: Any) -> Any:
    """Makes a program callable from Q#, and from `code`. It takes the options of `Context.import_openqasm`."""
    return context_for().import_openqasm(source, **options)


def run(
    source: str | Callable,
    shots: int = 1024,
    *args: object,
    on_result: Function[[ShotResult], object] | None = None,
    save_events: bool = False,
    noise: Sequence[float] | NoiseConfig | None = None,
    qubit_loss: float | None = None,
    as_bitstring: bool = False,
    seed: int | None = None,
    type: str | None = None,
    num_qubits: int | None = None,
    name: str | None = None,
    search_path: program.Path | None = None,
    output_semantics: OutputSemantics | None = None,
    **_: object,
) -> Any:
    """The value of each shot of a program's text, or of one that has been imported."""
    check_shots(shots)
    if isinstance(source, str):
        options = simulation_options(noise, qubit_loss, type) | {"shots": shots, "seed": run_seed(seed)}
        path = os.path.join(search_path or "", f"{name or 'program'}.qasm")
        with raising(QasmError):
            compiled = program.compile(sources={path: source}, read_includes=True)
            signature = compiled.signature()
            if signature.parameters:
                names = ", ".join(parameter.name for parameter in signature.parameters)
                raise QasmError(f"The circuit has unbound input parameters: {names}. Import it, and run the callable.")
            results = run_shots(compiled, options, _reader(signature.returns, output_semantics), on_result, save_events)
    else:
        given: dict[str, Any] = {"noise": noise, "qubit_loss": qubit_loss, "seed": seed, "type": type}
        results = context_for(source).run(source, shots, *args, on_result=on_result, save_events=save_events, **given)
    return _as_bits(results) if as_bitstring else results


def check_semantics(semantics: object) -> None:
    if semantics not in (None, OutputSemantics.OpenQasm):
        raise NotProvidedError(f"ketvm imports OpenQASM with its own outputs, and not with those of {semantics}.")


def _reader(type: Type, semantics: OutputSemantics | None) -> Reader:
    read = ModernReaders(None).of(type)
    if semantics is OutputSemantics.ResourceEstimation:
        return lambda _: None
    if semantics is not OutputSemantics.Qiskit:
        return read
    types = type.get("items", [type])
    registers = [index for index, it in enumerate(types) if it.get("item") == {"kind": "Result"}]

    def as_qiskit(value: Any) -> Any:
        """The bit registers alone, the last bit of the last one first."""
        items = read(value) if "items" in type else [read(value)]
        values = tuple(items[index][::-1] for index in reversed(registers))
        return values[0] if len(values) == 1 else values or None

    return as_qiskit


def _as_bits(value: Any) -> Any:
    match value:
        case Result():
            return int(value is Result.One)
        case tuple():
            return tuple(map(_as_bits, value))
        case list() if all(isinstance(item, Result) for item in value):
            return "".join(str(_as_bits(item)) for item in value)
        case list():
            return list(map(_as_bits, value))
    return value
