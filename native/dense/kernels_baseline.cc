#include <type_traits>
#include <utility>

#include "kernels.h"
#include "kernels_generic.h"

namespace ketvm::dense {

// NEON has 32 registers, and SSE2 has 16.
#ifdef __aarch64__
constexpr int kRegisterBits = 4;
#else
constexpr int kRegisterBits = 3;
#endif

const Kernels& baselineKernels(Precision precision) { return genericKernels<16, kRegisterBits>(precision); }

}  // namespace ketvm::dense
