#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "../engine_error.h"
#include "../gate.h"
#include "options.h"

namespace ketvm {

// A state vector over the qubits 0..qubitCount()-1. Bit q of a basis state's index is qubit q.
//
// Gates and new qubits wait in a queue until a result is needed, so that the planner sees long runs. The caller sees
// to it that the qubits of one call exist and are distinct. After a Stopped error the state may only be destroyed.
class DenseState {
 public:
  static constexpr int kMaxQubits = 40;

  // The state of no qubits, with amplitude 1. Throws Invalid if this processor lacks the instruction set.
  explicit DenseState(const DenseOptions& options);
  ~DenseState();

  // What a vector of so many qubits takes from the budget.
  static uint64_t bytesFor(int qubits, Precision precision);

  int qubitCount() const;

  // Adds a qubit in a basis state and returns its number, the highest. Throws Memory, with no change.
  int addQubit(bool one);

  // The matrix must be unitary.
  void apply(const Matrix2& matrix, int target, Controls controls = {});

  // e^(i·angle·P).
  void exp(PauliString pauli, double angle, Controls controls = {});

  double probabilityOf(int qubit, bool one);
  double probabilityOfOne(int qubit) { return probabilityOf(qubit, true); }
  // Multiplies by a factor from 0 to 1 the part with an outcome, and normalises. It is queued as a gate is.
  void damp(double factor, Controls outcome);
  // Projects on an outcome that is possible, normalises, and removes the qubit: those above it move down by one.
  void collapse(int qubit, bool one);
  // Collapses to `one` and returns the state collapsed to the other outcome; null, with no change, if memory is short.
  std::unique_ptr<DenseState> split(int qubit, bool one);

  // Adds to weights[i] a number in proportion to the probability of the joint outcome i. qubits[0] is its high bit.
  void distribution(const std::vector<int>& qubits, double* weights);
  // The normalised part in which some qubits read as given, without those qubits. It costs only the amplitudes that
  // survive, and this state stays as it is. Null if memory is short; throws Invalid if the part is zero.
  std::unique_ptr<DenseState> project(Controls outcome);

  // The mean of each term's product, times its value.
  std::vector<double> means(std::vector<PauliTerm> terms);
  // For a selector in |0⟩ and the sum H of the terms, makes |0⟩|ψ⟩ + |1⟩H|ψ⟩. Returns its squared norm, and normalises
  // it.
  double attachSum(std::vector<PauliTerm> terms, int selector);

  // Null if memory is short.
  std::unique_ptr<DenseState> clone();

  // The number of amplitudes whose squared modulus is above `threshold`. It may stop counting once past `limit`.
  uint64_t countAbove(double threshold, uint64_t limit = UINT64_MAX);
  // Visits those amplitudes, in no particular order.
  void forEachAbove(double threshold, const std::function<void(QubitMask index, Complex amplitude)>& visit);

  // Becomes the zero vector over so many qubits, for setAmplitude to fill. Throws Memory, with no change.
  void assignZero(int qubits);
  void setAmplitude(QubitMask index, Complex amplitude);

 private:
  struct Impl;
  explicit DenseState(std::unique_ptr<Impl> impl);

  std::unique_ptr<Impl> impl_;
};

}  // namespace ketvm
