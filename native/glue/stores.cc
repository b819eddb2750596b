// The entry points for dense and sparse stores. native/addon.ts has their types.
#include <unordered_map>

#include "arguments.h"
#include "commands.h"
#include "entry_points.h"

namespace ketvm {
namespace {

constexpr size_t kMostQubitsInDistribution = 24;

StoreOptions optionsArguments(const Info& info) {
  StoreOptions options;
  const std::string simulator = stringArgument(info, 1, "simulator");
  if (simulator == "dense" || simulator == "sparse") {
    options.simulator = simulator == "dense" ? Simulator::Dense : Simulator::Sparse;
  } else if (simulator != "auto") {
    throw invalid("The simulator must be auto, dense or sparse.");
  }
  const std::string precision = stringArgument(info, 2, "precision");
  if (precision != "double" && precision != "single") throw invalid("The precision must be double or single.");
  options.dense.precision = precision == "double" ? Precision::Double : Precision::Single;
  options.dense.instructionSet = instructionSetArgument(info, 3);
  options.dense.threads = static_cast<int>(integerArgument(info, 4, 1, 1024, "thread count"));
  options.dense.budget = std::make_shared<MemoryBudget>(integerArgument(info, 5, 0, kMostSafeInteger, "memory limit"));
  options.dense.stopFlag = stopFlagArgument(info, 6);
  return options;
}

// The stores of one JavaScript thread, known there by number. Objects with finalizers would cost more than all the
// work on a small state, and would hold their memory until a collection. What is left goes when the thread ends.
class Stores {
 public:
  Napi::Value create(const Info& info) {
    const uint64_t id = integerArgument(info, 0, 0, kMostSafeInteger, "family");
    const auto known = families_.find(id);
    std::shared_ptr<Family> family = known == families_.end() ? nullptr : known->second.lock();
    if (!family) {
      family.reset(new Family{optionsArguments(info), {}}, [this, id](Family* last) {
        families_.erase(id);
        delete last;
      });
      if (info[6].IsObject()) family->stopFlag = Napi::Persistent(info[6].As<Napi::Object>());
      families_[id] = family;
    }
    return keep(info.Env(), std::make_unique<Store>(std::shared_ptr<const StoreOptions>(family, &family->options)));
  }

  Napi::Value run(const Info& info) {
    const Span<double> queue = arrayArgument<double>(info, 1);
    const size_t length = integerArgument(info, 2, 0, static_cast<double>(queue.length), "queue length");
    Answer answer = withStore(info, [&](Store& store) {
      Answer last = reader_.run(store, queue.data, length);
      if (queue.length > 0) queue.data[0] = static_cast<double>(store.size());
      return last;
    });
    if (!answer.isStore) return Napi::Number::New(info.Env(), answer.number);
    return answer.store ? keep(info.Env(), std::move(answer.store)) : Napi::Number::New(info.Env(), -1);
  }

  Napi::Value distribution(const Info& info) {
    const Span<double> wires = arrayArgument<double>(info, 1);
    const Span<double> out = arrayArgument<double>(info, 2);
    if (wires.length > kMostQubitsInDistribution || out.length != size_t{1} << wires.length) {
      throw invalid("A distribution needs one number for each outcome of a few wires.");
    }
    withStore(info, [&](Store& store) {
      store.distribution(reader_.distinctWires(store, wires.data, wires.length), out.data);
    });
    return info.Env().Undefined();
  }

  Napi::Value countTerms(const Info& info) {
    const uint64_t limit = integerArgument(info, 1, 0, kMostSafeInteger, "limit");
    const uint64_t count = withStore(info, [&](Store& store) { return store.countTerms(limit); });
    return Napi::Number::New(info.Env(), static_cast<double>(count));
  }

  Napi::Value listTerms(const Info& info) {
    const Span<double> wires = arrayArgument<double>(info, 1);
    const Span<double> values = arrayArgument<double>(info, 3);
    const size_t count = values.length / 2;
    napi_typedarray_type type;
    size_t length = 0;
    void* digits = nullptr;
    if (napi_get_typedarray_info(info.Env(), info[2], &type, &length, &digits, nullptr, nullptr) != napi_ok ||
        type != napi_uint8_array || length < static_cast<double>(count) * static_cast<double>(wires.length)) {
      throw invalid("The digits need a Uint8Array with room for every wire of every term.");
    }
    withStore(info, [&](Store& store) {
      const std::vector<int> listed = reader_.distinctWires(store, wires.data, wires.length);
      store.listTerms(listed, count, static_cast<uint8_t*>(digits), values.data);
    });
    return info.Env().Undefined();
  }

  Napi::Value dispose(const Info& info) {
    const size_t handle = handleArgument(info);
    freeHandles_.push_back(handle);
    entries_[handle] = {};
    return info.Env().Undefined();
  }

  Napi::Value liveCount(const Info& info) {
    return Napi::Number::New(info.Env(), static_cast<double>(entries_.size() - freeHandles_.size()));
  }

 private:
  struct Family {
    StoreOptions options;
    // Keeps alive the memory that the options point to.
    Napi::ObjectReference stopFlag;
  };

  struct Entry {
    std::unique_ptr<Store> store;
    bool failed = false;
  };

  size_t handleArgument(const Info& info) const {
    const size_t handle = integerArgument(info, 0, 0, static_cast<double>(entries_.size()) - 1, "handle");
    if (!entries_[handle].store) throw invalid("The state has been disposed of.");
    return handle;
  }

  template <typename Use>
  std::invoke_result_t<Use, Store&> withStore(const Info& info, Use use) {
    Entry& entry = entries_[handleArgument(info)];
    if (entry.failed) throw invalid("The state cannot be used after an error.");
    try {
      return use(*entry.store);
    } catch (const BufferRefused& refusal) {
      entry.failed = true;
      throw entry.store->explain(refusal);
    } catch (...) {
      entry.failed = true;
      throw;
    }
  }

  Napi::Value keep(Napi::Env env, std::unique_ptr<Store> store) {
    if (freeHandles_.empty()) {
      entries_.emplace_back();
      freeHandles_.push_back(entries_.size() - 1);
    }
    const size_t handle = freeHandles_.back();
    freeHandles_.pop_back();
    entries_[handle].store = std::move(store);
    return Napi::Number::New(env, static_cast<double>(handle));
  }

  // Before the entries, whose families strike themselves off as they go.
  std::unordered_map<uint64_t, std::weak_ptr<Family>> families_;
  std::vector<Entry> entries_;
  std::vector<size_t> freeHandles_;
  CommandReader reader_;
};

void addStores(Napi::Env env, Napi::Object exports) {
  Stores* stores = perThread<Stores>(env);
  addMethod<&Stores::create>(exports, "create", stores);
  addMethod<&Stores::run>(exports, "run", stores);
  addMethod<&Stores::distribution>(exports, "distribution", stores);
  addMethod<&Stores::countTerms>(exports, "countTerms", stores);
  addMethod<&Stores::listTerms>(exports, "listTerms", stores);
  addMethod<&Stores::dispose>(exports, "dispose", stores);
  addMethod<&Stores::liveCount>(exports, "liveCount", stores);

  Napi::Array sets = Napi::Array::New(env);
  for (const InstructionSet set : {InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512}) {
    if (isSupported(set)) sets[sets.Length()] = nameOf(set);
  }
  exports["instructionSets"] = sets;
}

const EntryPoints kEntryPoints(addStores);

}  // namespace
}  // namespace ketvm
