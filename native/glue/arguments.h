// Reads the arguments of an entry point, trusting none. Each function throws an EngineError for a bad one.
#pragma once

#include <napi.h>

#include <atomic>
#include <string>
#include <type_traits>

#include "../dense/options.h"
#include "../engine_error.h"

namespace ketvm {

using Info = Napi::CallbackInfo;

constexpr double kMostSafeInteger = 9007199254740991;

inline EngineError invalid(const std::string& message) { return EngineError(EngineError::Reason::Invalid, message); }

uint64_t integerArgument(const Info& info, size_t i, double least, double most, const char* name);
std::string stringArgument(const Info& info, size_t i, const char* name);
// One that this processor runs.
InstructionSet instructionSetArgument(const Info& info, size_t i);
// Null for undefined. The buffer must be a shared one: any other could be detached while the engine points into it.
const std::atomic<int32_t>* stopFlagArgument(const Info& info, size_t i);

template <typename T>
struct Span {
  T* data;
  size_t length;
};

// A Float64Array, an Int32Array or a Uint8Array. No JavaScript may run while it is in use, for that could detach it.
template <typename T>
Span<T> arrayOf(Napi::Value value) {
  static_assert(std::is_same_v<T, double> || (std::is_integral_v<T> && (sizeof(T) == 4 || sizeof(T) == 1)));
  constexpr auto kType = sizeof(T) == 8 ? napi_float64_array : sizeof(T) == 4 ? napi_int32_array : napi_uint8_array;
  constexpr const char* kName = sizeof(T) == 8 ? "a Float64Array" : sizeof(T) == 4 ? "an Int32Array" : "a Uint8Array";
  napi_typedarray_type type;
  size_t length = 0;
  void* data = nullptr;
  const napi_status status = napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr);
  if (status != napi_ok || type != kType) throw invalid(std::string("The native engine expected ") + kName + ".");
  return {static_cast<T*>(data), length};
}

template <typename T>
Span<T> arrayArgument(const Info& info, size_t i) {
  return arrayOf<T>(info[i]);
}

}  // namespace ketvm
