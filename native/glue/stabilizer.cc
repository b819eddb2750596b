// The entry points of the stabilizer engine. native/stabilizer-addon.ts has their types.
#include "arguments.h"
#include "entry_points.h"
#include "stabilizer_commands.h"

namespace ketvm::stabilizer {
namespace {

constexpr double kMostLanes = 1 << 20;
constexpr double kMostActiveQubits = 30;

// The states of one JavaScript thread, known there by number, as the stores are.
class States {
 public:
  Napi::Value create(const Info& info) {
    const Kernels& kernels = kernelsFor(instructionSetArgument(info, 0));
    const MemoryBudget budget(integerArgument(info, 1, 0, kMostSafeInteger, "memory limit"));
    auto family = std::make_shared<Family>(Family{{pool_, kernels, budget, stopFlagArgument(info, 2)}, {}});
    if (info[2].IsObject()) family->stopFlag = Napi::Persistent(info[2].As<Napi::Object>());
    const Block block = {integerArgument(info, 3, 0, kMostSafeInteger, "seed"),
                         integerArgument(info, 4, 0, kMostSafeInteger, "shot number"),
                         integerArgument(info, 5, 1, kMostLanes, "count of lanes")};
    auto state = std::make_unique<State>(std::shared_ptr<Resources>(family, &family->resources), block);
    return keep(info.Env(), {std::move(state), family.get()});
  }

  Napi::Value defineChannel(const Info& info) {
    const size_t slot = integerArgument(info, 0, 0, StepRunner::kChannelSlots - 1, "channel");
    const Span<double> numbers = arrayArgument<double>(info, 1);
    runner_.defineChannel(slot, {numbers.data, numbers.length});
    return info.Env().Undefined();
  }

  Napi::Value run(const Info& info) {
    Entry& entry = entries_[handleArgument(info, 0)];
    State& state = *entry.state;
    const Span<double> queue = arrayArgument<double>(info, 2);
    const size_t length = integerArgument(info, 3, 0, static_cast<double>(queue.length), "queue length");
    const Span<int32_t> row = info.Length() > 4 ? arrayArgument<int32_t>(info, 4) : Span<int32_t>{nullptr, 0};
    if (info.Length() > 4 && row.length < 2 * wordsFor(state.block().lanes)) throw invalid("A row is too short.");
    Reply reply = guard(info, entry, [&] { return runner_.run(state, {queue.data, length, queue.length, row.data}); });
    if (queue.length > 0) queue.data[0] = static_cast<double>(state.bytes());
    if (queue.length > 1) queue.data[1] = static_cast<double>(state.nonClifford());
    if (reply.state) return keep(info.Env(), {std::move(reply.state), entry.family});
    return Napi::Number::New(info.Env(), reply.number);
  }

  Napi::Value absorb(const Info& info) {
    const size_t handle = handleArgument(info, 0), other = handleArgument(info, 2);
    State &ours = *entries_[handle].state, &theirs = *entries_[other].state;
    if (handle == other || !ours.sharesBlockWith(theirs)) throw invalid("Only two states of one block can be joined.");
    const bool joined = guard(info, entries_[handle], [&] { return ours.absorb(theirs); });
    if (joined) drop(other);
    return Napi::Boolean::New(info.Env(), joined);
  }

  Napi::Value dispose(const Info& info) {
    drop(handleArgument(info, 0));
    return info.Env().Undefined();
  }

  Napi::Value liveCount(const Info& info) {
    return Napi::Number::New(info.Env(), static_cast<double>(entries_.size() - freeHandles_.size()));
  }

 private:
  struct Family {
    Resources resources;
    // Keeps alive the memory that the resources point to.
    Napi::ObjectReference stopFlag;
    bool failed = false;
  };

  struct Entry {
    std::unique_ptr<State> state;
    // The state keeps it alive.
    Family* family = nullptr;
  };

  size_t handleArgument(const Info& info, size_t i) const {
    const size_t handle = integerArgument(info, i, 0, static_cast<double>(entries_.size()) - 1, "handle");
    if (!entries_[handle].state) throw invalid("The state has been disposed of.");
    return handle;
  }

  // Argument 1 is the limit on active qubits.
  template <typename Work>
  std::invoke_result_t<Work> guard(const Info& info, const Entry& entry, Work work) {
    Family& family = *entry.family;
    family.resources.activeLimit = static_cast<int>(integerArgument(info, 1, 0, kMostActiveQubits, "limit"));
    if (std::exchange(family.failed, true)) throw invalid("The state cannot be used after an error.");
    auto result = work();
    family.failed = false;
    return result;
  }

  Napi::Value keep(Napi::Env env, Entry entry) {
    if (freeHandles_.empty()) {
      entries_.emplace_back();
      freeHandles_.push_back(entries_.size() - 1);
    }
    const size_t handle = freeHandles_.back();
    freeHandles_.pop_back();
    entries_[handle] = std::move(entry);
    return Napi::Number::New(env, static_cast<double>(handle));
  }

  void drop(size_t handle) {
    freeHandles_.push_back(handle);
    entries_[handle] = {};
  }

  std::shared_ptr<Pool> pool_ = std::make_shared<Pool>();
  std::vector<Entry> entries_;
  std::vector<size_t> freeHandles_;
  StepRunner runner_;
};

const EntryPoints kEntryPoints([](Napi::Env env, Napi::Object exports) {
  States* states = perThread<States>(env);
  addMethod<&States::create>(exports, "createStabilizer", states);
  addMethod<&States::defineChannel>(exports, "defineChannel", states);
  addMethod<&States::run>(exports, "runStabilizer", states);
  addMethod<&States::absorb>(exports, "absorbStabilizer", states);
  addMethod<&States::dispose>(exports, "disposeStabilizer", states);
  addMethod<&States::liveCount>(exports, "liveStabilizers", states);
});

}  // namespace
}  // namespace ketvm::stabilizer
