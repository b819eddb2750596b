// The loops over amplitudes. kernels_generic.h has them once, and each kernels_*.cc compiles them for one processor.
#pragma once

#include <array>
#include <cstddef>

#include "layout.h"
#include "operation.h"
#include "options.h"

namespace ketvm::dense {

// Several gates for one load and store of each amplitude: a diagonal, then [1 -t; t 1] on each target.
struct Sweep {
  static constexpr int kMaxTargets = 8;

  QubitMask targets = 0;
  // The t of each target, lowest first.
  std::array<double, kMaxTargets> tangents{};
  // The diagonal, laid out like a state, or null. From the lowest bit up, its index holds the lanes if
  // `tableSpansLanes`, the targets outside the lanes, and `tableBits`.
  const std::byte* table = nullptr;
  bool tableSpansLanes = false;
  QubitMask tableBits = 0;
};

// Products of Paulis that flip the same bits. The signs of their Ys are folded into their values.
struct PauliGroup {
  const PauliTerm* terms;
  size_t count;
  // The bits in which their z differ.
  QubitMask varying;
};

// log2 of the bytes in a block, which must fit the second-level cache along with the next one.
constexpr int kBlockPower = 18;
// A block is made of runs of at least 2^kRunPower consecutive bytes, which memory delivers at full speed.
constexpr int kRunPower = 9;

// Fetches the next block into the cache, a run at a time, while the kernels work on this one.
struct Lookahead {
  const std::byte* address = nullptr;
  Walk runs;
  uint32_t fetched = 0;

  Lookahead() = default;
  // For the block at `nextBase`, unless that is this one.
  Lookahead(const std::byte* data, Layout layout, Region block, QubitMask nextBase) {
    if (nextBase == block.base) return;
    address = data + layout.offset(nextBase);
    runs = addressWalk(layout, block.bits & ~bitsBelow(layout.bitsIn(kRunPower)));
  }
};

// A sum of squared moduli for each lane.
using LaneWeights = std::array<double, 16>;

struct Kernels {
  Layout layout;
  // The most targets outside the lanes that a sweep may have.
  int registerBits;

  // The region must span the bits that are flipped.
  void (*applyAhead)(std::byte* data, Region region, const Operation& operation, Lookahead& lookahead);
  void (*sweep)(std::byte* data, Region region, const Sweep& sweep, Lookahead& lookahead);
  void (*addWeights)(const std::byte* data, Region region, LaneWeights& weights);
  // Counts the amplitudes whose squared modulus is above the threshold.
  uint32_t (*countAbove)(const std::byte* data, Region region, double threshold);
  // Copies the amplitudes in which bit `removed` reads `one`, and moves bit `top` to its place. The region leaves both
  // bits out. `to` may be `from`.
  void (*extract)(std::byte* to, const std::byte* from, Region region, int removed, bool one, int top);
  // Sets 2^bits amplitudes to a real value.
  void (*fill)(std::byte* data, int bits, double value);
  // Adds the region's share of each term's mean to its sum, leaving out the term's value.
  void (*addPauliSums)(const std::byte* data, Region region, const PauliGroup& group, double* sums,
                       Lookahead& lookahead);
  // Adds to one half of the region the group's image of the vector's other half.
  void (*addPauliImage)(std::byte* data, Region region, const PauliGroup& group, Controls half, Lookahead& lookahead);

  void apply(std::byte* data, Region region, const Operation& operation) const {
    Lookahead none;
    applyAhead(data, region, operation, none);
  }
};

const Kernels& baselineKernels(Precision precision);
const Kernels& avx2Kernels(Precision precision);
const Kernels& avx512Kernels(Precision precision);

// Throws Invalid if this processor lacks the instruction set.
const Kernels& kernelsFor(InstructionSet set, Precision precision);

}  // namespace ketvm::dense
