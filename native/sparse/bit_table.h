#pragma once

#include <cstddef>
#include <cstdint>

#include "buffer.h"

namespace ketvm {

using Word = uint64_t;

constexpr size_t wordsFor(size_t bits) { return (bits + 63) / 64; }
constexpr bool testBit(const Word* bits, size_t i) { return (bits[i / 64] >> (i % 64)) & 1; }

// Calls visit(first + i) for each set bit i.
template <typename Visit>
void forEachBit(Word bits, size_t first, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(first + static_cast<size_t>(__builtin_ctzll(bits)));
}

// Afterwards bit j of block[i] is what bit i of block[j] was.
void transpose(Word (&block)[64]);

// A matrix of bits, stored column by column. Bits past the last row mean nothing. A set of rows is a bit vector like
// a column, but with no bits set past the last row. Whatever allocates may throw BufferRefused.
class BitTable {
 public:
  // All zeros.
  BitTable(MemoryBudget& budget, size_t rows, int columns);

  size_t rows() const { return rows_; }
  size_t words() const { return wordsFor(rows_); }
  int columns() const { return columns_; }
  uint64_t bytes() const { return bits_.bytes(); }

  Word* column(int i) { return bits_.data() + static_cast<size_t>(i) * stride_; }
  const Word* column(int i) const { return bits_.data() + static_cast<size_t>(i) * stride_; }
  // The bits of a word that stand for rows.
  Word valid(size_t word) const { return word < rows_ / 64 ? ~Word{0} : (Word{1} << (rows_ % 64)) - 1; }

  void addColumn(bool ones);
  // The last column takes its place.
  void removeColumn(int i);

  // Appends a copy of each of the `count` rows of a set.
  void repeatRows(const Word* set, size_t count);
  // Drops all but the `count` rows of a set, which keep their order.
  void keepRows(const Word* set, size_t count);
  BitTable copyOfRows(const Word* set, size_t count) const;
  BitTable copy() const;

  // Of the 64 rows of one word, the bits in up to 64 columns. Bit j of block[i] is from row i and column columns[j].
  void readRows(size_t word, const int* columns, size_t count, Word (&block)[64]) const;

 private:
  // Writes the rows of a set to `to`, from its row `first` on. `to` may be this table.
  void packRows(const Word* set, BitTable& to, size_t first) const;
  // Makes the columns just long enough.
  void fit(size_t rows);

  size_t rows_;
  int columns_;
  size_t stride_;
  Buffer<Word> bits_;
};

}  // namespace ketvm
