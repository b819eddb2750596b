// Unlike the engine, this file is compiled for the processor at hand.
#include "machine.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "../../native/dense/buffer.h"
#include "../../native/dense/thread_pool.h"

namespace ketvm::bench {
namespace {

#if defined(__AVX512F__)
constexpr int kVectorBytes = 64;
#elif defined(__AVX__)
constexpr int kVectorBytes = 32;
#else
constexpr int kVectorBytes = 16;
#endif
typedef double Vector __attribute__((vector_size(kVectorBytes)));

// Read at run time, so that the compiler cannot do the arithmetic itself.
volatile double factor = 0.5;

// Many short tasks, so that a thread that starts late holds nothing up.
constexpr int kTasks = 256;

double bestSeconds(int threads, const std::function<void(int)>& task) {
  dense::ThreadPool pool(threads);
  double best = 1e9;
  for (int attempt = 0; attempt < 10; ++attempt) best = std::min(best, secondsFor([&] { pool.run(kTasks, task); }));
  return best;
}

}  // namespace

double peakBandwidth(size_t bytes, int threads) {
  const dense::Buffer buffer(bytes);
  std::memset(buffer.data(), 0, bytes);
  const size_t share = bytes / sizeof(Vector) / kTasks;
  return 2.0 * bytes / bestSeconds(threads, [&](int task) {
           Vector* part = reinterpret_cast<Vector*>(buffer.data()) + task * share;
           const double by = factor;
           for (size_t i = 0; i < share; ++i) part[i] *= by;
         });
}

double peakFmaRate(int threads) {
  constexpr int kChains = 12;
  constexpr int64_t kRounds = 100'000;
  const double seconds = bestSeconds(threads, [](int) {
    const Vector by = Vector{} + factor;
    Vector chains[kChains];
    for (Vector& chain : chains) chain = Vector{} + factor;
    for (int64_t round = 0; round < kRounds; ++round) {
#pragma GCC unroll 16
      for (int i = 0; i < kChains; ++i) chains[i] = chains[i] * by + by;
    }
    for (const Vector& chain : chains) {
      [[maybe_unused]] volatile Vector kept = chain;
    }
  });
  return static_cast<double>(kTasks) * kRounds * kChains * (kVectorBytes / sizeof(double)) / seconds;
}

}  // namespace ketvm::bench
