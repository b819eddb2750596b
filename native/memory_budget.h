#pragma once

#include <cstdint>

namespace ketvm {

// The bytes that a state and all its live copies may hold together. They all belong to one thread.
class MemoryBudget {
 public:
  explicit MemoryBudget(uint64_t limit) : limit_(limit) {}

  uint64_t limit() const { return limit_; }
  uint64_t available() const { return limit_ - used_; }

  // False, with no change, if the bytes do not fit.
  [[nodiscard]] bool tryTake(uint64_t bytes) {
    if (bytes > available()) return false;
    used_ += bytes;
    return true;
  }

  void giveBack(uint64_t bytes) { used_ -= bytes; }

 private:
  uint64_t limit_;
  uint64_t used_ = 0;
};

}  // namespace ketvm
