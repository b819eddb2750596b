// The kernels, written once over a vector type. A source file includes kernels.h, <type_traits> and <utility>, selects
// its instruction set, and only then includes this, so that no shared inline function is compiled for that set.
#pragma once

#include "pair_kernel.h"
#include "pauli_kernels.h"
#include "simd.h"

namespace ketvm::dense {
namespace {

// Applies one operation of any kind.
template <typename S>
class ApplyKernel {
 public:
  static void run(std::byte* data, Region region, const Operation& operation, Lookahead& lookahead) {
    const Controls controls = operation.controls;
    if ((region.base ^ controls.value) & controls.mask & ~region.bits & ~kLanes) return;
    switch (operation.kind) {
      case Kind::Phase: return loop<Kind::Phase, false, false>(data, region, operation, lookahead);
      case Kind::Exchange: return dispatch<Kind::Exchange>(data, region, operation, lookahead);
      case Kind::Rotation:
      case Kind::Mix: return dispatch<Kind::Mix>(data, region, operation, lookahead);
      case Kind::Pair: return PairKernel<S>::run(data, region, operation, lookahead);
    }
  }

 private:
  using Kind = Operation::Kind;
  using Pack = typename S::Pack;
  using Mask = typename S::Mask;
  static constexpr Layout kLayout = S::kLayout;
  static constexpr QubitMask kLanes = kLayout.lanes();

  // Controls and parity bits inside the lanes become coefficients that differ from lane to lane.
  struct Coefficients {
    Pack keep, cross;
    Mask exchanged;
  };

  template <Kind kKind>
  static KETVM_INLINE Coefficients coefficients(const Operation& operation, Mask odd) {
    const Mask active = S::lanesWhere(operation.controls);
    const Pack keep = S::select(odd, S::broadcast(operation.keep[1]), S::broadcast(operation.keep[0]));
    const Pack cross = S::select(odd, S::broadcast(operation.cross[1]), S::broadcast(operation.cross[0]));
    Coefficients result{};
    if constexpr (kKind == Kind::Exchange) result.exchanged = active;
    if constexpr (kKind != Kind::Exchange) result.keep = S::select(active, keep, S::broadcast(Complex(1)));
    if constexpr (kKind == Kind::Mix) result.cross = S::select(active, cross, Pack{});
    return result;
  }

  template <Kind kKind>
  static KETVM_INLINE Pack combine(const Coefficients& by, const Pack& own, const Pack& partner) {
    if constexpr (kKind == Kind::Phase) return S::times(by.keep, own);
    if constexpr (kKind == Kind::Exchange) return S::select(by.exchanged, partner, own);
    if constexpr (kKind == Kind::Mix) return S::timesPlus(by.cross, partner, S::times(by.keep, own));
  }

  template <Kind kKind>
  static void dispatch(std::byte* data, Region region, const Operation& operation, Lookahead& lookahead) {
    if ((operation.flips & kLanes) == 0) return loop<kKind, true, false>(data, region, operation, lookahead);
    if ((operation.flips & ~kLanes) == 0) return loop<kKind, false, true>(data, region, operation, lookahead);
    loop<kKind, true, true>(data, region, operation, lookahead);
  }

