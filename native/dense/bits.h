// Sets of qubits as bit masks.
#pragma once

#include "../gate.h"

namespace ketvm::dense {

constexpr int countOf(QubitMask mask) { return __builtin_popcountll(mask); }
constexpr int parityOf(QubitMask mask) { return __builtin_parityll(mask); }
constexpr int lowestOf(QubitMask mask) { return __builtin_ctzll(mask); }
constexpr QubitMask bitsBelow(int position) { return bit(position) - 1; }

constexpr bool haveSameEffect(Controls a, Controls b) { return a.mask == b.mask && a.value == b.value; }

// The `count` lowest members of a set, or all of them.
constexpr QubitMask lowestBits(QubitMask mask, int count) {
  QubitMask rest = mask;
  for (; count > 0 && rest != 0; --count) rest &= rest - 1;
  return mask ^ rest;
}

// Deals the low bits of `value` out to the positions of `mask`.
constexpr QubitMask spread(uint64_t value, QubitMask mask) {
  QubitMask result = 0;
  for (; value != 0 && mask != 0; value >>= 1, mask &= mask - 1) {
    if (value & 1) result |= mask & -mask;
  }
  return result;
}

// Counts up in the positions of `mask` alone, and wraps to zero.
constexpr QubitMask nextWithin(QubitMask value, QubitMask mask) { return (value - mask) & mask; }

// The members of a set in rising order, for a range-based loop.
class Members {
 public:
  explicit constexpr Members(QubitMask mask) : rest_(mask) {}

  constexpr Members begin() const { return *this; }
  constexpr Members end() const { return Members(0); }
  constexpr int operator*() const { return lowestOf(rest_); }
  constexpr void operator++() { rest_ &= rest_ - 1; }
  constexpr bool operator!=(Members other) const { return rest_ != other.rest_; }

 private:
  QubitMask rest_;
};

// Moves each member q of a set to position `to[q]`.
template <typename Positions>
constexpr QubitMask renamed(QubitMask mask, const Positions& to) {
  QubitMask result = 0;
  for (int position : Members(mask)) result |= bit(to[position]);
  return result;
}

}  // namespace ketvm::dense
