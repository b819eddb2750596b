// How a file of this folder adds its functions to the addon:
//
//   const EntryPoints kEntryPoints([](Napi::Env, Napi::Object exports) { addFunction<sum>(exports, "sum"); });
#pragma once

#include <napi.h>

namespace ketvm {

// A global of this type has its function called for each thread that loads the addon.
struct EntryPoints {
  explicit EntryPoints(void (*add)(Napi::Env env, Napi::Object exports));
};

// The JavaScript form of the exception that is being handled.
Napi::Error currentError(Napi::Env env);

// An object that lasts until the JavaScript thread ends.
template <typename T>
T* perThread(Napi::Env env) {
  T* object = new T;
  napi_add_env_cleanup_hook(env, [](void* held) { delete static_cast<T*>(held); }, object);
  return object;
}

template <auto kFunction, typename T>
Napi::Value guarded(const Napi::CallbackInfo& info) {
  try {
    if constexpr (std::is_void_v<T>) {
      return kFunction(info);
    } else {
      return (static_cast<T*>(info.Data())->*kFunction)(info);
    }
  } catch (...) {
    throw currentError(info.Env());
  }
}

// Both take a CallbackInfo and return a Value. What they throw becomes a JavaScript error.
template <auto kFunction>
void addFunction(Napi::Object exports, const char* name) {
  exports[name] = Napi::Function::New<guarded<kFunction, void>>(exports.Env(), name);
}

template <auto kMethod, typename T>
void addMethod(Napi::Object exports, const char* name, T* object) {
  exports[name] = Napi::Function::New<guarded<kMethod, T>>(exports.Env(), name, object);
}

}  // namespace ketvm
