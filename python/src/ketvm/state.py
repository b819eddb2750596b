"""Quantum states."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._wire import Dump
from .errors import UsageError

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

_MOST_VECTOR_QUBITS = 30


class State:
    """The state at a `DumpMachine` or a `DumpRegister`. The first qubit is leftmost in a label."""

    def __init__(self, dump: Dump) -> None:
        self._dump = dump

    @property
    def qubits(self) -> int:
        return self._dump.qubits

    @cached_property
    def labels(self) -> list[str]:
        """The basis states with a non-zero amplitude, in rising order."""
        text, width = self._dump.labels.decode(), self.qubits
        return [text[index * width : (index + 1) * width] for index in range(len(self))]

    @property
    def amplitudes(self) -> NDArray[numpy.complex128]:
        """One for each label."""
        import numpy

        return numpy.frombuffer(self._dump.amplitudes, numpy.complex128)

    def vector(self) -> NDArray[numpy.complex128]:
        """All 2^qubits amplitudes. The first qubit is the high bit of an index."""
        import numpy

        if self.qubits > _MOST_VECTOR_QUBITS:
            raise UsageError(f"A vector holds at most {_MOST_VECTOR_QUBITS} qubits. Read 'labels' and 'amplitudes'.")
        vector = numpy.zeros(2**self.qubits, numpy.complex128)
        indices = numpy.zeros(len(self), numpy.intp)
        for digits in numpy.frombuffer(self._dump.labels, numpy.uint8).reshape(len(self), self.qubits).T:
            indices <<= 1
            indices |= digits & 1
        vector[indices] = self.amplitudes
        return vector

    def expectation(self, product: str) -> float:
        """The mean of a Pauli product with a letter for each qubit, such as "ZZI"."""
        from ._connection import connection

        return float(connection.call(self._dump, "expectation", product))

    def items(self) -> Iterator[tuple[str, complex]]:
        """Each label with its amplitude."""
        parts = memoryview(self._dump.amplitudes).cast("d")
        return zip(self.labels, map(complex, parts[::2], parts[1::2]), strict=True)

    def __len__(self) -> int:
        return len(self._dump.amplitudes) // 16

    def __eq__(self, other: object) -> bool:
        return isinstance(other, State) and self._dump == other._dump

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return self.vector().astype(dtype or complex, copy=False)

    def __repr__(self) -> str:
        return f"<State of {self.qubits} qubits, with {len(self)} amplitudes>"

    def _repr_html_(self) -> str:
        from ._pictures import state_table

        return state_table(self.items(), len(self))
