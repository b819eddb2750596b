#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <type_traits>
#include <utility>

#include "../memory_budget.h"

namespace ketvm {

// The budget or the system refused a buffer. `bytes` is what the budget would have held with it.
struct BufferRefused {
  BufferRefused(const MemoryBudget& budget, uint64_t extra) : bytes(budget.limit() - budget.available() + extra) {}

  uint64_t bytes;
};

// They save most page faults, and most of the cost of jumping about in a large table.
inline void askForHugePages([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes < size_t{4} << 20) return;
  // From the start of the page, so that the block stays one mapping, which realloc can move without a copy.
  const size_t lead = reinterpret_cast<uintptr_t>(block) % static_cast<size_t>(sysconf(_SC_PAGESIZE));
  madvise(static_cast<char*>(block) - lead, lead + bytes, MADV_HUGEPAGE);
#endif
}

// An uninitialised array that is paid for from a budget, which must outlive it.
template <typename T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Buffer(MemoryBudget& budget, size_t size = 0) : budget_(&budget) { resize(size); }
  Buffer(Buffer&& other) noexcept
      : budget_(other.budget_), items_(std::exchange(other.items_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(budget_, other.budget_);
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Buffer() {
    std::free(items_);
    budget_->giveBack(bytes());
  }

  // Keeps the items that fit. Throws BufferRefused, with no change.
  void resize(size_t size) {
    if (size == size_) return;
    const uint64_t extra = size > size_ ? (size - size_) * sizeof(T) : 0;
    if (!budget_->tryTake(extra)) throw BufferRefused(*budget_, extra);
    void* items = std::realloc(static_cast<void*>(items_), size == 0 ? 1 : size * sizeof(T));
    if (items == nullptr) {
      budget_->giveBack(extra);
      throw BufferRefused(*budget_, extra);
    }
    if (size < size_) budget_->giveBack((size_ - size) * sizeof(T));
    items_ = static_cast<T*>(items);
    size_ = size;
    if (extra > 0) askForHugePages(items, bytes());
  }

  size_t size() const { return size_; }
  uint64_t bytes() const { return size_ * sizeof(T); }
  MemoryBudget& budget() const { return *budget_; }
  T* data() { return items_; }
  const T* data() const { return items_; }
  T& operator[](size_t i) { return items_[i]; }
  const T& operator[](size_t i) const { return items_[i]; }

 private:
  MemoryBudget* budget_;
  T* items_ = nullptr;
  size_t size_ = 0;
};

}  // namespace ketvm
