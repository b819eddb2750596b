// The Node-API entry points. native/addon.ts has their types.
#include <napi.h>

#include <cmath>
#include <new>
#include <unordered_map>

#include "commands.h"

namespace ketvm {
namespace {

using Info = Napi::CallbackInfo;

constexpr double kMostSafeInteger = 9007199254740991;
constexpr size_t kMostQubitsInDistribution = 24;

EngineError invalid(const std::string& message) { return EngineError(EngineError::Reason::Invalid, message); }

uint64_t integerArgument(const Info& info, size_t i, double least, double most, const char* name) {
  double number = 0;
  const bool isNumber = napi_get_value_double(info.Env(), info[i], &number) == napi_ok;
  if (!isNumber || !(number >= least && number <= most) || std::floor(number) != number) {
    throw invalid(std::string("The native engine was handed a bad ") + name + ".");
  }
  return static_cast<uint64_t>(number);
}

std::string stringArgument(const Info& info, size_t i, const char* name) {
  if (!info[i].IsString()) throw invalid(std::string("The ") + name + " must be a string.");
  return info[i].As<Napi::String>();
}

struct Numbers {
  double* data;
  size_t length;
};

// No JavaScript runs while the numbers are in use, so their buffer cannot be detached.
Numbers numbersArgument(const Info& info, size_t i) {
  napi_typedarray_type type;
  size_t length = 0;
  void* data = nullptr;
  const napi_status status = napi_get_typedarray_info(info.Env(), info[i], &type, &length, &data, nullptr, nullptr);
  if (status != napi_ok || type != napi_float64_array) throw invalid("The native engine expected a Float64Array.");
  return {static_cast<double*>(data), length};
}

// The buffer must be a shared one: any other could be detached while a store points into it.
const std::atomic<int32_t>* stopFlagArgument(const Info& info, size_t i) {
  if (info[i].IsUndefined()) return nullptr;
  napi_typedarray_type type;
  size_t length = 0;
  void* data = nullptr;
  napi_value buffer;
  if (napi_get_typedarray_info(info.Env(), info[i], &type, &length, &data, &buffer, nullptr) != napi_ok ||
      type != napi_int32_array || length == 0 || Napi::Value(info.Env(), buffer).IsArrayBuffer()) {
    throw invalid("The stop flag must be an Int32Array on a SharedArrayBuffer.");
  }
  return static_cast<const std::atomic<int32_t>*>(data);
}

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
  const std::string name = stringArgument(info, 3, "instruction set");
  const std::optional<InstructionSet> set = instructionSetNamed(name);
  if (!set || !isSupported(*set)) throw invalid("This processor has no instruction set called \"" + name + "\".");
  options.dense.instructionSet = *set;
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
    const Numbers queue = numbersArgument(info, 1);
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
    const Numbers wires = numbersArgument(info, 1);
    const Numbers out = numbersArgument(info, 2);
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
    const Numbers wires = numbersArgument(info, 1);
    const Numbers values = numbersArgument(info, 3);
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

Napi::Error errorFor(Napi::Env env, EngineError::Reason reason, const char* message) {
  constexpr const char* kNames[] = {"memory", "stopped", "invalid"};
  Napi::Error error = Napi::Error::New(env, message);
  error.Set("reason", kNames[static_cast<int>(reason)]);
  return error;
}

// The JavaScript form of the exception that is being handled.
Napi::Error currentError(Napi::Env env) {
  try {
    throw;
  } catch (const Napi::Error& error) {
    return error;
  } catch (const EngineError& error) {
    return errorFor(env, error.reason(), error.what());
  } catch (const Shortfall& shortfall) {
    Napi::Object details = Napi::Object::New(env);
    details["form"] = shortfall.dense ? "dense" : "sparse";
    details["qubits"] = shortfall.qubits;
    details["terms"] = shortfall.terms;
    details["bytes"] = shortfall.bytes;
    details["heldByCopies"] = shortfall.heldByCopies;
    Napi::Error error = errorFor(env, EngineError::Reason::Memory, "The state does not fit in memory.");
    error.Set("shortfall", details);
    return error;
  } catch (const std::bad_alloc&) {
    return errorFor(env, EngineError::Reason::Memory, "The system has no more memory for the state.");
  } catch (const std::exception& error) {
    return errorFor(env, EngineError::Reason::Invalid, error.what());
  }
}

template <Napi::Value (Stores::*kMethod)(const Info&)>
Napi::Value guarded(const Info& info) {
  try {
    return (static_cast<Stores*>(info.Data())->*kMethod)(info);
  } catch (...) {
    throw currentError(info.Env());
  }
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  Stores* stores = new Stores;
  env.SetInstanceData(stores);
  exports["create"] = Napi::Function::New<guarded<&Stores::create>>(env, "create", stores);
  exports["run"] = Napi::Function::New<guarded<&Stores::run>>(env, "run", stores);
  exports["distribution"] = Napi::Function::New<guarded<&Stores::distribution>>(env, "distribution", stores);
  exports["countTerms"] = Napi::Function::New<guarded<&Stores::countTerms>>(env, "countTerms", stores);
  exports["listTerms"] = Napi::Function::New<guarded<&Stores::listTerms>>(env, "listTerms", stores);
  exports["dispose"] = Napi::Function::New<guarded<&Stores::dispose>>(env, "dispose", stores);
  exports["liveCount"] = Napi::Function::New<guarded<&Stores::liveCount>>(env, "liveCount", stores);

  Napi::Array sets = Napi::Array::New(env);
  for (const InstructionSet set : {InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512}) {
    if (isSupported(set)) sets[sets.Length()] = nameOf(set);
  }
  exports["instructionSets"] = sets;
  return exports;
}

}  // namespace

NODE_API_MODULE(ketvm, initialise)

}  // namespace ketvm
