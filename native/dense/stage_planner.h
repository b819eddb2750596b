// The outer level of planning: which qubits share the cache, and when the vector grows.
#pragma once

#include <vector>

#include "operation.h"

namespace ketvm::dense {

using OperationList = std::vector<const Operation*>;

// One trip through memory: every block of the vector in turn has all these operations applied to it.
struct Stage {
  // The size to which the vector must first grow.
  int bits;
  // The index bits that a block spans. They include every bit that is flipped; the others may lie anywhere.
  QubitMask block;
  OperationList operations;
};

struct BlockShape {
  int bits;
  // The lowest bits are in every block.
  int fixedBits;
};

// Takes the next stage out of `waiting`, for a vector that now has `bits` bits.
Stage takeStage(OperationList& waiting, int bits, BlockShape shape);

}  // namespace ketvm::dense
