#pragma once

#include <array>

#include "bits.h"

namespace ketvm::dense {

// Rows of columns. The lower of the two bits is the low bit of their numbers.
using Matrix4 = std::array<std::array<Complex, 4>, 4>;

// The one form to which every gate is lowered. Masks name bits of the index into the vector. Where the controls hold,
//
//   new[i] = keep[s] · old[i] + cross[s] · old[i ^ flips],   s being the parity of (i & parity).
struct Operation {
  enum class Kind : uint8_t {
    // Diagonal: nothing is flipped.
    Phase,
    // [cos, -sin·p; sin, cos·p] on one bit, without controls. cos ≥ |sin|, and p is a phase.
    Rotation,
    // X on one bit, which needs no arithmetic.
    Exchange,
    // Any coefficients.
    Mix,
    // `matrix` on the two flipped bits, in place of the formula. Only PairFusion makes these, past the queue.
    Pair,
  };

  Kind kind;
  QubitMask flips;
  QubitMask parity;
  Controls controls;
  std::array<Complex, 2> keep;
  std::array<Complex, 2> cross;
  const Matrix4* matrix = nullptr;

  static Operation phase(Complex even, Complex odd, QubitMask parity, Controls controls = {}) {
    return {Kind::Phase, 0, parity, controls, {even, odd}, {}};
  }

  static Operation onBit(Kind kind, const Matrix2& matrix, int target, Controls controls = {}) {
    return {kind, bit(target), bit(target), controls, {matrix.a, matrix.d}, {matrix.b, matrix.c}};
  }

  QubitMask support() const { return flips | parity | controls.mask; }

  // Rewrites the operation for an index whose parity is the opposite.
  void invertParity() {
    std::swap(keep[0], keep[1]);
    std::swap(cross[0], cross[1]);
  }

  template <typename Positions>
  void rename(const Positions& to) {
    flips = renamed(flips, to);
    parity = renamed(parity, to);
    controls = {renamed(controls.mask, to), renamed(controls.value, to)};
  }
};

// What a set of operations does to each bit: enough to tell that another one commutes with them all.
struct Footprint {
  QubitMask flipped = 0;
  QubitMask touched = 0;

  void add(const Operation& operation) {
    flipped |= operation.flips;
    touched |= operation.support();
  }

  bool commutesWith(const Operation& operation) const {
    return ((operation.support() & flipped) | (operation.flips & touched)) == 0;
  }
};

}  // namespace ketvm::dense
