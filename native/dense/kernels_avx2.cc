#ifdef __x86_64__

#include <type_traits>
#include <utility>

#include "kernels.h"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#include "kernels_generic.h"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

namespace ketvm::dense {

const Kernels& avx2Kernels(Precision precision) { return genericKernels<32, 3>(precision); }

}  // namespace ketvm::dense

#endif
