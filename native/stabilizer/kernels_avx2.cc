#ifdef __x86_64__

#include <type_traits>
#include <utility>

#include "../dense/kernels.h"
#include "kernels.h"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#include "vector_kernels.h"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

namespace ketvm::stabilizer {

const Kernels& avx2Kernels() { return kGenericKernels<32>; }

}  // namespace ketvm::stabilizer

#endif
