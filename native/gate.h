// The words in which gates are described to a state.
#pragma once

#include <complex>
#include <cstdint>

namespace ketvm {

using Complex = std::complex<double>;

// A set of qubits, or a basis state: bit q stands for qubit q.
using QubitMask = uint64_t;

constexpr QubitMask bit(int qubit) { return QubitMask{1} << qubit; }

// The matrix [a b; c d].
struct Matrix2 {
  Complex a, b, c, d;
};

// A gate acts on the basis states in which the qubits of `mask` read `value`.
struct Controls {
  QubitMask mask = 0;
  QubitMask value = 0;
};

// A product of Paulis: X on the qubits of `x` alone, Z on those of `z` alone, and Y on those of both.
struct PauliString {
  QubitMask x = 0;
  QubitMask z = 0;
};

struct PauliTerm {
  PauliString pauli;
  double value = 0;
};

}  // namespace ketvm
