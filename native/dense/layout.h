// Where each amplitude lives in memory.
#pragma once

#include <array>
#include <cstddef>

#include "bits.h"

namespace ketvm::dense {

// Amplitudes a power of two apart would all compete for one cache set. So from 4 KiB up, each stride is a little more
// than twice the one before, and a block over any choice of qubits spreads over the cache. The gaps add about 4%.
inline constexpr std::array<int64_t, 48> kPaddedStrides = [] {
  constexpr int64_t kGap = 128;
  std::array<int64_t, 48> strides{1};
  uint32_t random = 1;
  for (int power = 1; power < 48; ++power) {
    random = random * 1664525 + 1013904223;
    const int64_t mostGaps = power < 28 ? (int64_t{1} << power) / (kGap * 1024) : 2048;
    const int64_t gaps = power == 12 ? 1 : mostGaps == 0 ? 0 : ((random >> 12) % mostGaps) | 1;
    strides[power] = 2 * strides[power - 1] + gaps * kGap;
  }
  return strides;
}();

// The lowest bits of an index pick a SIMD lane. A vector of real parts is followed by its vector of imaginary parts.
// An amplitude's address is the sum of one stride for each bit of its index.
struct Layout {
  // log2 of the size of a real number.
  int realPower;
  int laneBits;

  constexpr QubitMask lanes() const { return bitsBelow(laneBits); }
  constexpr int64_t imaginaryOffset() const { return int64_t{1} << (realPower + laneBits); }

  // How many index bits span 2^power bytes.
  constexpr int bitsIn(int power) const { return power - realPower - 1; }

  constexpr int64_t stride(int position) const {
    return position < laneBits ? int64_t{1} << (realPower + position) : kPaddedStrides[realPower + 1 + position];
  }

  constexpr int64_t offset(QubitMask index) const {
    int64_t sum = 0;
    for (int position : Members(index)) sum += stride(position);
    return sum;
  }

  constexpr size_t bytes(int bits) const { return stride(bits < laneBits ? laneBits : bits); }
};

// The indices that agree with `base` outside `bits`. Every lane is included, whatever `bits` says.
struct Region {
  static constexpr int kMaxBits = 20;

  QubitMask bits;
  QubitMask base;
};

// Follows a sum with one term for each bit of a counter, such as an address, at the cost of one addition a count.
class Walk {
 public:
  Walk() { steps_[0] = 0; }

  // Gives the counter its next higher bit.
  void addBit(int64_t term) {
    steps_[bits_] = term - total_;
    steps_[++bits_] = 0;
    total_ += term;
  }

  uint32_t length() const { return uint32_t{1} << bits_; }

  // The change in the sum as the counter reaches `count`, from 1 to length().
  int64_t stepTo(uint32_t count) const { return steps_[__builtin_ctz(count)]; }

 private:
  int64_t steps_[Region::kMaxBits + 1];
  int64_t total_ = 0;
  int bits_ = 0;
};

inline Walk addressWalk(Layout layout, QubitMask bits) {
  Walk walk;
  for (int position : Members(bits)) walk.addBit(layout.stride(position));
  return walk;
}

}  // namespace ketvm::dense
