#include <type_traits>
#include <utility>

#include "../dense/kernels.h"
#include "kernels.h"
#include "vector_kernels.h"

namespace ketvm::stabilizer {

const Kernels& baselineKernels() { return kGenericKernels<16>; }

const Kernels& kernelsFor([[maybe_unused]] InstructionSet set) {
#ifdef __x86_64__
  if (set == InstructionSet::Avx512) return avx512Kernels();
  if (set == InstructionSet::Avx2) return avx2Kernels();
#endif
  return baselineKernels();
}

}  // namespace ketvm::stabilizer