  template <Kind kKind, bool kAcrossPacks, bool kAcrossLanes>
  static void loop(std::byte* data, Region region, const Operation& operation, Lookahead& lookahead) {
    const Mask odd = S::oddLanes(operation.parity);
    const Coefficients byParity[2] = {coefficients<kKind>(operation, odd), coefficients<kKind>(operation, ~odd)};

    // One of the flipped bits stays 0, so that each pair is met once.
    const QubitMask flips = operation.flips & ~kLanes;
    const QubitMask laneFlips = operation.flips & kLanes;
    const QubitMask first = (region.base | operation.controls.value) & ~kLanes;
    const QubitMask free = region.bits & ~(kLanes | operation.controls.mask | (flips & -flips));
    // Up to four packs or pairs share their coefficients, and one step of the walks.
    const QubitMask inner = lowestBits(free & ~(operation.parity | flips), 2);
    const int groupSize = 1 << countOf(inner);
    const int64_t near = kLayout.offset(inner & -inner), far = kLayout.offset(inner & (inner - 1));
    const int64_t offsets[4] = {0, near, far, near + far};
    Walk ownWalk, partnerWalk;
    uint32_t parityBits = 0;
    for (int position : Members(free & ~inner)) {
      const int64_t stride = kLayout.stride(position);
      if (operation.parity & bit(position)) parityBits |= ownWalk.length();
      ownWalk.addBit(stride);
      if (kAcrossPacks) partnerWalk.addBit(flips & bit(position) ? -stride : stride);
    }

    std::byte* own = data + kLayout.offset(first);
    std::byte* partner = kAcrossPacks ? data + kLayout.offset(first ^ flips) : own;
    const int firstParity = parityOf(first & operation.parity), partnerParity = parityOf(flips & operation.parity);
    for (uint32_t count = 1, length = ownWalk.length(); count <= length; ++count) {
      if (count % groupsPerFetch((kAcrossPacks ? 8 : 4) * sizeof(Pack)) == 0) fetchRun(lookahead);
      const int parity = firstParity ^ __builtin_parity((count - 1) & parityBits);
      const Coefficients ofOwn = byParity[parity], ofPartner = byParity[parity ^ partnerParity];
      std::byte* const nextOwn = own + ownWalk.stepTo(count);
      std::byte* const nextPartner = kAcrossPacks ? partner + partnerWalk.stepTo(count) : nullptr;
      KETVM_UNROLL
      for (int i = 0; i < 4; ++i) {
        if (i == groupSize) break;
        const Pack a = S::load(own + offsets[i]);
        const Pack b = kAcrossPacks ? S::load(partner + offsets[i]) : a;
        S::store(own + offsets[i], combine<kKind>(ofOwn, a, kAcrossLanes ? S::flipLanes(b, laneFlips) : b));
        if (!kAcrossPacks) continue;
        S::store(partner + offsets[i], combine<kKind>(ofPartner, b, kAcrossLanes ? S::flipLanes(a, laneFlips) : a));
      }
      own = nextOwn;
      partner = nextPartner;
    }
  }
};

// Applies a sweep to groups of packs that are held in registers.
template <typename S, int kRegisterBits>
class SweepKernel {
 public:
  template <int kBits = kRegisterBits>
  static void run(std::byte* data, Region region, const Sweep& sweep, Lookahead& lookahead) {
    if constexpr (kBits > 0) {
      if (countOf(sweep.targets & ~kLanes) < kBits) return run<kBits - 1>(data, region, sweep, lookahead);
    }
    if (sweep.table == nullptr) return loop<kBits, Table::None>(data, region, sweep, lookahead);
    if (sweep.tableSpansLanes) return loop<kBits, Table::Packs>(data, region, sweep, lookahead);
    loop<kBits, Table::Scalars>(data, region, sweep, lookahead);
  }

 private:
  using Real = typename S::Real;
  using Vector = typename S::Vector;
  using Pack = typename S::Pack;
  static constexpr Layout kLayout = S::kLayout;
  static constexpr QubitMask kLanes = kLayout.lanes();

  enum class Table { None, Scalars, Packs };

  // The packs of a group lie at the sums of two short lists, which fit in the general registers as one list would not.
  template <int kSize>
  class Addresses {
   public:
    KETVM_INLINE explicit Addresses(QubitMask targets) {
      KETVM_UNROLL
      for (int i = 1; i < kColumns; ++i) columns_[i] = kLayout.offset(spread(i, targets));
      KETVM_UNROLL
      for (int i = 1; i < kRows; ++i) rows_[i] = kLayout.offset(spread(i * kColumns, targets));
    }

    // Ask for the packs in rising order.
    KETVM_INLINE std::byte* of(int pack, std::byte* group) {
      if (pack % kColumns == 0) {
        row_ = group + rows_[pack / kColumns];
        // Keeps the compiler from working out every address once and spilling them.
        asm volatile("" : "+r"(row_));
      }
      return row_ + columns_[pack % kColumns];
    }

   private:
    static constexpr int kColumns = kSize < 4 ? kSize : 4, kRows = kSize / kColumns;
    int64_t columns_[kColumns] = {}, rows_[kRows] = {};
    std::byte* row_ = nullptr;
  };

  struct Tangents {
    QubitMask laneTargets;
    // -t in the lanes where the target reads 0, and t in the others.
    Vector ofLaneBit[kLayout.laneBits];
    Vector ofRegisterBit[kRegisterBits];
  };

