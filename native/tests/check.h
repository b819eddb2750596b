#pragma once

#include <stdexcept>
#include <string>

namespace ketvm::tests {

inline void check(bool holds, const std::string& claim) {
  if (!holds) throw std::logic_error("expected that " + claim);
}

// Random programs agree with the plain simulator, in every configuration. `effort` scales their number.
void testRandomPrograms(int effort);
// Budgets, stopping, threads and long runs.
void testLimits();
// Both forms, and the switch between them.
void testStores(int effort);
// Each shot of the stabilizer engine agrees with the plain simulator, on every set of kernels.
void testStabilizer(int effort);

}  // namespace ketvm::tests
