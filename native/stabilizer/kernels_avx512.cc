#ifdef __x86_64__

#include <type_traits>
#include <utility>

#include "../dense/kernels.h"
#include "kernels.h"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512dq,fma")
#endif

#include "vector_kernels.h"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

namespace ketvm::stabilizer {

const Kernels& avx512Kernels() { return kGenericKernels<64>; }

}  // namespace ketvm::stabilizer

#endif