  static KETVM_INLINE Tangents tangentsOf(const Sweep& sweep) {
    Tangents tangents{sweep.targets & kLanes, {}, {}};
    int target = 0, registerBit = 0;
    for (int position : Members(sweep.targets)) {
      const Vector t = S::broadcast(static_cast<Real>(sweep.tangents[target++]));
      if (position < kLayout.laneBits) {
        tangents.ofLaneBit[position] = S::select(S::oddLanes(bit(position)), t, -t);
      } else {
        tangents.ofRegisterBit[registerBit++] = t;
      }
    }
    return tangents;
  }

  template <int kSize, int kPosition = 0>
  static KETVM_INLINE void rotateLanes(Vector (&group)[kSize], const Tangents& tangents) {
    if constexpr (kPosition < kLayout.laneBits) {
      if (tangents.laneTargets & bit(kPosition)) {
        const Vector t = tangents.ofLaneBit[kPosition];
        KETVM_UNROLL
        for (int i = 0; i < kSize; ++i) group[i] += t * S::template flipLanes<1 << kPosition>(group[i]);
      }
      rotateLanes<kSize, kPosition + 1>(group, tangents);
    }
  }

  // The rotations are real, so the real and the imaginary parts take turns in the registers.
  template <int kBits>
  static KETVM_INLINE void rotateAndStore(Vector (&group)[1 << kBits], const Tangents& tangents, std::byte* address,
                                          Addresses<1 << kBits>& addresses) {
    rotateLanes(group, tangents);
    KETVM_UNROLL
    for (int position = 0; position < kBits; ++position) {
      const Vector t = tangents.ofRegisterBit[position];
      KETVM_UNROLL
      for (int low = 0; low < 1 << kBits; ++low) {
        const int high = low | 1 << position;
        if (high == low) continue;
        const Vector zero = group[low], one = group[high];
        group[low] = zero - t * one;
        group[high] = one + t * zero;
      }
    }
    KETVM_UNROLL
    for (int i = 0; i < 1 << kBits; ++i) *reinterpret_cast<Vector*>(addresses.of(i, address)) = group[i];
  }

  template <Table kTable>
  static KETVM_INLINE Pack factor(const std::byte* row, int entry) {
    if constexpr (kTable == Table::Packs) return S::load(row + entry * sizeof(Pack));
    const Real* parts = reinterpret_cast<const Real*>(row) + entry / S::kLanes * 2 * S::kLanes + entry % S::kLanes;
    return {S::broadcast(parts[0]), S::broadcast(parts[S::kLanes])};
  }

