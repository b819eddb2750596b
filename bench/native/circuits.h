// The dense workloads of bench/workloads, and a few other kinds of circuit, as calls to the engine.
#pragma once

#include <string_view>
#include <vector>

#include "../../native/dense/dense_state.h"

namespace ketvm::bench {

struct Circuit {
  std::string_view name;
  // Applies `depth` layers, steps or rounds to all the qubits of the state.
  void (*apply)(DenseState& state, int depth);
};

const std::vector<Circuit>& circuits();

// Layers of Ry and CZ. Each Ry takes two fused multiply-adds for each amplitude.
void applyRealLayers(DenseState& state, int depth);

}  // namespace ketvm::bench
