#pragma once

#include <algorithm>

#include "../engine_error.h"
#include "buffer.h"
#include "kernels.h"
#include "options.h"
#include "thread_pool.h"

namespace ketvm::dense {

// What a state shares with its copies: the options, the kernels, the threads and the spare memory.
class Workspace {
 public:
  // Work is cut into the same tasks for any number of threads, so sums over tasks come out the same too.
  static constexpr int kMaxTasks = 256;

  explicit Workspace(const DenseOptions& options)
      : options(options), kernels(kernelsFor(options.instructionSet, options.precision)), threads_(options.threads) {}

  const DenseOptions options;
  const Kernels& kernels;
  SpareBuffers spares;
  // The diagonals of the sweeps that are about to run.
  Buffer tables;

  void throwIfStopped() const {
    if (isStopped()) throw EngineError(EngineError::Reason::Stopped, "the run was stopped");
  }

  // A region, its task, and the base of the region that the same task visits next, or its own if there is none.
  struct Visit {
    Region region;
    int task;
    QubitMask nextBase;
  };
  using Inspector = std::function<void(const Visit&)>;

  // Visits the regions over `inner` for every value of the `outer` bits, in `passes` passes over each. Throws Stopped.
  template <typename Visitor>
  void forEachRegion(QubitMask inner, QubitMask outer, size_t passes, const Visitor& visitor) {
    if (outer == 0) return visitor(Visit{{inner, 0}, 0, 0});
    const uint64_t regions = bit(countOf(outer));
    const int tasks = static_cast<int>(std::min<uint64_t>(regions, kMaxTasks));
    const auto runTask = [&](int task) {
      QubitMask base = spread(regions / tasks * task, outer);
      for (uint64_t left = regions / tasks; left > 0 && !isStopped(); --left) {
        const QubitMask next = left > 1 ? nextWithin(base, outer) : base;
        visitor(Visit{{inner, base}, task, next});
        base = next;
      }
    };
    if (options.threads > 1 && passes * kernels.layout.bytes(countOf(inner | outer)) >= kSmallestSharedWork) {
      threads_.run(tasks, runTask);
    } else {
      for (int task = 0; task < tasks; ++task) runTask(task);
    }
    throwIfStopped();
  }

 private:
  // In bytes passed over.
  static constexpr uint64_t kSmallestSharedWork = 2 << 20;

  bool isStopped() const { return options.stopFlag != nullptr && options.stopFlag->load(std::memory_order_relaxed); }

  ThreadPool threads_;
};

}  // namespace ketvm::dense
