// The kernels of pauli_sum.h, which has the idea. Only kernels_generic.h includes this.
#pragma once

#include "simd.h"

namespace ketvm::dense {
namespace {

template <typename S>
class PauliKernels {
 public:
  static void addSums(const std::byte* data, Region region, const PauliGroup& group, double* sums,
                      Lookahead& lookahead) {
    // The two amplitudes of a pair give the same share, so one of the flipped bits stays 0 and the share counts twice.
    const QubitMask x = group.terms->pauli.x, flips = x & ~kLanes;
    const QubitMask candidates = flips & region.bits ? flips & region.bits : flips;
    const QubitMask pivot = candidates == 0 ? 0 : bit(63 - __builtin_clzll(candidates));
    if (region.base & pivot) return;
    const Plan plan(region.bits & ~pivot, x, group);
    const auto run = plan.unrolled == 0 ? (plan.laneFlips ? gather<true, 1> : gather<false, 1>)
                                        : (plan.laneFlips ? gather<true, 4> : gather<false, 4>);
    Pack patterns[1 << kMostPatternBits];
    QubitMask rest = 0;
    do {
      const QubitMask base = region.base | rest;
      run(data, base, plan, patterns, lookahead);
      transform(patterns, plan.patterns.own.length());
      for (size_t i = 0; i < group.count; ++i) {
        const PauliString pauli = group.terms[i].pauli;
        const Pack& pattern = patterns[plan.patternOf(pauli.z)];
        const Vector shares = signedLanes(parityOf(x & pauli.z) ? pattern.im : pattern.re, pauli.z, base);
        double sum = 0;
        for (int lane = 0; lane < S::kLanes; ++lane) sum += shares[lane];
        sums[i] += pivot != 0 ? 2 * sum : sum;
      }
    } while ((rest = nextWithin(rest, plan.rest)) != 0);
  }

  static void addImage(std::byte* data, Region region, const PauliGroup& group, Controls half, Lookahead& lookahead) {
    const QubitMask x = group.terms->pauli.x;
    const Plan plan(region.bits & ~half.mask, x | half.mask, group);
    const auto run = plan.unrolled == 0 ? (plan.laneFlips ? scatter<true, 1> : scatter<false, 1>)
                                        : (plan.laneFlips ? scatter<true, 4> : scatter<false, 4>);
    const uint32_t length = plan.patterns.own.length();
    Pack patterns[1 << kMostPatternBits];
    QubitMask rest = 0;
    do {
      const QubitMask base = region.base | rest | (half.value & ~kLanes);
      for (uint32_t i = 0; i < length; ++i) patterns[i] = Pack{};
      for (size_t i = 0; i < group.count; ++i) {
        const PauliTerm& term = group.terms[i];
        Pack& pattern = patterns[plan.patternOf(term.pauli.z)];
        const Vector value = S::select(S::lanesWhere(half), S::broadcast(static_cast<Real>(term.value)), Vector{});
        (parityOf(x & term.pauli.z) ? pattern.im : pattern.re) += signedLanes(value, term.pauli.z, base);
      }
      transform(patterns, length);
      run(data, base, plan, patterns, lookahead);
    } while ((rest = nextWithin(rest, plan.rest)) != 0);
  }

 private:
  using Real = typename S::Real;
  using Vector = typename S::Vector;
  using Pack = typename S::Pack;
  static constexpr Layout kLayout = S::kLayout;
  static constexpr QubitMask kLanes = kLayout.lanes();
  // So many packs stay in the first-level cache.
  static constexpr int kMostPatternBits = 8;

  // Follows the addresses of a pack and of its partner.
  struct PairWalk {
    Walk own, partner;

    KETVM_INLINE PairWalk(QubitMask bits, QubitMask flips) {
      for (int position : Members(bits)) {
        own.addBit(kLayout.stride(position));
        partner.addBit(flips & bit(position) ? -kLayout.stride(position) : kLayout.stride(position));
      }
    }
  };

  // Shares out a region's bits. The group's signs differ in the pattern bits and in the rest, for which there is no
  // room in the transform. They agree in all others, of which two that change no sign are unrolled.
  struct Plan {
    QubitMask flips, laneFlips, patternBits, rest, unrolled;
    PairWalk patterns, steps;
    // The bits of the steps' counter that change the sign.
    uint32_t signBits;
    int64_t offsets[4];

    KETVM_INLINE Plan(QubitMask bits, QubitMask x, const PauliGroup& group)
        : flips(x & ~kLanes),
          laneFlips(x & kLanes),
          patternBits(lowestBits(bits & ~kLanes & group.varying, kMostPatternBits)),
          rest(bits & ~kLanes & group.varying & ~patternBits),
          unrolled(twoOf(bits & ~(kLanes | group.varying | group.terms->pauli.z | x))),
          patterns(patternBits, x),
          steps(bits & ~(kLanes | group.varying | unrolled), x),
          signBits(packed(group.terms->pauli.z, bits & ~(kLanes | group.varying | unrolled))) {
      for (int i = 0; i < 4; ++i) offsets[i] = kLayout.offset(spread(i, unrolled));
    }

