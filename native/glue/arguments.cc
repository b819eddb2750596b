#include "arguments.h"

#include <cmath>

namespace ketvm {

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

InstructionSet instructionSetArgument(const Info& info, size_t i) {
  const std::string name = stringArgument(info, i, "instruction set");
  const std::optional<InstructionSet> set = instructionSetNamed(name);
  if (!set || !isSupported(*set)) throw invalid("This processor has no instruction set called \"" + name + "\".");
  return *set;
}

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

}  // namespace ketvm
