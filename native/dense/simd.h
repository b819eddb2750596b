// A SIMD vector of any width, in the vector extensions that GCC and Clang share. Only the kernels include this.
#pragma once

#define KETVM_INLINE inline __attribute__((always_inline))
#define KETVM_UNROLL _Pragma("GCC unroll 16")

namespace ketvm::dense {
// Each instruction set must get its own copy: the linker would merge functions of the same name.
namespace {

KETVM_INLINE void fetchRun(Lookahead& lookahead) {
  if (lookahead.address == nullptr) return;
  KETVM_UNROLL
  for (int line = 0; line < 1 << kRunPower; line += 64) __builtin_prefetch(lookahead.address + line, 0, 2);
  lookahead.address += lookahead.runs.stepTo(++lookahead.fetched);
  if (lookahead.fetched == lookahead.runs.length()) lookahead.address = nullptr;
}

// One run is fetched for every four that are worked on.
constexpr uint32_t groupsPerFetch(size_t groupBytes) { return ((4 << kRunPower) + groupBytes - 1) / groupBytes; }

template <typename RealType, int kBytes>
struct Simd {
  using Real = RealType;
  using Integer = std::conditional_t<sizeof(Real) == 8, int64_t, int32_t>;
  typedef Real Vector __attribute__((vector_size(kBytes), may_alias));
  typedef Integer Mask __attribute__((vector_size(kBytes)));

  static constexpr int kLanes = kBytes / sizeof(Real);
  static constexpr Layout kLayout = {lowestOf(sizeof(Real)), lowestOf(kLanes)};
  using EachLane = std::make_integer_sequence<int, kLanes>;

  // One complex number a lane, as it lies in memory.
  struct Pack {
    Vector re, im;
  };

  static KETVM_INLINE Pack load(const std::byte* address) {
    const Vector* parts = reinterpret_cast<const Vector*>(address);
    return {parts[0], parts[1]};
  }

  static KETVM_INLINE void store(std::byte* address, const Pack& pack) {
    Vector* parts = reinterpret_cast<Vector*>(address);
    parts[0] = pack.re;
    parts[1] = pack.im;
  }

  static KETVM_INLINE Vector broadcast(Real value) { return value - Vector{}; }

  static KETVM_INLINE Pack broadcast(const Complex& value) {
    return {broadcast(static_cast<Real>(value.real())), broadcast(static_cast<Real>(value.imag()))};
  }

  static KETVM_INLINE Vector select(Mask mask, Vector yes, Vector no) {
    return (Vector)((mask & (Mask)yes) | (~mask & (Mask)no));
  }

  static KETVM_INLINE Pack select(Mask mask, const Pack& yes, const Pack& no) {
    return {select(mask, yes.re, no.re), select(mask, yes.im, no.im)};
  }

  static KETVM_INLINE Pack times(const Pack& a, const Pack& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }

  static KETVM_INLINE Vector norm(const Pack& a) { return a.re * a.re + a.im * a.im; }

  // a · b + c.
  static KETVM_INLINE Pack timesPlus(const Pack& a, const Pack& b, const Pack& c) {
    return {a.re * b.re + (c.re - a.im * b.im), a.re * b.im + (c.im + a.im * b.re)};
  }

  template <int... kLane>
  static KETVM_INLINE Mask laneNumbers(std::integer_sequence<int, kLane...>) {
    return Mask{kLane...};
  }

  // The lanes that pass those of the controls that are lane bits.
  static KETVM_INLINE Mask lanesWhere(Controls controls) {
    const Integer mask = controls.mask & kLayout.lanes();
    const Integer value = controls.value & kLayout.lanes();
    return (laneNumbers(EachLane{}) & mask) == value;
  }

  static KETVM_INLINE Mask oddLanes(QubitMask parity) {
    Mask bits = laneNumbers(EachLane{}) & static_cast<Integer>(parity & kLayout.lanes());
    bits ^= bits >> 2;
    bits ^= bits >> 1;
    return -(bits & 1);
  }

  template <int kFlips, int... kLane>
  static KETVM_INLINE Vector shuffle(Vector vector, std::integer_sequence<int, kLane...>) {
#ifdef __clang__
    return __builtin_shufflevector(vector, vector, (kLane ^ kFlips)...);
#else
    return __builtin_shuffle(vector, Mask{(kLane ^ kFlips)...});
#endif
  }

  // Lane l of the result is lane l ^ kFlips of the vector.
  template <int kFlips>
  static KETVM_INLINE Vector flipLanes(Vector vector) {
    return shuffle<kFlips>(vector, EachLane{});
  }

  // The same for flips that are known only at run time. Not every instruction set can shuffle by a variable.
  template <int kFlip = 1>
  static KETVM_INLINE Pack flipLanes(Pack pack, QubitMask flips) {
    if constexpr (kFlip < kLanes) {
      if (flips & kFlip) pack = {flipLanes<kFlip>(pack.re), flipLanes<kFlip>(pack.im)};
      return flipLanes<2 * kFlip>(pack, flips);
    } else {
      return pack;
    }
  }
};

}  // namespace
}  // namespace ketvm::dense
