#include "pairing.h"

#include <algorithm>

namespace ketvm {
namespace {

// An emptier table of slots mispredicts fewer branches, which is what counts while it fits in the cache.
constexpr size_t kMostRoomyPairs = 1 << 15;

// The rows of a table, each as a few words.
class RowKeys {
 public:
  RowKeys(const BitTable& table, const std::vector<int>& columns, MemoryBudget& budget)
      : length_(std::max<size_t>(wordsFor(columns.size()), 1)), keys_(budget, 64 * table.words() * length_) {
    Word block[64];
    for (size_t word = 0; word < table.words(); ++word) {
      for (size_t part = 0; part < length_; ++part) {
        table.readRows(word, columns.data() + 64 * part, columns.size() - 64 * part, block);
        for (size_t i = 0; i < 64; ++i) keys_[(64 * word + i) * length_ + part] = block[i];
      }
    }
  }

  Word hash(size_t row) const {
    Word hash = 0;
    for (size_t part = 0; part < length_; ++part) {
      hash = (hash ^ keys_[row * length_ + part]) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
    return hash * 0xd6e8feb86659fd93;
  }

  bool equal(size_t a, size_t b) const {
    for (size_t part = 0; part < length_; ++part) {
      if (keys_[a * length_ + part] != keys_[b * length_ + part]) return false;
    }
    return true;
  }

 private:
  size_t length_;
  Buffer<Word> keys_;
};

// Some bits of the hash come along, so that most mismatches need no look at the keys. A tag of zero marks a free slot.
struct Slot {
  uint32_t tag, row;
};

}  // namespace

Buffer<RowPair> findPairs(const BitTable& table, Word* set, int target, const std::vector<int>& others,
                          MemoryBudget& budget) {
  const Word* column = table.column(target);
  size_t zeros = 0, ones = 0;
  for (size_t word = 0; word < table.words(); ++word) {
    zeros += static_cast<size_t>(__builtin_popcountll(set[word] & ~column[word]));
    ones += static_cast<size_t>(__builtin_popcountll(set[word] & column[word]));
  }
  Buffer<RowPair> pairs(budget, std::min(zeros, ones));
  if (pairs.size() == 0) return pairs;

  const RowKeys keys(table, others, budget);
  const int shift = __builtin_clzll((pairs.size() < kMostRoomyPairs ? 4 : 2) * pairs.size() - 1);
  Buffer<Slot> slots(budget, size_t{1} << (64 - shift));
  std::fill_n(slots.data(), slots.size(), Slot{0, 0});
  const size_t last = slots.size() - 1;

  // Hashes a word's worth of rows ahead of using them, so that the cache misses on the slots overlap.
  const auto forEachRow = [&](bool one, auto visit) {
    Word hashes[64];
    for (size_t word = 0; word < table.words(); ++word) {
      const Word rows = set[word] & (one ? column[word] : ~column[word]);
      forEachBit(rows, 64 * word, [&](size_t row) {
        hashes[row % 64] = keys.hash(row);
        __builtin_prefetch(&slots[hashes[row % 64] >> shift]);
      });
      forEachBit(rows, 64 * word, [&](size_t row) {
        const Word hash = hashes[row % 64];
        visit(Slot{static_cast<uint32_t>(hash) | 1, static_cast<uint32_t>(row)}, hash >> shift);
      });
    }
  };

  const bool onesAreFewer = ones < zeros;
  forEachRow(onesAreFewer, [&](Slot slot, size_t i) {
    while (slots[i].tag != 0) i = (i + 1) & last;
    slots[i] = slot;
  });
  size_t count = 0;
  forEachRow(!onesAreFewer, [&](Slot slot, size_t i) {
    for (; slots[i].tag != 0; i = (i + 1) & last) {
      if (slots[i].tag != slot.tag || !keys.equal(slots[i].row, slot.row)) continue;
      pairs[count++] = onesAreFewer ? RowPair{slot.row, slots[i].row} : RowPair{slots[i].row, slot.row};
      return;
    }
  });
  pairs.resize(count);
  if (2 * count == zeros + ones) {
    std::fill_n(set, table.words(), 0);
    return pairs;
  }
  for (size_t i = 0; i < count; ++i) {
    for (const uint32_t row : {pairs[i].zero, pairs[i].one}) set[row / 64] ^= Word{1} << (row % 64);
  }
  return pairs;
}

bool isDetermined(const BitTable& table, int target, int first, int second) {
  const Word *t = table.column(target), *a = table.column(first), *b = table.column(second);
  Word withZero[4] = {}, withOne[4] = {};
  const auto note = [&](size_t word, Word rows) {
    const Word cases[4] = {~a[word] & ~b[word], ~a[word] & b[word], a[word] & ~b[word], a[word] & b[word]};
    for (int i = 0; i < 4; ++i) {
      withZero[i] |= cases[i] & rows & ~t[word];
      withOne[i] |= cases[i] & rows & t[word];
    }
  };
  const size_t last = table.words() - 1;
  for (size_t word = 0; word < last; ++word) note(word, ~Word{0});
  note(last, table.valid(last));
  for (int i = 0; i < 4; ++i) {
    if (withZero[i] != 0 && withOne[i] != 0) return false;
  }
  return true;
}

}  // namespace ketvm
