// The loops over whole rows that the VM's columns need. Only kernels_*.cc include this.
#pragma once

#include "lane_kernels.h"

namespace ketvm::stabilizer {
// Each instruction set must get its own copy: the linker would merge functions of the same name.
namespace {

struct RowLoops {
  static void combine(LooseWord* out, const LooseWord* a, const LooseWord* b, size_t words, unsigned table) {
    // Every function of two bits is a sum, modulo 2, of some of 1, a, b and ab.
    const Word constant = -Word{table & 1}, ofB = -Word{(table >> 1) & 1} ^ constant;
    const Word ofA = -Word{(table >> 2) & 1} ^ constant, ofBoth = -Word{(table >> 3) & 1} ^ ofA ^ ofB ^ constant;
    for (size_t w = 0; w < words; w++) out[w] = constant ^ (a[w] & ofA) ^ (b[w] & (ofB ^ (a[w] & ofBoth)));
  }

  static unsigned pairsIn(const LooseWord* a, const LooseWord* b, const LooseWord* mask, size_t words) {
    constexpr size_t kStep = 16 * kChunkWords;
    unsigned seen = 0;
    for (size_t start = 0; start < words && seen != 15; start += kStep) {
      const size_t end = start + kStep < words ? start + kStep : words;
      Word neither = 0, second = 0, first = 0, both = 0;
      for (size_t w = start; w < end; w++) {
        const Word withA = mask[w] & a[w], withoutA = mask[w] ^ withA;
        neither |= withoutA & ~b[w];
        second |= withoutA & b[w];
        first |= withA & ~b[w];
        both |= withA & b[w];
      }
      seen |= (neither != 0) | (second != 0) << 1 | (first != 0) << 2 | (both != 0) << 3;
    }
    return seen;
  }

  static size_t countBits(const LooseWord* row, size_t words) {
    size_t count = 0;
    for (size_t w = 0; w < words; w++) count += __builtin_popcountll(row[w]);
    return count;
  }

  // While there is room it writes three at a time, past the last if need be: a branch for each would be mispredicted.
  static size_t listBits(const LooseWord* row, size_t words, uint32_t* out, size_t room) {
    size_t count = 0;
    for (uint32_t w = 0; w < words; w++) {
      Word rest = row[w];
      if (count + 66 > room) {
        for (; rest != 0 && count < room; rest &= rest - 1) out[count++] = 64 * w + __builtin_ctzll(rest);
        continue;
      }
      uint32_t* next = out + count;
      count += __builtin_popcountll(rest);
      do {
        for (int i = 0; i < 3; i++, rest &= rest - 1) *next++ = 64 * w + __builtin_ctzll(rest | Word{1} << 63);
      } while (rest != 0);
    }
    return count;
  }

  static constexpr size_t kTileWords = 32;
  // A count for each lane of a tile, in a row for each binary digit.
  using Digits = Word[16][kTileWords];

  // Three full adders take four bits and the two lowest digits to those digits and one carry.
  static KETVM_PURE void addFour(Digits& __restrict digits, size_t places, const LooseWord* const* four, size_t words) {
    const LooseWord *a = four[0], *b = four[1], *c = four[2], *d = four[3];
    Word carries[kTileWords];
    for (size_t w = 0; w < words; w++) {
      const Word ab = a[w] ^ b[w], first = (a[w] & b[w]) | (ab & digits[0][w]), partial = ab ^ digits[0][w];
      const Word cd = c[w] ^ d[w], second = (c[w] & d[w]) | (cd & partial), both = first ^ second;
      digits[0][w] = cd ^ partial;
      carries[w] = (first & second) | (both & digits[1][w]);
      digits[1][w] ^= both;
    }
    for (size_t place = 2; place < places; place++) {
      for (size_t w = 0; w < words; w++) carries[w] &= ~(digits[place][w] ^= carries[w]);
    }
  }

  static void addRows(double* numbers, size_t lanes, const void* const* rows, size_t count, double amount) {
    static constexpr Word kBlank[kTileWords] = {};
    const size_t words = (lanes + 63) / 64;
    for (size_t start = 0; start < words; start += kTileWords) {
      const size_t size = words - start < kTileWords ? words - start : kTileWords;
      Digits digits = {};
      size_t places = 2;
      for (size_t i = 0; i < count; i += 4) {
        const LooseWord* four[4];
        for (size_t j = 0; j < 4; j++)
          four[j] = i + j < count ? static_cast<const LooseWord*>(rows[i + j]) + start : kBlank;
        if (places < 16 && (i + 4) >> places != 0) places++;
        if (size == kTileWords) {
          addFour(digits, places, four, kTileWords);
        } else {
          addFour(digits, places, four, size);
        }
      }
      for (size_t half = 0, lane = 64 * start; half < 2 * size && lane < lanes; half++, lane += 32) {
        uint32_t counts[32] = {};
        for (size_t place = 0; place < places; place++) {
          const auto bits = static_cast<uint32_t>(digits[place][half / 2] >> (half % 2 * 32));
          for (size_t i = 0; i < 32; i++) {
            counts[i] |= -static_cast<uint32_t>((bits & kSingleBits<uint32_t>.of[i]) != 0) & (1u << place);
          }
        }
        const size_t left = lanes - lane < 32 ? lanes - lane : 32;
        for (size_t i = 0; i < left; i++) numbers[lane + i] += amount * static_cast<int32_t>(counts[i]);
      }
    }
  }

  static void compare(LooseWord* out, size_t lanes, const double* a, size_t stepA, const double* b, size_t stepB,
                      unsigned table) {
    double single[2][64];
    for (size_t i = 0; i < 64; i++) {
      single[0][i] = a[0];
      single[1][i] = b[0];
    }
    for (size_t lane = 0; lane < lanes; lane += 64) {
      const double *x = stepA == 0 ? single[0] : a + lane, *y = stepB == 0 ? single[1] : b + lane;
      const size_t left = lanes - lane < 64 ? lanes - lane : 64;
      Word atMost = 0, atLeast = 0, bits;
      for (size_t i = 0; i < left; i++) {
        atMost |= -Word{x[i] <= y[i]} & kSingleBits<Word>.of[i];
        atLeast |= -Word{x[i] >= y[i]} & kSingleBits<Word>.of[i];
      }
      combine(&bits, &atLeast, &atMost, 1, table);
      out[lane / 64] = bits & (~Word{0} >> (64 - left));
    }
  }

  static constexpr RowKernels kKernels = {combine, pairsIn, countBits, listBits, addRows, compare};
};

}  // namespace
}  // namespace ketvm::stabilizer
