// A gate that branches mixes the rows that differ in its target alone. These functions find them.
#pragma once

#include <cstdint>
#include <vector>

#include "bit_table.h"

namespace ketvm {

struct RowPair {
  uint32_t zero, one;
};

// The pairs among a set of rows that agree in the `others` columns and differ in the target. They leave the set.
Buffer<RowPair> findPairs(const BitTable& table, Word* set, int target, const std::vector<int>& others,
                          MemoryBudget& budget);

// Whether the target column is a function of two others, which may be the same. If so, no row has a partner.
bool isDetermined(const BitTable& table, int target, int first, int second);

}  // namespace ketvm
