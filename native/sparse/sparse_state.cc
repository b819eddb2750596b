#include "sparse_state.h"

#include <algorithm>
#include <cmath>

#include "../engine_error.h"
#include "pairing.h"

namespace ketvm {
namespace {

constexpr size_t kMostTerms = UINT32_MAX;
// A squared modulus up to this is the rounding error of doubles, however it came about.
constexpr double kRounding = 1e-24;
// A sum has cancelled if its squared modulus is at most this share of a summand's.
constexpr double kCancelled = 1e-6;

Value valueOf(Complex x) { return Value{x.real(), x.imag()}; }

// A complex number, ready to multiply values by.
class Factor {
 public:
  Factor(Complex x) : real_{x.real(), x.real()}, imaginary_{-x.imag(), x.imag()} {}
  Value operator*(Value x) const { return real_ * x + imaginary_ * Value{x[1], x[0]}; }

 private:
  Value real_, imaginary_;
};

double weight(Value x) { return (x * x)[0] + (x * x)[1]; }
double weight(Complex x) { return weight(valueOf(x)); }

bool isNear(Complex x, double y) { return weight(x - y) < 1e-30; }

// Whether a gate leaves its target as likely 0 as 1 when it was certain before, as H does.
bool isBalanced(const Matrix2& matrix) { return std::abs(weight(matrix.c) - weight(matrix.d)) < 1e-15; }

size_t count(const Buffer<Word>& set) {
  size_t count = 0;
  for (size_t word = 0; word < set.size(); ++word) count += static_cast<size_t>(__builtin_popcountll(set[word]));
  return count;
}

}  // namespace

SparseState::SparseState(MemoryBudget& budget, double negligible, int qubits, size_t terms,
                         const std::function<void(const TermVisitor&)>& forEachTerm)
    : negligible_(negligible),
      table_(budget, terms, qubits + 1),
      values_(budget, terms),
      origins_(static_cast<size_t>(qubits), {-1, -1}) {
  Word block[64] = {};
  size_t row = 0;
  const auto writeBlock = [&] {
    transpose(block);
    for (int qubit = 0; qubit < qubits; ++qubit) bitsOf(qubit)[(row - 1) / 64] = block[qubit];
  };
  forEachTerm([&](QubitMask index, Complex amplitude) {
    if (row == terms) return;
    block[row % 64] = index;
    values_[row++] = valueOf(amplitude);
    if (row % 64 == 0 || row == terms) writeBlock();
  });
  if (row == 0 || row != terms) throw EngineError(EngineError::Reason::Invalid, "The state has lost its terms.");
}

SparseState::SparseState(const SparseState& other, BitTable table)
    : negligible_(other.negligible_),
      table_(std::move(table)),
      values_(other.values_.budget(), table_.rows()),
      scale_(other.scale_),
      origins_(other.origins_),
      deferred_(other.deferred_) {}

// Calls visit(word, rows) with the rows that meet the conditions, and perhaps some past the last. The usual cases have
// loops of their own, which the compiler vectorises.
template <typename Visit>
void SparseState::forEachWord(const Conditions& conditions, Visit visit) const {
  const size_t words = table_.words();
  const auto inversion = [](Condition condition) { return condition.one ? 0 : ~Word{0}; };
  if (conditions.size() == 1 || conditions.size() == 2) {
    const Word *a = bitsOf(conditions.front().qubit), *b = bitsOf(conditions.back().qubit);
    const Word invertA = inversion(conditions.front()), invertB = inversion(conditions.back());
    for (size_t word = 0; word < words; ++word) visit(word, (a[word] ^ invertA) & (b[word] ^ invertB));
    return;
  }
  Word rows[128];
  for (size_t first = 0; first < words; first += std::size(rows)) {
    const size_t length = std::min(std::size(rows), words - first);
    std::fill_n(rows, length, ~Word{0});
    for (const Condition condition : conditions) {
      const Word *bits = bitsOf(condition.qubit) + first, invert = inversion(condition);
      for (size_t i = 0; i < length; ++i) rows[i] &= bits[i] ^ invert;
    }
    for (size_t i = 0; i < length; ++i) visit(first + i, rows[i]);
  }
}

Buffer<Word> SparseState::select(const Conditions& conditions) const {
  Buffer<Word> set(values_.budget(), table_.words());
  forEachWord(conditions, [bits = set.data()](size_t word, Word rows) { bits[word] = rows; });
  set[set.size() - 1] &= table_.valid(set.size() - 1);
  return set;
}

std::optional<bool> SparseState::constantValue(int qubit) const {
  const Word* bits = bitsOf(qubit);
  const Word expected = bits[0] & 1 ? ~Word{0} : 0;
  const size_t last = table_.words() - 1;
  Word differences = (bits[last] ^ expected) & table_.valid(last);
  for (size_t first = 0; first < last && differences == 0; first += 32) {
    for (size_t word = first; word < std::min(first + 32, last); ++word) differences |= bits[word] ^ expected;
  }
  return differences == 0 ? std::optional<bool>(expected != 0) : std::nullopt;
}

std::array<double, 2> SparseState::weights(int qubit) const {
  std::array<double, 2> sums = {0, 0};
  for (size_t word = 0; word < table_.words(); ++word) {
    const Word bits = bitsOf(qubit)[word], valid = table_.valid(word);
    double zero = 0, one = 0;
    forEachBit(~bits & valid, 64 * word, [&](size_t row) { zero += weight(values_[row]); });
    forEachBit(bits & valid, 64 * word, [&](size_t row) { one += weight(values_[row]); });
    sums = {sums[0] + zero, sums[1] + one};
  }
  return sums;
}

void SparseState::addQubit(bool one) {
  table_.addColumn(one);
  origins_.push_back({-1, -1});
}

void SparseState::apply(const Matrix2& matrix, int target, const Conditions& controls) {
  runDeferred();
  if (branches(matrix)) {
    branch(matrix, target, controls, true);
  } else if (matrix.c == 0.0) {
    turnBoth(matrix.a, matrix.d, target, controls);
  } else {
    turnBoth(matrix.c, matrix.b, target, controls);
    flip(target, controls);
  }
}

bool SparseState::tryDefer(const Matrix2& matrix, int target) {
  const auto [first, second] = origins_[static_cast<size_t>(target)];
  const auto usable = [&](int qubit) { return qubit >= 0 && qubit < qubitCount() && qubit != target; };
  if (deferred_ || !usable(first) || !usable(second)) return false;
  if (!isDetermined(table_, target + 1, first + 1, second + 1)) return false;
  deferred_ = Deferred{matrix, target};
  return true;
}

void SparseState::runDeferred() {
  if (!deferred_) return;
  const Deferred gate = *std::exchange(deferred_, std::nullopt);
  branch(gate.matrix, gate.target, {}, false);
}

void SparseState::flip(int target, const Conditions& controls) {
  forEachWord(controls, [bits = bitsOf(target)](size_t word, Word rows) { bits[word] ^= rows; });
  Origin& origin = origins_[static_cast<size_t>(target)];
  if (origin[0] < 0 && !controls.empty()) origin = {controls.front().qubit, controls.back().qubit};
}

void SparseState::turn(Complex factor, int qubit, bool one, const Conditions& controls) {
  if (isNear(factor, 1)) return;
  const Word *bits = bitsOf(qubit), invert = one ? 0 : ~Word{0};
  if (isNear(factor, -1)) {
    forEachWord(controls,
                [=, signs = signs()](size_t word, Word rows) { signs[word] ^= rows & (bits[word] ^ invert); });
    return;
  }
  forEachWord(controls, [&](size_t word, Word rows) {
    forEachBit(rows & (bits[word] ^ invert) & table_.valid(word), 64 * word,
               [by = Factor(factor), values = values_.data()](size_t row) { values[row] = by * values[row]; });
  });
}

void SparseState::turnBoth(Complex ifZero, Complex ifOne, int qubit, const Conditions& controls) {
  if (controls.empty() && ifZero != 1.0) {
    scale_ *= ifZero;
    turn(ifOne * std::conj(ifZero) / weight(ifZero), qubit, true, controls);
  } else {
    turn(ifZero, qubit, false, controls);
    turn(ifOne, qubit, true, controls);
  }
}

void SparseState::branch(const Matrix2& m, int target, const Conditions& controls, bool mayHavePairs) {
  foldFactors();
  // Local copies, which no store to a value can change.
  const Factor stay[2] = {m.a, m.d}, cross[2] = {m.c, m.b};
  const double negligible = negligible_;
  Buffer<Word> unpaired = select(controls);
  bool cancelled = false;
  const auto store = [&](Value& place, Value value) {
    place = value;
    cancelled |= weight(value) <= kRounding;
  };
  // A small term that is no remainder of larger ones is real, and many small rotations may build it up.
  const auto storeSum = [&](Value& place, Value a, Value b) {
    place = a + b;
    const double left = weight(place);
    if (left > negligible) return;
    store(place, left <= kCancelled * weight(a) ? Value{} : place);
  };

  if (mayHavePairs) {
    std::vector<int> others;
    others.reserve(origins_.size());
    for (int qubit = 0; qubit < qubitCount(); ++qubit) {
      if (qubit != target) others.push_back(qubit + 1);
    }
    const Buffer<RowPair> pairs = findPairs(table_, unpaired.data(), target + 1, others, values_.budget());
    Value* values = values_.data();
    for (size_t i = 0, end = pairs.size(); i < end; ++i) {
      const auto [zero, one] = pairs[i];
      const Value x = values[zero], y = values[one];
      storeSum(values[zero], stay[0] * x, cross[1] * y);
      storeSum(values[one], cross[0] * x, stay[1] * y);
    }
  }

  // A term with no partner gets one: a copy of its row at the end, with the target flipped.
  const size_t rows = table_.rows(), added = count(unpaired);
  if (added > 0) {
    if (rows + added > kMostTerms) throw BufferRefused(values_.budget(), added * sizeof(Value));
    if (rows + added > values_.size()) values_.resize(rows + added);
    table_.repeatRows(unpaired.data(), added);
    Word* bits = bitsOf(target);
    Value *values = values_.data(), *next = values + rows;
    for (size_t word = 0; word < unpaired.size(); ++word) {
      forEachBit(unpaired[word], 64 * word, [&](size_t row) {
        const Value value = values[row];
        const bool one = testBit(bits, row);
        store(values[row], stay[one] * value);
        store(*next++, cross[one] * value);
      });
    }
    bits[rows / 64] ^= ~Word{0} << (rows % 64);
    for (size_t word = rows / 64 + 1; word < table_.words(); ++word) bits[word] = ~bits[word];
  }
  if (cancelled) dropNegligible();
}

double SparseState::probabilityOf(int qubit, bool outcome) {
  if (deferred_ && deferred_->target == qubit) {
    const Matrix2& m = deferred_->matrix;
    if (isBalanced(m)) return 0.5;
    const auto [zero, one] = weights(qubit);
    return (weight(outcome ? m.c : m.a) * zero + weight(outcome ? m.d : m.b) * one) / (zero + one);
  }
  if (const auto value = constantValue(qubit)) return *value == outcome ? 1 : 0;
  const auto [zero, one] = weights(qubit);
  return (outcome ? one : zero) / (zero + one);
}

void SparseState::damp(double factor, const Conditions& outcomes) {
  turn(factor, outcomes.front().qubit, outcomes.front().one, outcomes);
  normalise();
  foldFactors();
  dropNegligible();
}

void SparseState::collapse(int qubit, bool one) {
  if (deferred_ && deferred_->target == qubit) {
    collapseDeferred(one);
  } else {
    runDeferred();
    if (constantValue(qubit) != std::optional<bool>(one)) {
      keep(select({{qubit, one}}));
      normalise();
    }
  }
  const int last = qubitCount() - 1;
  table_.removeColumn(qubit + 1);
  origins_[static_cast<size_t>(qubit)] = origins_.back();
  origins_.pop_back();
  if (qubit == last) return;
  for (Origin& origin : origins_) std::replace(origin.begin(), origin.end(), last, qubit);
}

// Each term has just one image with the outcome, so the terms stay as they are but for a factor.
void SparseState::collapseDeferred(bool one) {
  const auto [m, target] = *std::exchange(deferred_, std::nullopt);
  const Complex ifZero = one ? m.c : m.a, ifOne = one ? m.d : m.b;
  const double length = std::sqrt(weight(ifZero));
  if (isBalanced(m)) return turnBoth(ifZero / length, ifOne / length, target, {});
  turn(ifZero, target, false, {});
  turn(ifOne, target, true, {});
  normalise();
  foldFactors();
  dropNegligible();
}

std::unique_ptr<SparseState> SparseState::project(const Conditions& outcomes) const {
  const Buffer<Word> set = select(outcomes);
  std::unique_ptr<SparseState> part(new SparseState(*this, table_.copyOfRows(set.data(), count(set))));
  Value* next = part->values_.data();
  for (size_t word = 0; word < set.size(); ++word) {
    forEachBit(set[word], 64 * word, [&](size_t row) { *next++ = values_[row]; });
  }
  part->normalise();
  return part;
}

std::unique_ptr<SparseState> SparseState::clone() const {
  std::unique_ptr<SparseState> copy(new SparseState(*this, table_.copy()));
  std::copy_n(values_.data(), table_.rows(), copy->values_.data());
  return copy;
}

void SparseState::forEachTerm(const std::vector<int>& qubits, const TermVisitor& visit) {
  runDeferred();
  std::vector<int> columns = qubits;
  for (int& column : columns) ++column;
  const Factor scales[2] = {scale_, -scale_};
  Word block[64];
  for (size_t word = 0; word < table_.words(); ++word) {
    table_.readRows(word, columns.data(), columns.size(), block);
    forEachBit(table_.valid(word), 64 * word, [&](size_t row) {
      const Value amplitude = scales[testBit(signs(), row)] * values_[row];
      visit(block[row % 64], {amplitude[0], amplitude[1]});
    });
  }
}

void SparseState::keep(const Buffer<Word>& set) {
  size_t kept = 0;
  Value* values = values_.data();
  for (size_t word = 0; word < set.size(); ++word) {
    forEachBit(set[word], 64 * word, [&](size_t row) { values[kept++] = values[row]; });
  }
  table_.keepRows(set.data(), kept);
  if (values_.size() > 1024 + 4 * kept) values_.resize(kept);
}

// The factors must have been folded.
void SparseState::dropNegligible() {
  Buffer<Word> set(values_.budget(), table_.words());
  for (size_t word = 0; word < set.size(); ++word) {
    Word rows = 0;
    const size_t length = std::min<size_t>(64, table_.rows() - 64 * word);
    for (size_t i = 0; i < length; ++i) rows |= Word{weight(values_[64 * word + i]) > kRounding} << i;
    set[word] = rows;
  }
  keep(set);
  if (table_.rows() == 0) throw EngineError(EngineError::Reason::Invalid, "The state has lost its terms.");
}

void SparseState::normalise() {
  double total = 0;
  for (size_t row = 0; row < table_.rows(); ++row) total += weight(values_[row]);
  if (!(total > 0)) {
    throw EngineError(EngineError::Reason::Invalid, "The state cannot collapse to an impossible outcome.");
  }
  scale_ /= std::sqrt(total * weight(scale_));
}

// Makes the values the amplitudes.
void SparseState::foldFactors() {
  for (size_t word = 0; word < table_.words(); ++word) {
    forEachBit(std::exchange(signs()[word], 0) & table_.valid(word), 64 * word,
               [&](size_t row) { values_[row] = -values_[row]; });
  }
  const Complex scale = std::exchange(scale_, 1);
  if (scale == 1.0) return;
  const Factor by = scale;
  std::for_each_n(values_.data(), table_.rows(), [by](Value& value) { value = by * value; });
}

}  // namespace ketvm