  template <int kBits, Table kTable>
  static void loop(std::byte* data, Region region, const Sweep& sweep, Lookahead& lookahead) {
    constexpr int kSize = 1 << kBits;
    const Tangents tangents = tangentsOf(sweep);
    const QubitMask registerTargets = sweep.targets & ~kLanes;
    Addresses<kSize> addresses(registerTargets);

    const std::byte* row = sweep.table;
    int tablePosition = kBits + (kTable == Table::Packs ? kLayout.laneBits : 0);
    const QubitMask walked = region.bits & ~kLanes & ~registerTargets;
    Walk dataWalk, rowWalk;
    for (int position : Members(walked | sweep.tableBits)) {
      const int64_t rowStride = sweep.tableBits & bit(position) ? kLayout.stride(tablePosition++) : 0;
      if (region.base & bit(position)) row += rowStride;
      if ((walked & bit(position)) == 0) continue;
      dataWalk.addBit(kLayout.stride(position));
      rowWalk.addBit(rowStride);
    }

    std::byte* address = data + kLayout.offset(region.base);
    for (uint32_t count = 1, length = dataWalk.length(); count <= length; ++count) {
      if (count % groupsPerFetch(kSize * sizeof(Pack)) == 0) fetchRun(lookahead);
      std::byte* const nextAddress = address + dataWalk.stepTo(count);
      const std::byte* const nextRow = kTable == Table::None ? nullptr : row + rowWalk.stepTo(count);
      Vector re[kSize], im[kSize];
      KETVM_UNROLL
      for (int i = 0; i < kSize; ++i) {
        Pack pack = S::load(addresses.of(i, address));
        if constexpr (kTable != Table::None) pack = S::times(pack, factor<kTable>(row, i));
        re[i] = pack.re;
        im[i] = pack.im;
      }
      rotateAndStore<kBits>(re, tangents, address, addresses);
      if constexpr (kTable == Table::None) {
        // Loading these only now spares them a trip to the stack.
        KETVM_UNROLL
        for (int i = 0; i < kSize; ++i) im[i] = S::load(addresses.of(i, address)).im;
      }
      rotateAndStore<kBits>(im, tangents, address + sizeof(Vector), addresses);
      address = nextAddress;
      row = nextRow;
    }
  }
};

template <typename S>
void addWeights(const std::byte* data, Region region, LaneWeights& weights) {
  const Walk walk = addressWalk(S::kLayout, region.bits & ~S::kLayout.lanes());
  data += S::kLayout.offset(region.base);
  typename S::Vector sum{};
  for (uint32_t count = 1, length = walk.length(); count <= length; data += walk.stepTo(count++)) {
    sum += S::norm(S::load(data));
  }
  for (int lane = 0; lane < S::kLanes; ++lane) weights[lane] += sum[lane];
}

template <typename S>
uint32_t countAbove(const std::byte* data, Region region, double threshold) {
  const Walk walk = addressWalk(S::kLayout, region.bits & ~S::kLayout.lanes());
  data += S::kLayout.offset(region.base);
  typename S::Mask counts{};
  for (uint32_t count = 1, length = walk.length(); count <= length; data += walk.stepTo(count++)) {
    counts -= S::norm(S::load(data)) > static_cast<typename S::Real>(threshold);
  }
  uint32_t sum = 0;
  for (int lane = 0; lane < S::kLanes; ++lane) sum += counts[lane];
  return sum;
}

template <typename S>
void extract(std::byte* to, const std::byte* from, Region region, int removed, bool one, int top) {
  using Pack = typename S::Pack;
  constexpr Layout kLayout = S::kLayout;
  const typename S::Mask upperLanes = S::oddLanes(bit(removed));
  const Walk walk = addressWalk(kLayout, region.bits & ~kLayout.lanes());
  const int64_t removedStride = kLayout.stride(removed), topStride = kLayout.stride(top);
  int64_t offset = kLayout.offset(region.base);
  for (uint32_t count = 1, length = walk.length(); count <= length; offset += walk.stepTo(count++)) {
    if (removed >= kLayout.laneBits) {
      const std::byte* source = from + offset + (one ? removedStride : 0);
      if (source != to + offset) S::store(to + offset, S::load(source));
      if (removed != top) S::store(to + offset + removedStride, S::load(source + topStride));
      continue;
    }
    const bool isLastPack = top < kLayout.laneBits;
    const Pack low = S::load(from + offset);
    const Pack high = isLastPack ? S::flipLanes(low, bit(top)) : S::load(from + offset + topStride);
    const Pack moved = S::flipLanes(one ? low : high, bit(removed));
    const Pack result = one ? S::select(upperLanes, high, moved) : S::select(upperLanes, moved, low);
    S::store(to + offset, isLastPack ? S::select(S::oddLanes(bit(top)), Pack{}, result) : result);
  }
}

template <typename S>
void fill(std::byte* data, int bits, double value) {
  const typename S::Pack pack = S::broadcast(Complex(value));
  const Walk walk = addressWalk(S::kLayout, bitsBelow(bits) & ~S::kLayout.lanes());
  for (uint32_t count = 1, length = walk.length(); count <= length; data += walk.stepTo(count++)) S::store(data, pack);
}

template <typename S, int kRegisterBits>
constexpr Kernels kKernels = {S::kLayout,
                              kRegisterBits,
                              ApplyKernel<S>::run,
                              SweepKernel<S, kRegisterBits>::template run<>,
                              addWeights<S>,
                              countAbove<S>,
                              extract<S>,
                              fill<S>,
                              PauliKernels<S>::addSums,
                              PauliKernels<S>::addImage};

template <int kVectorBytes, int kRegisterBits>
const Kernels& genericKernels(Precision precision) {
  return precision == Precision::Double ? kKernels<Simd<double, kVectorBytes>, kRegisterBits>
                                        : kKernels<Simd<float, kVectorBytes>, kRegisterBits>;
}

}  // namespace
}  // namespace ketvm::dense
