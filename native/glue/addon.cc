// The Node-API module. The other files of this folder add its entry points.
#include <new>
#include <vector>

#include "../store.h"
#include "entry_points.h"

namespace ketvm {
namespace {

auto& adders() {
  static std::vector<void (*)(Napi::Env, Napi::Object)> all;
  return all;
}

Napi::Error errorFor(Napi::Env env, EngineError::Reason reason, const char* message) {
  constexpr const char* kNames[] = {"memory", "stopped", "invalid", "unsupported"};
  Napi::Error error = Napi::Error::New(env, message);
  error.Set("reason", kNames[static_cast<int>(reason)]);
  return error;
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  for (const auto add : adders()) add(env, exports);
  return exports;
}

}  // namespace

EntryPoints::EntryPoints(void (*add)(Napi::Env, Napi::Object)) { adders().push_back(add); }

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

NODE_API_MODULE(ketvm, initialise)

}  // namespace ketvm
