// Sums of Pauli products on a sparse state. Products that flip the same qubits share one search for each term's
// partner.
#include <algorithm>
#include <map>

#include "../engine_error.h"
#include "sparse_state.h"

namespace ketvm {
namespace {

// Basis states with their amplitudes, row by row, and a hash table that finds them.
class TermIndex {
 public:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  TermIndex(MemoryBudget& budget, int qubits, size_t room)
      : words_(wordsFor(static_cast<size_t>(std::max(qubits, 1)))), keys_(budget), values_(budget), slots_(budget) {
    reserve(room);
  }

  size_t size() const { return size_; }
  size_t words() const { return words_; }
  const Word* key(size_t term) const { return keys_.data() + term * words_; }
  Complex& value(size_t term) { return values_[term]; }

  uint32_t find(const Word* wanted) const { return slots_[slotOf(wanted)]; }

  void add(const Word* added, Complex amplitude) {
    if (size_ == values_.size()) reserve(size_ + size_ / 2);
    uint32_t& slot = slots_[slotOf(added)];
    if (slot == kAbsent) {
      std::copy_n(added, words_, keys_.data() + size_ * words_);
      values_[size_] = 0;
      slot = static_cast<uint32_t>(size_++);
    }
    values_[slot] += amplitude;
  }

 private:
  size_t slotOf(const Word* wanted) const {
    Word hash = 0;
    for (size_t i = 0; i < words_; ++i) {
      hash = (hash ^ wanted[i]) * 0x9e3779b97f4a7c15;
      hash = (hash ^ (hash >> 32)) * 0xbf58476d1ce4e5b9;
    }
    const size_t last = slots_.size() - 1;
    size_t slot = (hash >> 30) & last;
    while (slots_[slot] != kAbsent && !isSame(wanted, key(slots_[slot]))) slot = (slot + 1) & last;
    return slot;
  }

  bool isSame(const Word* a, const Word* b) const {
    size_t i = 0;
    while (i < words_ && a[i] == b[i]) ++i;
    return i == words_;
  }

  void reserve(size_t room) {
    room = std::max<size_t>(room, 8);
    if (room >= kAbsent) throw BufferRefused(keys_.budget(), room * sizeof(Complex));
    keys_.resize(room * words_);
    values_.resize(room);
    size_t slots = 16;
    while (slots < 2 * room) slots *= 2;
    slots_.resize(slots);
    std::fill_n(slots_.data(), slots, kAbsent);
    for (size_t term = 0; term < size_; ++term) slots_[slotOf(key(term))] = static_cast<uint32_t>(term);
  }

