#include "resources.h"

#include <new>

namespace ketvm::stabilizer {
namespace {

constexpr std::align_val_t kAlignment{64};
#ifdef __SANITIZE_ADDRESS__
// The sanitizer must see every piece come and go.
constexpr size_t kMostKept = 0;
#else
constexpr size_t kMostKept = size_t{48} << 20;
#endif

int powerOf(size_t bytes) { return 63 - __builtin_clzll(bytes); }

size_t listOf(size_t bytes) { return 4 * powerOf(bytes) + ((bytes >> (powerOf(bytes) - 2)) & 3); }

}  // namespace

size_t Pool::roundUp(size_t bytes) {
  const size_t step = size_t{1} << (powerOf(bytes | 256) - 2);
  return (bytes + step - 1) & ~(step - 1);
}

void* Pool::take(size_t bytes) {
  void*& first = lists_[listOf(bytes)];
  if (first == nullptr) {
    // Starting afresh drops the sizes that are no longer asked for.
    if (bytes_ + bytes > kMostKept) empty();
    return ::operator new(bytes, kAlignment);
  }
  void* memory = first;
  std::memcpy(&first, memory, sizeof first);
  bytes_ -= bytes;
  return memory;
}

void Pool::keep(void* memory, size_t bytes) noexcept {
  if (bytes_ + bytes > kMostKept) return ::operator delete(memory, kAlignment);
  void*& first = lists_[listOf(bytes)];
  std::memcpy(memory, &first, sizeof first);
  first = memory;
  bytes_ += bytes;
}

void Pool::empty() noexcept {
  for (void*& first : lists_) {
    while (void* memory = first) {
      std::memcpy(&first, memory, sizeof first);
      ::operator delete(memory, kAlignment);
    }
  }
  bytes_ = 0;
}

}  // namespace ketvm::stabilizer
