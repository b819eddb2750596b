#include "buffer.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <string>

#include "../engine_error.h"

namespace ketvm::dense {
namespace {

constexpr size_t kMiB = size_t{1} << 20;
constexpr size_t kAlignment = 128;
constexpr size_t kHugePage = 2 * kMiB;
constexpr size_t kSmallestMapping = kMiB / 4;
// Below this size, faulting pages in again costs more than they are worth to the system.
constexpr size_t kSmallestShrunk = 18 * kMiB;
constexpr size_t kSmallestSpare = 4096;
constexpr size_t kMostSpareBytes = 48 * kMiB;

constexpr size_t roundUp(size_t value, size_t unit) { return (value + unit - 1) / unit * unit; }

std::byte* alignUp(void* address, size_t unit) {
  return reinterpret_cast<std::byte*>(roundUp(reinterpret_cast<uintptr_t>(address), unit));
}

[[noreturn]] void refuse(size_t bytes) {
  throw EngineError(EngineError::Reason::Memory,
                    "the system refused " + std::to_string(roundUp(bytes, kMiB) / kMiB) + " MiB for the state vector");
}

// Huge pages need an aligned address, so this maps a little more and trims both ends.
std::byte* mapAligned(size_t bytes) {
  void* mapping = mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) refuse(bytes);
  std::byte* start = alignUp(mapping, kHugePage);
  const size_t lead = start - static_cast<std::byte*>(mapping);
  if (lead > 0) munmap(mapping, lead);
  munmap(start + bytes, kHugePage - lead);
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
  return start;
}

// Puts the pages of one mapping in the place of another's without copying them, where the system can.
bool movePages([[maybe_unused]] std::byte* to, [[maybe_unused]] std::byte* from, [[maybe_unused]] size_t fromBytes,
               [[maybe_unused]] size_t toBytes) {
#ifdef MREMAP_FIXED
  return mremap(from, fromBytes, toBytes, MREMAP_MAYMOVE | MREMAP_FIXED, to) != MAP_FAILED;
#else
  return false;
#endif
}

}  // namespace

Buffer::Buffer(size_t bytes) {
  if (bytes >= kSmallestMapping) {
    capacity_ = roundUp(bytes, kHugePage);
    data_ = mapAligned(capacity_);
    return;
  }
  // Aligned allocation is several times slower than malloc.
  heapBlock_ = std::malloc(bytes + kAlignment);
  if (heapBlock_ == nullptr) refuse(bytes);
  data_ = alignUp(heapBlock_, kAlignment);
  capacity_ = bytes;
}

Buffer::~Buffer() {
  if (heapBlock_ != nullptr) {
    std::free(heapBlock_);
  } else if (data_ != nullptr) {
    munmap(data_, capacity_);
  }
}

void Buffer::swap(Buffer& other) noexcept {
  std::swap(heapBlock_, other.heapBlock_);
  std::swap(data_, other.data_);
  std::swap(capacity_, other.capacity_);
}

size_t Buffer::grow(size_t used, size_t bytes) {
  if (bytes <= capacity_) return capacity_;
  Buffer larger(bytes);
  size_t written = larger.heapBlock_ != nullptr ? bytes : used;
  if (heapBlock_ == nullptr && data_ != nullptr && movePages(larger.data_, data_, capacity_, larger.capacity_)) {
    written = capacity_;
    data_ = nullptr;
  } else if (used > 0) {
    // The old pages go before the new half is touched, so even a copy never holds more than the new size.
    std::memcpy(larger.data_, data_, used);
  }
  swap(larger);
  return written;
}

void Buffer::shrink(size_t bytes) {
  const size_t kept = roundUp(std::max(bytes, kSmallestShrunk), kHugePage);
  if (kept >= capacity_) return;
  munmap(data_ + kept, capacity_ - kept);
  capacity_ = kept;
}

Buffer SpareBuffers::take(size_t bytes) {
  if (bytes < kSmallestSpare) return Buffer(bytes);
  const size_t largest = bytes < kSmallestMapping ? 2 * bytes : 2 * bytes + kHugePage;
  // The one that was freed last is the most likely to be in the cache.
  for (size_t i = buffers_.size(); i-- > 0;) {
    if (buffers_[i].capacity() < bytes || buffers_[i].capacity() >= largest) continue;
    Buffer found = std::move(buffers_[i]);
    buffers_.erase(buffers_.begin() + i);
    bytes_ -= found.capacity();
    return found;
  }
  return Buffer(bytes);
}

void SpareBuffers::keep(Buffer buffer) noexcept {
  const size_t capacity = buffer.capacity();
  if (capacity < kSmallestSpare || bytes_ + capacity > kMostSpareBytes) return;
  try {
    buffers_.push_back(std::move(buffer));
    bytes_ += capacity;
  } catch (const std::bad_alloc&) {
    // The buffer is simply freed.
  }
}

}  // namespace ketvm::dense
