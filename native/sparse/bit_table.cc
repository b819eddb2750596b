#include "bit_table.h"

#include <algorithm>

namespace ketvm {
namespace {

// Long columns lie an odd number of cache lines apart, or else the same word of each would fall in one cache set.
size_t strideFor(size_t rows) {
  const size_t words = std::max<size_t>(wordsFor(rows), 1);
  return words <= 8 ? words : ((words + 7) / 8 | 1) * 8;
}

// Moves the bits under a mask to the low end of a word, like x86's pext but on any processor. The set-up is shared by
// all columns. (Warren, Hacker's Delight, section 7-4.)
class Compressor {
 public:
  explicit Compressor(Word mask) : mask_(mask) {
    Word zerosBelow = ~mask << 1;
    for (int step = 0; step < 6; ++step) {
      Word odd = zerosBelow;
      for (int shift = 1; shift < 64; shift *= 2) odd ^= odd << shift;
      moves_[step] = odd & mask;
      mask = (mask ^ moves_[step]) | (moves_[step] >> (1 << step));
      zerosBelow &= ~odd;
    }
  }

  Word operator()(Word bits) const {
    bits &= mask_;
    for (int step = 0; step < 6; ++step) {
      const Word moving = bits & moves_[step];
      bits = (bits ^ moving) | (moving >> (1 << step));
    }
    return bits;
  }

 private:
  Word mask_;
  Word moves_[6];
};

template <int kSize>
void exchangeCorners(Word (&block)[64]) {
  constexpr Word kLow = ~Word{0} / ((Word{1} << kSize) + 1);
  for (int first = 0; first < 64; first += 2 * kSize) {
    for (int i = first; i < first + kSize; ++i) {
      const Word change = ((block[i] >> kSize) ^ block[i + kSize]) & kLow;
      block[i] ^= change << kSize;
      block[i + kSize] ^= change;
    }
  }
  if constexpr (kSize > 1) exchangeCorners<kSize / 2>(block);
}

}  // namespace

void transpose(Word (&block)[64]) { exchangeCorners<32>(block); }

BitTable::BitTable(MemoryBudget& budget, size_t rows, int columns)
    : rows_(rows), columns_(columns), stride_(strideFor(rows)), bits_(budget, stride_ * static_cast<size_t>(columns)) {
  std::fill_n(bits_.data(), bits_.size(), 0);
}

void BitTable::addColumn(bool ones) {
  const size_t needed = stride_ * static_cast<size_t>(columns_ + 1);
  if (needed > bits_.size()) bits_.resize(needed + stride_ * static_cast<size_t>(columns_ / 8));
  std::fill_n(column(columns_++), stride_, ones ? ~Word{0} : 0);
}

void BitTable::removeColumn(int i) {
  if (i != --columns_) std::copy_n(column(columns_), words(), column(i));
}

void BitTable::repeatRows(const Word* set, size_t count) {
  if (wordsFor(rows_ + count) > stride_) fit(rows_ + count);
  packRows(set, *this, rows_);
  rows_ += count;
}

void BitTable::keepRows(const Word* set, size_t count) {
  packRows(set, *this, 0);
  rows_ = count;
  if (stride_ > 64 + 4 * words()) fit(rows_);
}

BitTable BitTable::copyOfRows(const Word* set, size_t count) const {
  BitTable copy(bits_.budget(), count, columns_);
  packRows(set, copy, 0);
  return copy;
}

BitTable BitTable::copy() const {
  BitTable copy(bits_.budget(), rows_, columns_);
  for (int i = 0; i < columns_; ++i) std::copy_n(column(i), words(), copy.column(i));
  return copy;
}

void BitTable::readRows(size_t word, const int* columns, size_t count, Word (&block)[64]) const {
  for (size_t j = 0; j < 64; ++j) block[j] = j < count ? column(columns[j])[word] : 0;
  transpose(block);
}

void BitTable::packRows(const Word* set, BitTable& to, size_t first) const {
  const size_t fromStride = stride_, toStride = to.stride_, columns = static_cast<size_t>(columns_);
  for (size_t word = 0, end = words(); word < end; ++word) {
    if (set[word] == 0) continue;
    const size_t count = static_cast<size_t>(__builtin_popcountll(set[word])), shift = first % 64;
    const Word* source = bits_.data() + word;
    Word* target = to.bits_.data() + first / 64;
    const auto move = [=](auto pack) {
      for (size_t i = 0; i < columns; ++i) {
        const Word bits = pack(source[i * fromStride]);
        Word* at = target + i * toStride;
        at[0] = (at[0] & ((Word{1} << shift) - 1)) | (bits << shift);
        if (shift + count > 64) at[1] = bits >> (64 - shift);
      }
    };
    // Rows that are at the low end already need no moving: whatever lies above them is overwritten or past the end.
    if ((set[word] & (set[word] + 1)) == 0) {
      move([](Word bits) { return bits; });
    } else {
      move(Compressor(set[word]));
    }
    first += count;
  }
}

void BitTable::fit(size_t rows) {
  const size_t stride = strideFor(rows), size = stride * static_cast<size_t>(columns_);
  Word* bits = bits_.data();
  if (stride > stride_) {
    bits_.resize(size);
    bits = bits_.data();
    for (size_t i = static_cast<size_t>(columns_); i-- > 1;) {
      std::copy_backward(bits + i * stride_, bits + i * stride_ + words(), bits + i * stride + words());
    }
  } else {
    for (int i = 1; i < columns_; ++i) std::copy_n(column(i), words(), bits + static_cast<size_t>(i) * stride);
    bits_.resize(size);
  }
  stride_ = stride;
}

}  // namespace ketvm
