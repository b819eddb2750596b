#pragma once

#include <cstddef>
#include <vector>

namespace ketvm::dense {

// Memory for amplitudes, aligned for any vector. Small buffers come from the heap and large ones from the system, in
// huge pages where it has them. Whatever allocates throws Memory.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t bytes);
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer();

  std::byte* data() const { return data_; }
  size_t capacity() const { return capacity_; }

  // Makes room for `bytes` and keeps the first `used`. Returns the offset from which the buffer is known to hold zeros.
  size_t grow(size_t used, size_t bytes);
  // Hands what lies past `bytes` back to the system, if that is worth a system call.
  void shrink(size_t bytes);

 private:
  void swap(Buffer& other) noexcept;

  // Null if the memory is mapped.
  void* heapBlock_ = nullptr;
  std::byte* data_ = nullptr;
  size_t capacity_ = 0;
};

// A few freed buffers. Shots split a state again and again, and a used buffer costs no page faults.
class SpareBuffers {
 public:
  Buffer take(size_t bytes);
  void keep(Buffer buffer) noexcept;

 private:
  std::vector<Buffer> buffers_;
  size_t bytes_ = 0;
};

}  // namespace ketvm::dense
