// The memory and the limits that a block's states and their copies have in common.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstring>
#include <memory>
#include <utility>

#include "../engine_error.h"
#include "../memory_budget.h"
#include "kernels.h"

namespace ketvm::stabilizer {

// Freed memory of one thread, by size. The next block needs the same sizes again, and used memory costs no page faults.
class Pool {
 public:
  Pool() = default;
  Pool(const Pool&) = delete;
  ~Pool() { empty(); }

  // The sizes that it deals in: multiples of 64, and four to each doubling.
  static size_t roundUp(size_t bytes);
  void* take(size_t bytes);
  void keep(void* memory, size_t bytes) noexcept;

 private:
  void empty() noexcept;

  // Each piece starts with a pointer to the next of its size.
  std::array<void*, 256> lists_{};
  size_t bytes_ = 0;
};

struct Resources {
  std::shared_ptr<Pool> pool;
  const Kernels& kernels;
  MemoryBudget budget;
  const std::atomic<int32_t>* stopFlag = nullptr;
  int activeLimit = 0;

  void checkStop() const {
    if (stopFlag != nullptr && stopFlag->load(std::memory_order_relaxed) != 0) {
      throw EngineError(EngineError::Reason::Stopped, "The run was stopped.");
    }
  }
};

// Plain values, aligned for any vector and counted against the budget. New ones are not initialised.
template <typename T>
class Array {
 public:
  explicit Array(Resources& resources, size_t size = 0) : resources_(&resources) { resize(size); }
  Array(const Array& other) : Array(*other.resources_, other.size_) { std::copy_n(other.data_, size_, data_); }
  Array(Array&& other) noexcept : resources_(other.resources_) { swap(other); }
  Array& operator=(Array other) noexcept {
    swap(other);
    return *this;
  }
  ~Array() {
    if (data_ == nullptr) return;
    resources_->budget.giveBack(bytes_);
    resources_->pool->keep(data_, bytes_);
  }

  T* data() const { return data_; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  T& operator[](size_t i) const { return data_[i]; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  size_t bytes() const { return bytes_; }

  void resize(size_t size) {
    if (size * sizeof(T) > bytes_) reserve(size);
    size_ = size;
  }

  void assign(size_t size, T value) {
    size_ = 0;
    resize(size);
    std::fill_n(data_, size, value);
  }

  void push(T value) {
    resize(size_ + 1);
    data_[size_ - 1] = value;
  }

 private:
  __attribute__((noinline)) void reserve(size_t size) {
    Array larger(*resources_);
    const size_t bytes = Pool::roundUp(size * sizeof(T));
    if (bytes > resources_->budget.available()) {
      throw EngineError(EngineError::Reason::Memory, "The stabilizer engine's state does not fit in memory.");
    }
    larger.data_ = static_cast<T*>(resources_->pool->take(bytes));
    if (resources_->budget.tryTake(bytes)) larger.bytes_ = bytes;
    std::copy_n(data_, size_, larger.data_);
    swap(larger);
  }

  void swap(Array& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(bytes_, other.bytes_);
  }

  Resources* resources_;
  T* data_ = nullptr;
  size_t size_ = 0;
  size_t bytes_ = 0;
};

}  // namespace ketvm::stabilizer