    KETVM_INLINE uint32_t patternOf(QubitMask z) const { return packed(z, patternBits); }
  };

  // Two of the bits, or none.
  static KETVM_INLINE QubitMask twoOf(QubitMask bits) { return countOf(bits) < 2 ? 0 : lowestBits(bits, 2); }

  // The inverse of `spread`.
  static KETVM_INLINE uint32_t packed(QubitMask value, QubitMask mask) {
    uint32_t result = 0;
    int place = 0;
    for (int position : Members(mask)) result |= static_cast<uint32_t>(value >> position & 1) << place++;
    return result;
  }

  static KETVM_INLINE Vector signedLanes(Vector vector, QubitMask z, QubitMask base) {
    if (parityOf(z & base)) vector = -vector;
    return S::select(S::oddLanes(z), -vector, vector);
  }

  static KETVM_INLINE Vector signOf(uint32_t step, const Plan& plan) {
    static constexpr Real kSigns[2] = {1, -1};
    return S::broadcast(kSigns[__builtin_parity(step & plan.signBits)]);
  }

  static KETVM_INLINE void transform(Pack* packs, uint32_t length) {
    for (uint32_t span = 1; span < length; span *= 2) {
      for (uint32_t low = 0; low < length; low = (low + span + 1) & ~span) {
        const Pack a = packs[low], b = packs[low + span];
        packs[low] = {a.re + b.re, a.im + b.im};
        packs[low + span] = {a.re - b.re, a.im - b.im};
      }
    }
  }

  // For each pattern, the signed sum of its amplitudes times the conjugates of their partners.
  template <bool kAcrossLanes, int kPacks>
  static void gather(const std::byte* data, QubitMask base, const Plan& plan, Pack* patterns, Lookahead& lookahead) {
    const std::byte *own = data + kLayout.offset(base), *partner = data + kLayout.offset(base ^ plan.flips);
    const int64_t offsets[4] = {0, plan.offsets[1], plan.offsets[2], plan.offsets[3]};
    const uint32_t steps = plan.steps.own.length();
    for (uint32_t pattern = 1, length = plan.patterns.own.length(); pattern <= length; ++pattern) {
      Pack sum{};
      const std::byte *a = own, *b = partner;
      for (uint32_t step = 1; step <= steps; ++step) {
        if (step % groupsPerFetch(2 * kPacks * sizeof(Pack)) == 0) fetchRun(lookahead);
        Pack run{};
        KETVM_UNROLL
        for (int i = 0; i < kPacks; ++i) {
          const Pack u = S::load(a + offsets[i]), loaded = S::load(b + offsets[i]);
          const Pack v = kAcrossLanes ? S::flipLanes(loaded, plan.laneFlips) : loaded;
          const Pack conjugate = {v.re, -v.im};
          run = i == 0 ? S::times(u, conjugate) : S::timesPlus(u, conjugate, run);
        }
        const Vector sign = signOf(step - 1, plan);
        sum = {sum.re + sign * run.re, sum.im + sign * run.im};
        a += plan.steps.own.stepTo(step);
        b += plan.steps.partner.stepTo(step);
      }
      patterns[pattern - 1] = sum;
      own += plan.patterns.own.stepTo(pattern);
      partner += plan.patterns.partner.stepTo(pattern);
    }
  }

  // Adds to each amplitude its partner, times its pattern's factor and its sign.
  template <bool kAcrossLanes, int kPacks>
  static void scatter(std::byte* data, QubitMask base, const Plan& plan, const Pack* patterns, Lookahead& lookahead) {
    std::byte* own = data + kLayout.offset(base);
    const std::byte* partner = data + kLayout.offset(base ^ plan.flips);
    const int64_t offsets[4] = {0, plan.offsets[1], plan.offsets[2], plan.offsets[3]};
    const uint32_t steps = plan.steps.own.length();
    const QubitMask laneFlips = plan.laneFlips;
    for (uint32_t pattern = 1, length = plan.patterns.own.length(); pattern <= length; ++pattern) {
      const Pack shared = patterns[pattern - 1];
      std::byte* a = own;
      const std::byte* b = partner;
      for (uint32_t step = 1; step <= steps; ++step) {
        if (step % groupsPerFetch(2 * kPacks * sizeof(Pack)) == 0) fetchRun(lookahead);
        const Vector sign = signOf(step - 1, plan);
        const Pack factor = {sign * shared.re, sign * shared.im};
        KETVM_UNROLL
        for (int i = 0; i < kPacks; ++i) {
          const Pack loaded = S::load(b + offsets[i]);
          const Pack v = kAcrossLanes ? S::flipLanes(loaded, laneFlips) : loaded;
          S::store(a + offsets[i], S::timesPlus(factor, v, S::load(a + offsets[i])));
        }
        a += plan.steps.own.stepTo(step);
        b += plan.steps.partner.stepTo(step);
      }
      own += plan.patterns.own.stepTo(pattern);
      partner += plan.patterns.partner.stepTo(pattern);
    }
  }
};

}  // namespace
}  // namespace ketvm::dense
