// The kernel for a 4×4 matrix on two bits. Only kernels_generic.h includes this.
#pragma once

#include "simd.h"

namespace ketvm::dense {
namespace {

template <typename S>
class PairKernel {
 public:
  // Finds the loop that was compiled for those of the two bits that pick a lane.
  template <int kLaneFlips = 0>
  static void run(std::byte* data, Region region, const Operation& operation, Lookahead& lookahead) {
    if constexpr (countOf(kLaneFlips) <= 2) {
      if ((operation.flips & kLanes) == kLaneFlips) return loop<kLaneFlips>(data, region, operation, lookahead);
    }
    if constexpr (kLaneFlips < kLanes) run<kLaneFlips + 1>(data, region, operation, lookahead);
  }

 private:
  using Vector = typename S::Vector;
  using Pack = typename S::Pack;
  static constexpr Layout kLayout = S::kLayout;
  static constexpr QubitMask kLanes = kLayout.lanes();

  // An entry a + bi as a, a + b and b - a. The product with x + yi then takes three multiplications, not four:
  // its real part is a(x + y) - (a + b)y, and its imaginary part a(x + y) + (b - a)x.
  struct Entry {
    Vector real, sum, difference;
  };

  // A lane whose own bits read k has its output in row `row + k`, and finds column `column ^ k` in input `column`.
  template <int kLaneFlips>
  static KETVM_INLINE Entry entryOf(const Matrix4& matrix, int row, int column) {
    Entry entry{};
    for (int k = 0; k < 1 << countOf(kLaneFlips); ++k) {
      const typename S::Mask lanes = S::lanesWhere({kLaneFlips, spread(k, kLaneFlips)});
      const double a = matrix[row + k][column ^ k].real(), b = matrix[row + k][column ^ k].imag();
      entry = {S::select(lanes, S::broadcast(static_cast<typename S::Real>(a)), entry.real),
               S::select(lanes, S::broadcast(static_cast<typename S::Real>(a + b)), entry.sum),
               S::select(lanes, S::broadcast(static_cast<typename S::Real>(b - a)), entry.difference)};
    }
    return entry;
  }

  template <int kFlips>
  static KETVM_INLINE Pack flipped(const Pack& pack) {
    return {S::template flipLanes<kFlips>(pack.re), S::template flipLanes<kFlips>(pack.im)};
  }

  template <int kLaneFlips>
  static void loop(std::byte* data, Region region, const Operation& operation, Lookahead& lookahead) {
    constexpr int kRowsInPack = 1 << countOf(kLaneFlips), kPacks = 4 / kRowsInPack;
    constexpr int kLowFlip = kLaneFlips & -kLaneFlips;
    Entry entries[kPacks][4];
    int64_t offsets[kPacks];
    for (int i = 0; i < kPacks; ++i) {
      offsets[i] = kLayout.offset(spread(i, operation.flips & ~kLanes));
      for (int column = 0; column < 4; ++column) {
        entries[i][column] = entryOf<kLaneFlips>(*operation.matrix, i * kRowsInPack, column);
      }
    }

    const Walk walk = addressWalk(kLayout, region.bits & ~kLanes & ~operation.flips);
    std::byte* address = data + kLayout.offset(region.base);
    for (uint32_t count = 1, length = walk.length(); count <= length; ++count) {
      if (count % groupsPerFetch(kPacks * sizeof(Pack)) == 0) fetchRun(lookahead);
      std::byte* const nextAddress = address + walk.stepTo(count);
      Pack inputs[4];
      KETVM_UNROLL
      for (int i = 0; i < kPacks; ++i) {
        const Pack pack = inputs[i * kRowsInPack] = S::load(address + offsets[i]);
        if constexpr (kRowsInPack >= 2) inputs[i * kRowsInPack + 1] = flipped<kLowFlip>(pack);
        if constexpr (kRowsInPack == 4) {
          inputs[2] = flipped<kLaneFlips ^ kLowFlip>(pack);
          inputs[3] = flipped<kLaneFlips>(pack);
        }
      }
      KETVM_UNROLL
      for (int i = 0; i < kPacks; ++i) {
        const Entry* row = entries[i];
        Vector shared = row[0].real * (inputs[0].re + inputs[0].im);
        KETVM_UNROLL
        for (int j = 1; j < 4; ++j) shared += row[j].real * (inputs[j].re + inputs[j].im);
        Pack output{shared, shared};
        KETVM_UNROLL
        for (int j = 0; j < 4; ++j) {
          output.re -= row[j].sum * inputs[j].im;
          output.im += row[j].difference * inputs[j].re;
        }
        S::store(address + offsets[i], output);
      }
      address = nextAddress;
    }
  }
};

}  // namespace
}  // namespace ketvm::dense
