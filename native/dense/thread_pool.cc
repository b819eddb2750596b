#include "thread_pool.h"

#include <algorithm>
#include <chrono>
#include <system_error>

namespace ketvm::dense {
namespace {

// Jobs come in bursts, and waking a thread can take longer than a job. So a helper stays awake for a moment.
constexpr std::chrono::microseconds kStayAwake{200};

}  // namespace

ThreadPool::~ThreadPool() {
  if (helpers_.empty()) return;
  {
    std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void ThreadPool::run(int count, const std::function<void(int)>& task) {
  startHelpers(std::min(count, threads_) - 1);
  task_ = &task;
  count_ = count;
  unfinished_ = count;
  {
    std::lock_guard lock(mutex_);
    unclaimed_ = count;
  }
  wake_.notify_all();
  takeTasks();
  while (unfinished_ > 0) std::this_thread::yield();
}

void ThreadPool::startHelpers(int count) {
  try {
    while (static_cast<int>(helpers_.size()) < count) helpers_.emplace_back([this] { help(); });
  } catch (const std::system_error&) {
    // The system allows no more threads, and those that there are can do the work.
    threads_ = static_cast<int>(helpers_.size()) + 1;
  }
}

void ThreadPool::help() {
  for (;;) {
    takeTasks();
    const auto bedtime = std::chrono::steady_clock::now() + kStayAwake;
    while (unclaimed_ == 0 && std::chrono::steady_clock::now() < bedtime) std::this_thread::yield();
    if (unclaimed_ > 0) continue;
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [this] { return closing_ || unclaimed_ > 0; });
    if (closing_) return;
  }
}

// A job cannot end while one of its tasks is claimed, so a successful claim makes it safe to read the job.
void ThreadPool::takeTasks() {
  for (int left = unclaimed_; left > 0;) {
    if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
    (*task_)(count_ - left);
    --unfinished_;
    left = unclaimed_;
  }
}

}  // namespace ketvm::dense
