// Turns SIGINT and SIGTERM into a write to a run's stop flag, which busy code on any thread polls.
//
// Node hands a signal to JavaScript only from the event loop, and a run holds that up. So while any run asks for it,
// our handler stands in for the one that was there. Each such run has a slot with the address of its flag.
// host/run/signals.ts has the types of the entry points.
#include <signal.h>
#include <time.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "arguments.h"
#include "entry_points.h"

namespace ketvm {
namespace {

// A terminal and a parent such as npm can both pass on one signal. One that comes this much later is meant anew.
constexpr int64_t kEchoMilliseconds = 1000;
constexpr int kSlots = 256;

struct Slot {
  // Null in a free slot. It is set last and cleared first, so the handler sees whole slots only.
  std::atomic<std::atomic<int32_t>*> flag{nullptr};
  std::atomic<int64_t> heardAt{0};
  int signal = 0;
  int32_t word = 0;
  napi_env env = nullptr;
  napi_ref array = nullptr;
};

Slot slots[kSlots];
struct sigaction previous[NSIG];
std::atomic<int> runningHandlers{0};
// Held by whoever takes or frees a slot, which the handler never does.
std::mutex changing;

int64_t milliseconds() {
  timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1000000 + 1;
}

void handle(int signal) {
  runningHandlers++;
  const int64_t now = milliseconds();
  bool taken = false;
  for (Slot& slot : slots) {
    std::atomic<int32_t>* flag = slot.flag;
    if (flag == nullptr || slot.signal != signal) continue;
    int32_t running = 0;
    flag->compare_exchange_strong(running, slot.word);
    int64_t never = 0;
    slot.heardAt.compare_exchange_strong(never, now);
    taken |= now - slot.heardAt < kEchoMilliseconds;
  }
  if (!taken) {
    // The run was told and has not ended, as when nobody reads its output. The signal gets its usual effect.
    sigaction(signal, &previous[signal], nullptr);
    raise(signal);
  }
  runningHandlers--;
}

// A script that adds its first listener, or removes its last, replaces our handler.
bool isOurs(int signal) {
  struct sigaction current;
  return sigaction(signal, nullptr, &current) == 0 && current.sa_handler == handle;
}

void freeSlot(void* data) {
  const std::lock_guard<std::mutex> lock(changing);
  Slot& freed = *static_cast<Slot*>(data);
  bool wanted = false;
  for (const Slot& slot : slots) wanted |= &slot != &freed && slot.flag != nullptr && slot.signal == freed.signal;
  if (!wanted && isOurs(freed.signal)) sigaction(freed.signal, &previous[freed.signal], nullptr);
  freed.flag = nullptr;
  // A handler on another thread may still hold the address.
  while (runningHandlers > 0) std::this_thread::yield();
  napi_delete_reference(freed.env, freed.array);
}

Napi::Value catchSignal(const Info& info) {
  const Napi::Env env = info.Env();
  const std::string name = stringArgument(info, 0, "signal");
  auto* flag = const_cast<std::atomic<int32_t>*>(stopFlagArgument(info, 1));
  const auto word = static_cast<int32_t>(integerArgument(info, 2, 1, INT32_MAX, "word"));
  if ((name != "SIGINT" && name != "SIGTERM") || flag == nullptr) {
    throw invalid("A stop flag and SIGINT or SIGTERM are needed.");
  }
  const std::lock_guard<std::mutex> lock(changing);
  for (Slot& slot : slots) {
    if (slot.flag != nullptr) continue;
    if (napi_create_reference(env, info[1], 1, &slot.array) != napi_ok) break;
    slot.signal = name == "SIGINT" ? SIGINT : SIGTERM;
    slot.word = word;
    slot.env = env;
    slot.heardAt = 0;
    slot.flag = flag;
    napi_add_env_cleanup_hook(env, freeSlot, &slot);
    if (!isOurs(slot.signal)) {
      struct sigaction action = {};
      action.sa_handler = handle;
      action.sa_flags = SA_RESTART;
      sigfillset(&action.sa_mask);
      sigaction(slot.signal, &action, &previous[slot.signal]);
    }
    return Napi::Number::New(env, static_cast<double>(&slot - slots));
  }
  return Napi::Number::New(env, -1);
}

Napi::Value releaseSignal(const Info& info) {
  Slot& slot = slots[integerArgument(info, 0, 0, kSlots - 1, "slot")];
  if (slot.flag == nullptr || slot.env != info.Env()) throw invalid("This thread does not hold that slot.");
  napi_remove_env_cleanup_hook(info.Env(), freeSlot, &slot);
  freeSlot(&slot);
  return info.Env().Undefined();
}

const EntryPoints kEntryPoints([](Napi::Env, Napi::Object exports) {
  addFunction<catchSignal>(exports, "catchSignal");
  addFunction<releaseSignal>(exports, "releaseSignal");
});

}  // namespace
}  // namespace ketvm
