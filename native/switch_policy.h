#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ketvm {

// Decides when a state changes form. A dense gate costs about as much for 100 amplitudes as a branching sparse gate
// for one term, while the other sparse gates cost next to nothing. So only branching gates drive a state dense, and
// only counting its terms drives it sparse. A count runs the dense state's queue, and so is put off while it can be.
class SwitchPolicy {
 public:
  // Sparse: notes a branching gate, and says whether the state should go dense for it.
  bool prefersDense(int qubits, uint64_t terms, uint64_t sparseBytes, uint64_t denseBytes) {
    branchedTerms_ += static_cast<double>(terms);
    const double size = std::ldexp(1, qubits);
    // Both forms are held during the switch, so a large state must leave before it is a tenth of the vector.
    const bool lastChance = sparseBytes > kNegligibleBytes && 2 * sparseBytes > denseBytes / 12;
    return lastChance || (size <= kThinnestDense * static_cast<double>(terms) && size <= 8 * branchedTerms_);
  }

  // A state that has come back to the dense form must be thinner than it is now to leave again, and is looked at less.
  void noteDense(int qubits, uint64_t terms) {
    const double thinness = std::ldexp(1, qubits) / static_cast<double>(terms);
    sparseAbove_ = std::max(sparseAbove_, 2 * thinness);
    gatesPerCount_ = std::min(2 * gatesPerCount_, kMostGatesPerCount);
    noteCount(qubits, terms);
  }

  void noteSparse() { branchedTerms_ = 0; }

  // Dense: counting can stop at so many terms.
  static uint64_t enoughTerms(int qubits) { return (uint64_t{1} << qubits) / 4; }

  void noteCount(int qubits, uint64_t terms) {
    countedTerms_ = static_cast<double>(terms);
    wasFull_ = terms >= enoughTerms(qubits);
    doublings_ = unbranchedQubits_ = 0;
    gates_ = 0;
    hasMeasured_ = false;
  }

  void noteNewQubit() {
    ++unbranchedQubits_;
    lastIsUntouched_ = true;
  }

  // A branching gate on an untouched qubit doubles the terms. Any other may halve them.
  void noteGate(bool branching, bool onLastAlone) {
    ++gates_;
    if (branching) {
      doublings_ = lastIsUntouched_ && onLastAlone ? doublings_ + 1 : std::max(doublings_ - 1, 0);
      unbranchedQubits_ = std::max(unbranchedQubits_ - 1, 0);
    }
    lastIsUntouched_ = false;
  }

  void noteCollapse(double probability) {
    countedTerms_ *= probability;
    hasMeasured_ = true;
    lastIsUntouched_ = false;
  }

  bool prefersSparse(int qubits, double terms) const {
    return qubits > kAlwaysDense && std::ldexp(1, qubits) > sparseAbove_ * terms;
  }

  bool countsBeforeGrowing(int qubits) const {
    return qubits > kAlwaysDense && prefersSparse(qubits, std::ldexp(countedTerms_, doublings_));
  }

  // The measurements that end a circuit have only one-qubit gates between them, and so see no count.
  bool countsBeforeEntangling(int qubits) const {
    return qubits > kAlwaysDense && gates_ >= (hasMeasured_ ? gatesPerCount_ : kMostGatesPerCount);
  }

  // The state was full when last counted, and has branched for each qubit since: counting again would be a long wait
  // for the same answer.
  bool isPlainlyDense(int qubits) const { return wasFull_ && unbranchedQubits_ == 0 && !countsBeforeGrowing(qubits); }

 private:
  static constexpr int kAlwaysDense = 8;
  static constexpr double kThinnestDense = 128;
  static constexpr uint64_t kNegligibleBytes = 32 << 20;
  static constexpr uint32_t kMostGatesPerCount = 1 << 14;

  // Amplitudes for each term.
  double sparseAbove_ = 32;
  // The terms that branching gates have handled since the state went sparse.
  double branchedTerms_ = 0;
  // The last count, and what has happened since.
  double countedTerms_ = 1;
  bool wasFull_ = true;
  int doublings_ = 0;
  int unbranchedQubits_ = 0;
  uint32_t gates_ = 0;
  bool hasMeasured_ = false;
  bool lastIsUntouched_ = false;
  uint32_t gatesPerCount_ = 64;
};

}  // namespace ketvm
