#include "options.h"

#include <string>

#include "../engine_error.h"
#include "kernels.h"

namespace ketvm {

bool isSupported(InstructionSet set) {
#ifdef __x86_64__
  const bool hasAvx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (set == InstructionSet::Avx2) return hasAvx2;
  if (set == InstructionSet::Avx512) {
    return hasAvx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
  }
#endif
  return set == InstructionSet::Baseline;
}

InstructionSet bestInstructionSet() {
  if (isSupported(InstructionSet::Avx512)) return InstructionSet::Avx512;
  return isSupported(InstructionSet::Avx2) ? InstructionSet::Avx2 : InstructionSet::Baseline;
}

const char* nameOf(InstructionSet set) {
  return set == InstructionSet::Avx512 ? "avx512" : set == InstructionSet::Avx2 ? "avx2" : "baseline";
}

std::optional<InstructionSet> instructionSetNamed(std::string_view name) {
  for (InstructionSet set : {InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512}) {
    if (name == nameOf(set)) return set;
  }
  return std::nullopt;
}

const dense::Kernels& dense::kernelsFor(InstructionSet set, Precision precision) {
  if (!isSupported(set)) {
    throw EngineError(EngineError::Reason::Invalid, std::string("this processor does not support ") + nameOf(set));
  }
#ifdef __x86_64__
  if (set == InstructionSet::Avx512) return avx512Kernels(precision);
  if (set == InstructionSet::Avx2) return avx2Kernels(precision);
#endif
  return baselineKernels(precision);
}

}  // namespace ketvm
