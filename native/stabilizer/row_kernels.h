// The loops over whole rows that the VM's columns need. Only kernels_*.cc include this.
#pragma once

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

  static constexpr RowKernels kKernels = {combine, pairsIn, countBits, listBits};
};

}  // namespace
}  // namespace ketvm::stabilizer
