#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace ketvm::dense {

// Helper threads for one calling thread. They start at the first job and end with the pool.
class ThreadPool {
 public:
  // The count includes the caller.
  explicit ThreadPool(int threads) : threads_(threads) {}
  ~ThreadPool();

  // Calls task(0) to task(count - 1) and waits for them all. A task must not throw.
  void run(int count, const std::function<void(int)>& task);

 private:
  void startHelpers(int count);
  void help();
  void takeTasks();

  int threads_;
  std::vector<std::thread> helpers_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool closing_ = false;
  const std::function<void(int)>* task_ = nullptr;
  int count_ = 0;
  std::atomic<int> unclaimed_{0};
  std::atomic<int> unfinished_{0};
};

}  // namespace ketvm::dense
