"""The calls of Microsoft's Python packages: the modern `qsharp` and `qdk`, and the classic `qsharp` of IQ#.

Their names do not clash, but for `compile`, so one module has them all. `python -m ketvm` binds both names to it.
"""

from __future__ import annotations

import sys
from typing import Any

from .._binding import install_finder
from . import _magic, code, openqasm, simulation
from ._classic import (
    compile,
    component_versions,
    get_available_operations,
    get_available_operations_by_namespace,
    get_workspace_operations,
    packages,
    projects,
    reload,
)
from ._classic_callables import IQSharpError, QSharpCallable
from ._classic_imports import install_namespace_finder
from ._classic_output import capture_diagnostics, client, config
from ._context import Context
from ._events import ShotResult, StateDump
from ._modern import dump_machine, dump_operation, eval, init, logical_counts, run, set_classical_seed, set_quantum_seed
from ._noise import BitFlipNoise, DepolarizingNoise, NoiseConfig, PauliNoise, PhaseFlipNoise
from ._types import (
    NO_ESTIMATES,
    CircuitGenerationMethod,
    OutputSemantics,
    Pauli,
    ProgramType,
    QSharpError,
    Result,
    TargetProfile,
)
from ._unsupported import NO_CIRCUITS, NO_CLASSIC_NOISE, unsupported, unsupported_module

__all__ = [
    "BitFlipNoise",
    "CircuitGenerationMethod",
    "Context",
    "DepolarizingNoise",
    "IQSharpError",
    "NoiseConfig",
    "OutputSemantics",
    "Pauli",
    "PauliNoise",
    "PhaseFlipNoise",
    "ProgramType",
    "QSharpCallable",
    "QSharpError",
    "Result",
    "ShotResult",
    "StateDump",
    "TargetProfile",
    "capture_diagnostics",
    "circuit",
    "client",
    "code",
    "compile",
    "component_versions",
    "config",
    "dump_circuit",
    "dump_machine",
    "dump_operation",
    "estimate",
    "eval",
    "get_available_operations",
    "get_available_operations_by_namespace",
    "get_workspace_operations",
    "init",
    "logical_counts",
    "openqasm",
    "packages",
    "projects",
    "reload",
    "run",
    "set_classical_seed",
    "set_quantum_seed",
    "simulation",
]

circuit = dump_circuit = unsupported(NO_CIRCUITS)
estimate = estimate_custom = unsupported(NO_ESTIMATES)
get_noise_model = set_noise_model = set_noise_model_by_name = unsupported(NO_CLASSIC_NOISE)


def __getattr__(name: str) -> Any:
    if name in ("qsharp", "utils"):
        return sys.modules[__name__]
    if name == "__version__":
        return component_versions()["ketvm"]
    if (module := unsupported_module(name)) is None:
        raise AttributeError(f"ketvm's qsharp module has no attribute '{name}'")
    return module


install_finder()
install_namespace_finder()
if "IPython" in sys.modules and (_shell := sys.modules["IPython"].get_ipython()):
    _magic.register(_shell)
