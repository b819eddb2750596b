"""The QDK's descriptions of noise."""

from __future__ import annotations

import os
from enum import Enum
from itertools import product
from typing import Any

from ._types import NotProvidedError


class PauliNoise(tuple[float, float, float]):
    """The probabilities of an X, a Y and a Z error."""

    def __new__(cls, x: float, y: float, z: float) -> PauliNoise:
        if min(x, y, z) < 0:
            raise ValueError("Pauli noise probabilities must be non-negative.")
        if x + y + z > 1:
            raise ValueError("The sum of Pauli noise probabilities must be at most 1.")
        return super().__new__(cls, (x, y, z))

    def __reduce__(self) -> Any:
        return PauliNoise, tuple(self)


class DepolarizingNoise(PauliNoise):
    def __new__(cls, p: float) -> Any:
        return super().__new__(cls, p / 3, p / 3, p / 3)


class BitFlipNoise(PauliNoise):
    def __new__(cls, p: float) -> Any:
        return super().__new__(cls, p, 0, 0)


class PhaseFlipNoise(PauliNoise):
    def __new__(cls, p: float) -> Any:
        return super().__new__(cls, 0, 0, p)


class LossPolicy(Enum):
    """What a gate does when one of its qubits is lost. ketvm runs only each gate's default."""

    SKIP = 0
    PROPAGATE = 1
    DEGRADE = 2
    RESIDUAL_S_DAGGER = 3
    APPLY_ANYWAY = 4


class NoiseTable:
    """The disjoint faults of one gate, as attributes such as `xz`: a letter of IXYZ or L (loss) for each qubit."""

    _qubits: int
    _faults: dict[str, float]
    _usual: LossPolicy
    on_loss: LossPolicy

    def __init__(self, num_qubits: int, usual: LossPolicy = LossPolicy.SKIP) -> None:
        vars(self).update(_qubits=num_qubits, _faults={}, _usual=usual, on_loss=usual)

    def __getattr__(self, name: str) -> float:
        if name.startswith("_"):
            raise AttributeError(name)
        if name == "loss":
            return float(self._faults.get("L" * self._qubits, 0) ** (1 / self._qubits))
        return self._faults.get(self._fault(name), 0.0)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "on_loss":
            self._set_policy(value)
        elif name == "loss":
            for fault in self._strings("IL"):
                self.set_pauli_noise(fault, value ** fault.count("L") * (1 - value) ** fault.count("I"))
        else:
            self.set_pauli_noise(name, value)

    def set_pauli_noise(self, faults: Any, values: Any = None) -> None:
        """Takes a fault and its probability, a list of each, or a list of pairs."""
        pairs = [(faults, values)] if isinstance(faults, str) else faults
        for fault, value in pairs if values is None or isinstance(faults, str) else zip(faults, values, strict=True):
            if not 0 <= value <= 1:
                raise ValueError(f"A probability must be from 0 to 1, but that of {fault} is {value}.")
            self._faults[self._fault(fault)] = float(value)

    def set_depolarizing(self, value: float) -> None:
        self.set_pauli_noise([(fault, value / (4**self._qubits - 1)) for fault in self._strings("IXYZ")])

    def set_bitflip(self, value: float) -> None:
        self.set_pauli_noise("X", value)

    def set_phaseflip(self, value: float) -> None:
        self.set_pauli_noise("Z", value)

    def is_noiseless(self) -> bool:
        return not self._channel()

    def _channel(self) -> dict[str, float]:
        return {fault: value for fault, value in self._faults.items() if value and fault.strip("I")}

    def _strings(self, letters: str) -> list[str]:
        return ["".join(it) for it in product(letters, repeat=self._qubits)][1:]

    def _fault(self, name: str) -> str:
        if len(name) != self._qubits or set(name.upper()) - set("IXYZL"):
            raise AttributeError(f"'{name}' must have one of I, X, Y, Z and L for each of {self._qubits} qubits.")
        return name.upper()

    def _set_policy(self, policy: LossPolicy) -> None:
        allowed = [it for it in LossPolicy if it is self._usual or it.name not in ("DEGRADE", "APPLY_ANYWAY")]
        if self._qubits == 1:
            raise AttributeError("Loss policies only apply to multi-qubit gates.")
        if policy not in allowed:
            raise AttributeError(f"This gate only supports the following policies: {', '.join(map(str, allowed))}.")
        vars(self)["on_loss"] = policy


class NoiseConfig:
    """A NoiseTable for each gate, as attributes, and for each `@NoiseIntrinsic` callable."""

    def __init__(self) -> None:
        names = ["i", "x", "y", "z", "h", "s", "s_adj", "t", "t_adj", "sx", "sx_adj", "rx", "ry", "rz", "mov"]
        self._gates = {name: NoiseTable(1) for name in [*names, "mz", "mresetz"]}
        self._gates |= {name: NoiseTable(len(name)) for name in ["cx", "cy", "cz", "ccx"]}
        self._gates |= {name: NoiseTable(2, LossPolicy.DEGRADE) for name in ["rxx", "ryy", "rzz"]}
        self._gates["swap"] = NoiseTable(2, LossPolicy.APPLY_ANYWAY)
        self.intrinsics: dict[str, NoiseTable] = {}

    def __getattr__(self, name: str) -> NoiseTable:
        if name.startswith("_") or name not in self._gates:
            raise AttributeError(f"A NoiseConfig has no gate '{name}'.")
        return self._gates[name]

    def __setattr__(self, name: str, value: Any) -> None:
        if name in ("_gates", "intrinsics"):
            vars(self)[name] = value
        elif isinstance(value, NoiseTable) and value._qubits == getattr(self, name)._qubits:
            self._gates[name] = value
        else:
            raise AttributeError(f"'{name}' must be a gate, and its value a NoiseTable of as many qubits.")

    def intrinsic(self, name: str, num_qubits: int) -> NoiseTable:
        return self.intrinsics.setdefault(name, NoiseTable(num_qubits))

    def load_csv_dir(self, dir_path: str | os.PathLike[str]) -> None:
        """Each file NAME.csv has the faults of one intrinsic, as lines such as `XL,0.01`."""
        for name in sorted(it for it in os.listdir(dir_path) if it.endswith(".csv")):
            with open(os.path.join(dir_path, name), encoding="utf-8") as file:
                rows = [line.split(",") for line in file if line.strip() and not line.startswith(("#", "pauli"))]
            for fault, value in rows:
                self.intrinsic(name.removesuffix(".csv"), len(fault.strip())).set_pauli_noise(
                    fault.strip(), float(value)
                )

    def _model(self) -> dict[str, object] | None:
        # The QDK's Q# simulator has no noise for `i` and `mov` either.
        tables = {name: table for name, table in self._gates.items() if name not in ("i", "mov")} | self.intrinsics
        for name, table in tables.items():
            if table.on_loss is not table._usual:
                raise NotProvidedError(f"ketvm runs {name} only with its default loss policy, {table._usual}.")
        rules = [{"on": name, "pauli": table._channel()} for name, table in tables.items() if table._channel()]
        return {"rules": rules} if rules else None
