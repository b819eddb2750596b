#pragma once

#include <vector>

#include "lanes.h"

namespace ketvm::stabilizer {

// Shots `firstShot` and up of a seed.
struct Block {
  uint64_t seed;
  uint64_t firstShot;
  size_t lanes;
};

// What a block keeps for each lane. Its states share it, and each uses only its own lanes. A column is empty until it
// is needed, and is then padded to whole words.
struct ShotTable {
  ShotTable(std::shared_ptr<Resources> shared, Block block) : owner(std::move(shared)), block(block) {}

  size_t paddedLanes() const { return (block.lanes + 63) / 64 * 64; }

  Keys keys() {
    if (keyColumns.empty()) {
      keyColumns.resize(2 * paddedLanes());
      resources.kernels.makeKeys(block.seed, block.firstShot, paddedLanes(), &keyColumns[0],
                                 &keyColumns[paddedLanes()]);
    }
    return {&keyColumns[0], &keyColumns[paddedLanes()]};
  }

  // A column, all zeros at first.
  template <typename T>
  T* need(Array<T>& column) {
    if (column.empty()) column.assign(paddedLanes(), 0);
    return column.data();
  }

  void growFrames(size_t rows) {
    while (frames.size() < rows) frames.emplace_back(resources).assign(wordsFor(block.lanes), 0);
  }

  const std::shared_ptr<Resources> owner;
  Resources& resources = *owner;
  const Block block;

  // Row 2w has the shots whose frame anticommutes with X on wire w, and row 2w + 1 those for Z.
  std::vector<Row> frames;
  Array<uint32_t> keyColumns{resources};
  // How many more draws a shot has taken than its state counts.
  Array<int64_t> drawOffsets{resources};
  // The hazard, as its state counts it, at which a shot has its next fault.
  Array<double> faultAt{resources};
  Array<uint32_t> faultCounts{resources};
  // Which of its state's dense vectors a shot has.
  Array<uint32_t> classes{resources};
};

}  // namespace ketvm::stabilizer
