// Arithmetic on one-qubit gates.
#pragma once

#include <cmath>

#include "../gate.h"

namespace ketvm::dense {

constexpr double kRootHalf = 0.70710678118654752440;
constexpr Matrix2 kIdentity = {1, 0, 0, 1};
constexpr Matrix2 kNot = {0, 1, 1, 0};
constexpr Matrix2 kHadamard = {kRootHalf, kRootHalf, kRootHalf, -kRootHalf};

// The operator of std::complex also looks after infinities, at twice the cost.
inline Complex times(Complex x, Complex y) {
  return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
}

inline double normOf(Complex x) { return x.real() * x.real() + x.imag() * x.imag(); }
inline Complex phaseOf(Complex x) { return x * (1 / std::sqrt(normOf(x))); }

// No more than the rounding error of a few products.
inline bool isNegligible(Complex x) { return normOf(x) < 1e-30; }

inline Matrix2 times(const Matrix2& x, const Matrix2& y) {
  return {times(x.a, y.a) + times(x.b, y.c), times(x.a, y.b) + times(x.b, y.d), times(x.c, y.a) + times(x.d, y.c),
          times(x.c, y.b) + times(x.d, y.d)};
}

inline Matrix2 adjointOf(const Matrix2& m) { return {conj(m.a), conj(m.c), conj(m.b), conj(m.d)}; }

// These three take a unitary matrix.
inline bool isDiagonal(const Matrix2& m) { return isNegligible(m.c); }
inline bool isBranching(const Matrix2& m) { return !isNegligible(m.a) && !isNegligible(m.c); }
inline bool isNot(const Matrix2& m) { return isNegligible(m.a) && isNegligible(m.b - 1.0) && isNegligible(m.c - 1.0); }

}  // namespace ketvm::dense