  size_t words_, size_ = 0;
  Buffer<Word> keys_;
  Buffer<Complex> values_;
  Buffer<uint32_t> slots_;
};

// Term i of the index is row i of the table, whose column 0 is not a qubit.
TermIndex indexOf(const BitTable& table, const Buffer<Value>& values) {
  const int qubits = table.columns() - 1;
  TermIndex index(values.budget(), qubits, table.rows());
  std::vector<int> columns(static_cast<size_t>(qubits));
  for (int qubit = 0; qubit < qubits; ++qubit) columns[qubit] = qubit + 1;
  std::vector<Word> keys(64 * index.words());
  for (size_t word = 0; word < table.words(); ++word) {
    for (size_t part = 0; 64 * part < columns.size(); ++part) {
      Word block[64];
      table.readRows(word, columns.data() + 64 * part, std::min<size_t>(64, columns.size() - 64 * part), block);
      for (size_t i = 0; i < 64; ++i) keys[i * index.words() + part] = block[i];
    }
    forEachBit(table.valid(word), 64 * word,
               [&](size_t row) { index.add(&keys[row % 64 * index.words()], {values[row][0], values[row][1]}); });
  }
  return index;
}

// The products by the qubits that they flip.
std::map<std::vector<int>, std::vector<size_t>> groupsOf(const PauliProducts& products) {
  std::map<std::vector<int>, std::vector<size_t>> groups;
  std::vector<int> flips;
  for (size_t product = 0; product < products.size(); ++product) {
    flips.clear();
    products.forEachFactor(product, [&](PauliFactor factor) {
      if (factor.x) flips.push_back(factor.wire);
    });
    std::sort(flips.begin(), flips.end());
    groups[flips].push_back(product);
  }
  return groups;
}

std::vector<Word> maskOf(const std::vector<int>& qubits, size_t words) {
  std::vector<Word> mask(words);
  for (const int qubit : qubits) mask[qubit / 64] |= bit(qubit % 64);
  return mask;
}

const Word* flipped(const Word* key, const std::vector<Word>& mask, std::vector<Word>& result) {
  for (size_t i = 0; i < mask.size(); ++i) result[i] = key[i] ^ mask[i];
  return result.data();
}

// A product takes a basis state to another, times the factor that this returns, and negated in the rows that it sets.
Complex findSigns(const BitTable& table, const PauliProducts& products, size_t product, Buffer<Word>& negated) {
  Complex factor = products.coefficients[product];
  std::fill_n(negated.data(), negated.size(), 0);
  products.forEachFactor(product, [&](PauliFactor pauli) {
    if (!pauli.z) return;
    if (pauli.x) factor = {-factor.imag(), factor.real()};
    const Word* column = table.column(pauli.wire + 1);
    for (size_t word = 0; word < negated.size(); ++word) negated[word] ^= column[word];
  });
  return factor;
}

}  // namespace

std::vector<double> SparseState::means(const PauliProducts& products, const std::function<void()>& checkStop) {
  runDeferred();
  foldFactors();
  const size_t rows = table_.rows();
  TermIndex index = indexOf(table_, values_);
  double total = 0;
  for (size_t row = 0; row < rows; ++row) total += std::norm(index.value(row));

  struct Pair {
    size_t row;
    Complex share;
  };
  Buffer<Pair> pairs(values_.budget(), rows);
  Buffer<Word> negated(values_.budget(), table_.words());
  std::vector<Word> key(index.words());
  std::vector<double> results(products.size());
  for (const auto& [flips, members] : groupsOf(products)) {
    checkStop();
    const std::vector<Word> mask = maskOf(flips, index.words());
    size_t count = 0;
    // The two terms of a pair give the same share, so only the one with 0 in a flipped qubit looks for the other.
    for (size_t row = 0; row < rows; ++row) {
      if (!flips.empty() && testBit(index.key(row), static_cast<size_t>(flips[0]))) continue;
      const size_t partner = flips.empty() ? row : index.find(flipped(index.key(row), mask, key));
      if (partner != TermIndex::kAbsent) pairs[count++] = {row, std::conj(index.value(partner)) * index.value(row)};
    }
    if (count == 0) continue;
    for (const size_t product : members) {
      checkStop();
      const Complex factor = findSigns(table_, products, product, negated);
      Complex sum = 0;
      for (size_t i = 0; i < count; ++i) sum += (testBit(negated.data(), pairs[i].row) ? -1.0 : 1.0) * pairs[i].share;
      results[product] = (flips.empty() ? 1 : 2) * (factor * sum).real() / total;
    }
  }
  return results;
}

double SparseState::attachSum(const PauliProducts& products, int selector, const std::function<void()>& checkStop) {
  runDeferred();
  normalise();
  foldFactors();
  const size_t rows = table_.rows();
  MemoryBudget& budget = values_.budget();
  TermIndex index = indexOf(table_, values_);
  Buffer<Complex> factors(budget, rows);
  Buffer<Word> negated(budget, table_.words());
  std::vector<Word> key(index.words());
  for (const auto& [flips, members] : groupsOf(products)) {
    std::fill_n(factors.data(), rows, 0);
    for (const size_t product : members) {
      checkStop();
      const Complex factor = findSigns(table_, products, product, negated);
      for (size_t row = 0; row < rows; ++row) factors[row] += (testBit(negated.data(), row) ? -1.0 : 1.0) * factor;
    }
    std::vector<Word> mask = maskOf(flips, index.words());
    mask[selector / 64] |= bit(selector % 64);
    for (size_t row = 0; row < rows; ++row) {
      const Complex image = factors[row] * Complex(values_[row][0], values_[row][1]);
      if (image != 0.0) index.add(flipped(index.key(row), mask, key), image);
    }
  }

  table_ = BitTable(budget, index.size(), qubitCount() + 1);
  values_.resize(index.size());
  double total = 0;
  for (size_t row = 0; row < index.size(); ++row) {
    for (size_t part = 0; part < index.words(); ++part) {
      forEachBit(index.key(row)[part], 64 * part,
                 [&](size_t qubit) { bitsOf(static_cast<int>(qubit))[row / 64] |= Word{1} << (row % 64); });
    }
    values_[row] = Value{index.value(row).real(), index.value(row).imag()};
    total += std::norm(index.value(row));
  }
  dropNegligible();
  normalise();
  return total;
}

}  // namespace ketvm
