// What this machine can do at best, measured with loops that do nothing else.
#pragma once

#include <chrono>
#include <cstddef>

namespace ketvm::bench {

template <typename Work>
double secondsFor(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// Bytes read plus bytes written each second, while a buffer of this size is updated in place.
double peakBandwidth(size_t bytes, int threads);
// Fused multiply-adds of doubles each second.
double peakFmaRate(int threads);

}  // namespace ketvm::bench
