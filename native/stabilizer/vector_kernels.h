// The loops over the amplitudes of the dense part. Only kernels_*.cc include this.
#pragma once

#include "../dense/simd.h"
#include "lane_kernels.h"
#include "row_kernels.h"

namespace ketvm::stabilizer {
// Each instruction set must get its own copy: the linker would merge functions of the same name.
namespace {

template <int kBytes>
struct VectorLoops {
  using Simd = dense::Simd<double, kBytes>;
  using Vector = typename Simd::Vector;
  static constexpr size_t kWidth = Simd::kLanes;

  static KETVM_INLINE Vector load(const double* from) { return *reinterpret_cast<const Vector*>(from); }
  static KETVM_INLINE void store(double* to, Vector vector) { *reinterpret_cast<Vector*>(to) = vector; }

  static KETVM_INLINE double sum(Vector vector) {
    double total = vector[0];
    for (size_t i = 1; i < kWidth; i++) total += vector[i];
    return total;
  }

  // The value, negated in the lanes that have an odd number of the bits of z.
  static KETVM_INLINE Vector signs(double value, size_t z) {
    return Simd::select(Simd::oddLanes(z), Simd::broadcast(-value), Simd::broadcast(value));
  }

  // A multiple of a Pauli operator whose x has the low bits `kFlips`.
  template <int kFlips>
  struct Operator {
    size_t x, z;
    Vector factors[2];

    KETVM_INLINE Operator(RealPauli p, double scale) : x(p.x & -kWidth), z(p.z) {
      factors[0] = signs(p.sign * scale, p.z);
      factors[1] = -factors[0];
    }

    // Its result at j, from the vector at j ^ x.
    KETVM_INLINE Vector at(size_t j, Vector partner) const {
      return factors[__builtin_parityll(j & z)] * Simd::template flipLanes<kFlips>(partner);
    }
  };

  template <int kFlips = 0, typename Use>
  static KETVM_INLINE auto withOperator(RealPauli p, double scale, Use use) {
    if constexpr (kFlips + 1 < kWidth) {
      if (p.x % kWidth != kFlips) return withOperator<kFlips + 1>(p, scale, use);
    }
    return use(Operator<kFlips>(p, scale));
  }

  // The next vector in which the pivot is 0.
  static KETVM_INLINE size_t after(size_t j, size_t pivot) { return ((j | pivot) + kWidth) & ~pivot; }

  static void rotate(double* to, const double* from, size_t length, RealPauli g, double cos, double sin) {
    withOperator(g, sin, [=](const auto op) {
      if (op.x == 0) {
        for (size_t j = 0; j < length; j += kWidth) store(to + j, cos * load(from + j) + op.at(j, load(from + j)));
        return;
      }
      const size_t pivot = size_t{1} << (63 - __builtin_clzll(op.x));
      for (size_t j = 0; j < length; j = after(j, pivot)) {
        const Vector a = load(from + j), b = load(from + (j ^ op.x));
        store(to + j, cos * a + op.at(j, b));
        store(to + (j ^ op.x), cos * b + op.at(j ^ op.x, a));
      }
    });
  }

  static Pair weigh(const double* from, size_t length, RealPauli p, size_t pivot) {
    return withOperator(p, 1, [=](const auto op) {
      const size_t skipped = p.x == 0 ? 0 : pivot;
      Vector plus[2] = {}, minus[2] = {};
      const auto add = [&](size_t j, int i) {
        const Vector a = load(from + j), b = op.at(j, load(from + (j ^ op.x)));
        plus[i] += (a + b) * (a + b);
        minus[i] += (a - b) * (a - b);
      };
      // Two sums each, so that an addition need not wait for the last.
      for (size_t j = 0; j < length; j = after(j, skipped)) {
        add(j, 0);
        j = after(j, skipped);
        if (j < length) add(j, 1);
      }
      return Pair{sum(plus[0] + plus[1]), sum(minus[0] + minus[1])};
    });
  }

  static void project(double* to, const double* from, size_t length, RealPauli p, size_t pivot, double scale) {
    withOperator(p, scale, [=](const auto op) {
      double* next = to;
      for (size_t j = 0; j < length; j = after(j, pivot), next += kWidth) {
        const Vector a = load(from + j);
        if (op.x != 0) {
          store(next, scale * a + op.at(j, load(from + (j ^ op.x))));
        } else {
          const Vector factor = op.at(j, Simd::broadcast(1.0));
          store(next, (scale + factor) * a + (scale - factor) * load(from + j + pivot));
        }
      }
    });
  }

  static KETVM_INLINE Vector times(Vector vector, double real, Vector imaginary) {
    return real * vector + imaginary * Simd::template flipLanes<1>(vector);
  }

  static void extend(double* parts, size_t length, double low, Pair high) {
    const Vector imaginary = signs(-high.second, 1);
    for (size_t j = 0; j < length; j += kWidth) {
      const Vector vector = load(parts + j);
      store(parts + j, low * vector);
      store(parts + length + j, times(vector, high.first, imaginary));
    }
  }

  static Pair overlap(const double* a, const double* b, size_t length) {
    Vector real = {}, imaginary = {};
    for (size_t j = 0; j < length; j += kWidth) {
      real += load(a + j) * load(b + j);
      imaginary += load(a + j) * Simd::template flipLanes<1>(load(b + j));
    }
    return {sum(real), sum(imaginary * signs(1, 1))};
  }

  static double distance(const double* a, const double* b, size_t length, Pair factor) {
    const Vector imaginary = signs(-factor.second, 1);
    Vector total = {};
    for (size_t j = 0; j < length; j += kWidth) {
      const Vector difference = times(load(a + j), factor.first, imaginary) - load(b + j);
      total += difference * difference;
    }
    return sum(total);
  }

  static constexpr VectorKernels kKernels = {kWidth, rotate, weigh, project, extend, overlap, distance};
};

template <int kBytes>
constexpr Kernels kGenericKernels = {LaneLoops<kBytes>::kKernels, RowLoops::kKernels, VectorLoops<kBytes>::kKernels,
                                     VectorLoops<16>::kKernels};

}  // namespace
}  // namespace ketvm::stabilizer
