#pragma once

#include "resources.h"

namespace ketvm::stabilizer {

inline int parity(Word word) { return __builtin_parityll(word); }

// i^phase · X^x · Z^z, in memory that it does not own. In this form the phase of a product needs only a parity.
// Generator 2q is X on qubit q, and generator 2q + 1 is Z.
class PauliRef {
 public:
  PauliRef(Word* words, size_t length) : words_(words), length_(length) {}

  // The phase comes before the bits.
  static size_t strideOf(size_t length) { return length + 1; }

  // Word 2w has the X bits of qubits 64w and up, and word 2w + 1 their Z bits.
  Word* bits() const { return words_ + 1; }
  size_t length() const { return length_; }
  int phase() const { return words_[0] & 3; }

  bool has(size_t generator) const { return (bits()[wordOf(generator)] >> (generator / 2 % 64)) & 1; }
  void toggle(size_t generator) const { bits()[wordOf(generator)] ^= Word{1} << (generator / 2 % 64); }

  // Multiplies by i^turns.
  PauliRef shift(int turns) const {
    words_[0] += turns;
    return *this;
  }

  // Multiplies on the right.
  PauliRef multiply(PauliRef other) const {
    Word* __restrict a = bits();
    const Word* __restrict b = other.bits();
    Word crossings = 0;
    for (size_t i = 0; i < length_; i += 2) {
      crossings ^= a[i + 1] & b[i];
      a[i] ^= b[i];
      a[i + 1] ^= b[i + 1];
    }
    return shift(other.phase() + 2 * parity(crossings));
  }

  // The other may be shorter.
  void assign(PauliRef other) const {
    std::fill(std::copy_n(other.words_, strideOf(other.length_), words_), words_ + strideOf(length_), 0);
  }

  void setToIdentity() const { std::fill_n(words_, strideOf(length_), 0); }

  void makeHermitian() const {
    Word both = 0;
    for (size_t i = 0; i < length_; i += 2) both ^= bits()[i] & bits()[i + 1];
    words_[0] = parity(both);
  }

 private:
  static size_t wordOf(size_t generator) { return generator / 128 * 2 + generator % 2; }

  Word* words_;
  size_t length_;
};

// Some strings of one length.
class PauliTable {
 public:
  explicit PauliTable(Resources& resources) : words_(resources) {}

  // The generators in order.
  PauliTable(Resources& resources, size_t rows, size_t length) : words_(resources), length_(length) { grow(rows); }

  size_t rows() const { return rows_; }
  size_t length() const { return length_; }
  size_t bytes() const { return words_.bytes(); }
  PauliRef operator[](size_t row) const { return {words_.data() + row * PauliRef::strideOf(length_), length_}; }

  // Each new row is the generator of its number.
  void grow(size_t rows) {
    words_.resize(rows * PauliRef::strideOf(length_));
    for (; rows_ < rows; rows_++) {
      (*this)[rows_].setToIdentity();
      (*this)[rows_].toggle(rows_);
    }
  }

  void swap(size_t a, size_t b) const {
    const size_t stride = PauliRef::strideOf(length_);
    std::swap_ranges(&words_[a * stride], &words_[a * stride] + stride, &words_[b * stride]);
  }

 private:
  Array<Word> words_;
  size_t rows_ = 0;
  size_t length_ = 0;
};

// One that owns its memory. It starts as the identity.
class PauliString : public PauliRef {
 public:
  PauliString(Resources& resources, size_t length) : PauliString(Array<Word>(resources, strideOf(length))) {
    setToIdentity();
  }
  PauliString(Resources& resources, PauliRef other) : PauliString(resources, other.length()) { assign(other); }
  PauliString(const PauliString& other) : PauliString(Array<Word>(other.memory_)) {}
  PauliString(PauliString&&) = default;
  PauliString& operator=(PauliString&&) = default;

  size_t bytes() const { return memory_.bytes(); }

 private:
  explicit PauliString(Array<Word> memory) : PauliRef(memory.data(), memory.size() - 1), memory_(std::move(memory)) {}

  Array<Word> memory_;
};

// The words of a string that are not 0, which are all that its commutation with another depends on.
class Support {
 public:
  Support(Resources& resources, PauliRef string) : words_(resources, string.length()) {
    size_t count = 0;
    for (size_t i = 0; i < string.length(); i++) {
      if (string.bits()[i] != 0) words_[count++] = {i ^ 1, string.bits()[i]};
    }
    words_.resize(count);
  }

  bool empty() const { return words_.empty(); }

  bool anticommutes(PauliRef other) const {
    Word crossings = 0;
    for (const Entry& entry : words_) crossings ^= entry.bits & other.bits()[entry.opposite];
    return crossings != 0 && parity(crossings);
  }

 private:
  struct Entry {
    size_t opposite;
    Word bits;
  };

  Array<Entry> words_;
};

}  // namespace ketvm::stabilizer
