// The loops over lanes, written so that the compiler vectorises them. Only kernels_*.cc include this.
#pragma once

namespace ketvm::stabilizer {
// Each instruction set must get its own copy: the linker would merge functions of the same name.
namespace {

template <typename T>
struct SingleBits {
  T of[8 * sizeof(T)] = {};
  constexpr SingleBits() {
    for (size_t i = 0; i < 8 * sizeof(T); i++) of[i] = T{1} << i;
  }
};

template <typename T>
constexpr SingleBits<T> kSingleBits;

KETVM_PURE double logarithm(double x) {
  constexpr uint64_t kRootHalf = 0x3fe6a09e667f3bcd, kOne = 0x3ff0000000000000, kTwoTo52 = 0x4330000000000000;
  uint64_t bits;
  __builtin_memcpy(&bits, &x, 8);
  // x is 2^exponent · mantissa, with the mantissa between √½ and √2.
  bits += kOne - kRootHalf;
  const uint64_t exponentBits = (bits >> 52) | kTwoTo52, mantissaBits = (bits & 0xfffffffffffff) + kRootHalf;
  double exponent, mantissa;
  __builtin_memcpy(&exponent, &exponentBits, 8);
  __builtin_memcpy(&mantissa, &mantissaBits, 8);
  // ln(1 + f) is 2·artanh(s), and 2s is f - s·f.
  const double f = mantissa - 1, s = f / (2 + f), z = s * s, w = z * z;
  const double odd = 2. / 3 + w * (2. / 7 + w * (2. / 11 + w * (2. / 15 + w * (2. / 19))));
  const double even = 2. / 5 + w * (2. / 9 + w * (2. / 13 + w * (2. / 17 + w * (2. / 21))));
  return (exponent - (0x1p52 + 1023)) * 0.6931471805599453 + (f - s * (f - (z * odd + w * even)));
}

template <int kBytes>
struct LaneLoops {
  typedef Word Vector __attribute__((vector_size(kBytes), may_alias));
  static constexpr size_t kStep = kBytes / sizeof(Word);

  static KETVM_PURE Vector& at(Word* row, size_t w) { return *reinterpret_cast<Vector*>(row + w); }
  static KETVM_PURE Vector at(const Word* row, size_t w) { return *reinterpret_cast<const Vector*>(row + w); }

  template <typename Visit>
  static KETVM_PURE void eachVector(const LaneSet& lanes, Visit visit) {
    for (const Run run : lanes) {
      for (size_t chunk = run.begin; chunk < run.end; chunk += kChunkWords) {
        for (size_t w = 0; w < kChunkWords; w += kStep) visit(chunk + w);
      }
    }
  }

  static void xorRow(Word* row, const Word* other, const LaneSet& lanes) {
    const Word* mask = lanes.mask;
    if (lanes.whole) return eachVector(lanes, [=](size_t w) { at(row, w) ^= at(other, w); });
    eachVector(lanes, [=](size_t w) { at(row, w) ^= at(other, w) & at(mask, w); });
  }

  static void swapRows(Word* a, Word* b, const LaneSet& lanes) {
    const Word* mask = lanes.mask;
    eachVector(lanes, [=](size_t w) {
      const Vector difference = (at(a, w) ^ at(b, w)) & at(mask, w);
      at(a, w) ^= difference;
      at(b, w) ^= difference;
    });
  }

  static void copyRow(Word* to, const Word* from, const LaneSet& lanes) {
    const Word* mask = lanes.mask;
    eachVector(lanes, [=](size_t w) { at(to, w) = at(from, w) & at(mask, w); });
  }

  static Summary summarize(const Word* row, const LaneSet& lanes) {
    Word ones = 0, zeros = 0;
    for (const Run run : lanes) {
      for (size_t begin = run.begin; begin < run.end; begin += 8 * kChunkWords) {
        const size_t end = begin + 8 * kChunkWords < run.end ? begin + 8 * kChunkWords : run.end;
        for (size_t w = begin; w < end; w++) {
          ones |= row[w] & lanes.mask[w];
          zeros |= ~row[w] & lanes.mask[w];
        }
        if (ones != 0 && zeros != 0) return Summary::Some;
      }
    }
    return ones == 0 ? Summary::None : Summary::All;
  }

  static size_t countOnes(const Word* row, const LaneSet& lanes) {
    size_t count = 0;
    for (const Run run : lanes) {
      for (size_t w = run.begin; w < run.end; w++) count += __builtin_popcountll(row[w] & lanes.mask[w]);
    }
    return count;
  }

  // It writes four at a time, past the end if need be, because a branch for each would often be mispredicted.
  static size_t listOnes(const Word* row, const LaneSet& lanes, uint32_t* out) {
    size_t count = 0;
    for (const Run run : lanes) {
      for (uint32_t w = run.begin; w < run.end; w++) {
        Word rest = row[w] & lanes.mask[w];
        uint32_t* next = out + count;
        count += __builtin_popcountll(rest);
        while (rest != 0) {
          for (int i = 0; i < 4; i++, rest &= rest - 1) *next++ = 64 * w + __builtin_ctzll(rest | Word{1} << 63);
        }
      }
    }
    return count;
  }

