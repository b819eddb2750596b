#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "../gate.h"
#include "../pauli_products.h"
#include "bit_table.h"

namespace ketvm {

// A qubit and the value that it must read.
struct Condition {
  int qubit;
  bool one;
};
using Conditions = std::vector<Condition>;

// A complex number in one vector register.
using Value = double __attribute__((vector_size(16)));

// Whether a gate takes a basis state to a sum of two.
inline bool branches(const Matrix2& matrix) { return matrix.a != 0.0 && matrix.c != 0.0; }

// The non-zero terms of a state over the qubits 0..qubitCount()-1, however many those are.
//
// Basis states are the rows of a BitTable, so X, CNOT and Toffoli are a few word operations for 64 terms. So are Z and
// CZ, as the signs have a column too. Whatever allocates may throw BufferRefused; only the const methods then leave
// the state fit for use. The caller sees to it that the qubits of one call exist and are distinct.
class SparseState {
 public:
  using TermVisitor = std::function<void(QubitMask index, Complex amplitude)>;

  // Holds the `terms` terms that `forEachTerm` hands out. What is left of terms that cancel is dropped if its squared
  // modulus is at most `negligible`.
  SparseState(MemoryBudget& budget, double negligible, int qubits, size_t terms,
              const std::function<void(const TermVisitor&)>& forEachTerm);

  int qubitCount() const { return table_.columns() - 1; }
  size_t termCount() const { return deferred_ ? 2 * table_.rows() : table_.rows(); }
  uint64_t bytes() const { return table_.bytes() + values_.bytes(); }

  // The new qubit has the highest number.
  void addQubit(bool one);
  void apply(const Matrix2& matrix, int target, const Conditions& controls);
  // Takes on a gate without controls if it can wait at no cost, as when it is followed by a measurement of its target.
  bool tryDefer(const Matrix2& matrix, int target);
  bool hasDeferred() const { return deferred_.has_value(); }
  void runDeferred();

  // What the qubit reads, if that is the same in every term. A deferred gate is left out of account.
  std::optional<bool> constantValue(int qubit) const;
  double probabilityOf(int qubit, bool outcome);
  // Multiplies by a factor from 0 to 1 the terms with one or more outcomes, and normalises. No gate may be deferred.
  void damp(double factor, const Conditions& outcomes);
  // Projects on an outcome that is possible, normalises, and removes the qubit: the highest one takes its number.
  void collapse(int qubit, bool one);
  // The normalised part with these outcomes, which still has their qubits. No gate may be deferred.
  std::unique_ptr<SparseState> project(const Conditions& outcomes) const;
  std::unique_ptr<SparseState> clone() const;

  // These two are those of Store, with qubits for wires. They call `checkStop` often, and it may throw.
  std::vector<double> means(const PauliProducts& products, const std::function<void()>& checkStop);
  double attachSum(const PauliProducts& products, int selector, const std::function<void()>& checkStop);

  // Visits every term, always in the same order. Bit i of the index is qubits[i], of which there are at most 64.
  void forEachTerm(const std::vector<int>& qubits, const TermVisitor& visit);

 private:
  struct Deferred {
    Matrix2 matrix;
    int target;
  };
  // The controls of the first gate that flipped a qubit, or -1. An ancilla tends to be a function of those two again
  // by the time that it is uncomputed. This is only a guess, and is checked before use.
  using Origin = std::array<int, 2>;

  SparseState(const SparseState& other, BitTable table);

  Word* signs() { return table_.column(0); }
  Word* bitsOf(int qubit) { return table_.column(qubit + 1); }
  const Word* bitsOf(int qubit) const { return table_.column(qubit + 1); }

  template <typename Visit>
  void forEachWord(const Conditions& conditions, Visit visit) const;
  Buffer<Word> select(const Conditions& conditions) const;
  std::array<double, 2> weights(int qubit) const;

  void flip(int target, const Conditions& controls);
  void turn(Complex factor, int qubit, bool one, const Conditions& controls);
  void turnBoth(Complex ifZero, Complex ifOne, int qubit, const Conditions& controls);
  void branch(const Matrix2& matrix, int target, const Conditions& controls, bool mayHavePairs);
  void collapseDeferred(bool one);
  void keep(const Buffer<Word>& set);
  void dropNegligible();
  void normalise();
  void foldFactors();

  double negligible_;
  // Column 0 holds the signs, and column q + 1 qubit q.
  BitTable table_;
  // The amplitude of a term is its value, times its sign, times the scale.
  Buffer<Value> values_;
  Complex scale_ = 1;
  std::vector<Origin> origins_;
  // A gate that has yet to be applied, and that no two terms meet in.
  std::optional<Deferred> deferred_;
};

}  // namespace ketvm
