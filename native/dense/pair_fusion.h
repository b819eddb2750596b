// The first level of planning: a long run of operations on two bits becomes one 4×4 matrix.
#pragma once

#include <deque>

#include "stage_planner.h"

namespace ketvm::dense {

// Owns the fused operations, and points to the others.
class PairFusion {
 public:
  // The same work as the operations, with each run fused that is cheaper so.
  OperationList fuse(const Operation* operations, size_t count);

 private:
  std::deque<Matrix4> matrices_;
  std::deque<Operation> fused_;
};

}  // namespace ketvm::dense