  static void makeKeys(uint64_t seed, uint64_t firstShot, size_t count, uint32_t* __restrict first,
                       uint32_t* __restrict second) {
    const uint32_t start = static_cast<uint32_t>(firstShot), high = static_cast<uint32_t>(firstShot >> 32);
    uint32_t low = start;
    for (size_t i = 0; i < count; i++, low++) {
      const Key key = shotKey(seed, low, high + (low < start));
      first[i] = key.first;
      second[i] = key.second;
    }
  }

  // `test` takes a lane and its high word before the last mix, and gives all ones or 0.
  template <bool kOffsets, typename Test>
  static KETVM_PURE void markDraws(Keys keys, DrawCounts counts, const LaneSet& lanes, Word* row, Test test) {
    const uint32_t common = static_cast<uint32_t>(counts.common);
    for (const Run run : lanes) {
      for (size_t w = run.begin; w < run.end; w++) {
        Word marks = 0;
        for (size_t half = 0; half < 64 && (lanes.mask[w] >> half) != 0; half += 32) {
          uint32_t bits = 0;
          for (size_t i = 0; i < 32; i++) {
            const size_t lane = 64 * w + half + i;
            const Key key = {keys.first[lane], keys.second[lane]};
            const uint32_t counter = common + (kOffsets ? static_cast<uint32_t>(counts.offsets[lane]) : 0);
            bits |= test(lane, innerHash(key, counter) ^ (key.second + counts.outerSalt)) & kSingleBits<uint32_t>.of[i];
          }
          marks |= Word{bits} << half;
        }
        row[w] = marks & lanes.mask[w];
      }
    }
  }

  template <typename Test>
  static KETVM_PURE void markDraws(Keys keys, DrawCounts counts, const LaneSet& lanes, Word* row, Test test) {
    if (counts.offsets == nullptr) return markDraws<false>(keys, counts, lanes, row, test);
    markDraws<true>(keys, counts, lanes, row, test);
  }

  static void markHeads(Keys keys, const DrawCounts& counts, const LaneSet& lanes, Word* row) {
    markDraws(keys, counts, lanes, row, [](size_t, uint32_t x) { return (mixTop(x) >> 31) - 1; });
  }

  static bool markBelow(Keys keys, const DrawCounts& counts, const uint32_t* bounds, size_t step, const LaneSet& lanes,
                        Word* row) {
    uint32_t ties = 0;
    const auto test = [&ties](uint32_t x, uint32_t bound) {
      ties |= -static_cast<uint32_t>(mix(x) == bound);
      return -static_cast<uint32_t>(mix(x) < bound);
    };
    if (step == 0) {
      markDraws(keys, counts, lanes, row, [&, bound = bounds[0]](size_t, uint32_t x) { return test(x, bound); });
    } else {
      markDraws(keys, counts, lanes, row, [&](size_t lane, uint32_t x) { return test(x, bounds[lane]); });
    }
    return ties == 0;
  }

  static void markEarlier(const double* times, double limit, const LaneSet& lanes, Word* row) {
    for (const Run run : lanes) {
      for (size_t w = run.begin; w < run.end; w++) {
        Word marks = 0;
        if (lanes.mask[w] != 0) {
          for (size_t i = 0; i < 64; i++) marks |= -Word{times[64 * w + i] < limit} & kSingleBits<Word>.of[i];
        }
        row[w] = marks & lanes.mask[w];
      }
    }
  }

  // The logarithms have a loop of their own, so that more of them are under way at once.
  static void toGaps(double* draws, size_t count) {
    for (size_t i = 0; i < count; i++) draws[i] = -logarithm(1 - draws[i]);
  }

  static void firstGaps(Keys keys, size_t count, double* __restrict gaps) {
    for (size_t i = 0; i < count; i++) gaps[i] = uniform({keys.first[i], keys.second[i]}, kFaultGap, 0);
    toGaps(gaps, count);
  }

  static void drawFaults(Keys keys, const uint32_t* faultCounts, size_t count, double* __restrict kinds,
                         double* __restrict gaps) {
    for (size_t i = 0; i < count; i++) {
      const Key key = {keys.first[i], keys.second[i]};
      kinds[i] = uniform(key, kFaultKind, faultCounts[i]);
      gaps[i] = uniform(key, kFaultGap, faultCounts[i] + 1);
    }
    toGaps(gaps, count);
  }

  static constexpr LaneKernels kKernels = {xorRow,   swapRows,  copyRow,   summarize,   countOnes, listOnes,
                                           makeKeys, markHeads, markBelow, markEarlier, firstGaps, drawFaults};
};

}  // namespace
}  // namespace ketvm::stabilizer
