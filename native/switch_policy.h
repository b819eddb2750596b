#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ketvm {

// What a gate does to a basis state: gives another, multiplies it by a phase, or makes a sum of two.
enum class Work { Flip, Phase, Branch };

// Decides when a state changes form. It keeps an account of what the gates would have cost in the other form, and
// switches once the loss would have paid for a switch and for the switch back. So no program can make it thrash.
class SwitchPolicy {
 public:
  explicit SwitchPolicy(uint64_t bytesPerAmplitude) : bytesPerAmplitude_(static_cast<double>(bytesPerAmplitude)) {}

  // Sparse: notes a gate, and says whether it is time to ask `prefersDense`.
  bool noteSparseGate(Work work, int qubits, uint64_t terms) {
    ++gates_;
    const double count = static_cast<double>(terms);
    sparseCost_ += costPerTerm(work) * count + (work == Work::Branch ? kBranchOverhead : 0);
    return sparseCost_ >= kSwitchOverhead + kBranchCost * count + 20.0 * qubits;
  }

  // `qubits` are those that a dense state would have to hold.
  bool prefersDense(int qubits, uint64_t terms, uint64_t sparseBytes) {
    const double size = std::ldexp(1, qubits), bytes = static_cast<double>(sparseBytes);
    loss_ = std::max(loss_ + sparseCost_ - gates_ * kDenseCost * size, 0.0);
    startAccount();
    // Both forms are held during the switch, so a large state must leave early, and this gate may double it.
    const bool lastChance = bytes > kNegligibleBytes && 36 * bytes > bytesPerAmplitude_ * size;
    return lastChance || loss_ > kSwitchOverhead + kScanCost * size + kMoveCost * static_cast<double>(terms);
  }

  // The state is dense, and has just been counted or made.
  void noteTerms(int qubits, uint64_t terms) {
    countedTerms_ = static_cast<double>(terms);
    wasFull_ = 4 * countedTerms_ >= std::ldexp(1, qubits);
    doublings_ = unbranchedQubits_ = 0;
    loss_ = 0;
    startAccount();
  }

  void noteNewQubit() {
    ++unbranchedQubits_;
    lastIsUntouched_ = true;
  }

  // A branching gate on an untouched qubit doubles the terms. Any other may halve them.
  void noteDenseGate(Work work, bool onLastAlone) {
    ++gates_;
    sparseCost_ += costPerTerm(work);
    suspicion_ += work == Work::Flip ? 8 : 1;
    if (work == Work::Branch) {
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

  // The terms below which a state that is growing to so many qubits should go sparse.
  double thinForGrowth(int qubits) const {
    return qubits <= kAlwaysDense ? 0 : std::ldexp(bytesPerAmplitude_, std::min(qubits, 64)) / kVectorBytesPerTerm;
  }

  // The terms below which the gates since the last count would have been much cheaper on a sparse state.
  double thinForGates(int qubits) const {
    const double saving = std::ldexp(gates_ * kDenseCost / 2 - kScanCost, qubits) - kSwitchOverhead;
    const double most = std::max(thinForGrowth(qubits), kNegligibleBytes / 32);
    return std::clamp(saving / (sparseCost_ + kMoveCost), 0.0, most);
  }

  // A count runs the dense state's queue and so shortens the planner's view. These two put it off while they can.
  bool countsBeforeGrowing(int qubits) const { return std::ldexp(countedTerms_, doublings_) < thinForGrowth(qubits); }
  // The measurements that end a circuit have only one-qubit gates between them, and so see no count.
  bool countsBeforeEntangling(int qubits) const {
    return qubits > kAlwaysDense && suspicion_ >= (hasMeasured_ ? 512 : 4096) * patience_;
  }
  // A state that such a count has left dense is looked at less often.
  void noteVerdict(bool stayedDense) { patience_ = stayedDense ? std::min(2 * patience_, 8u) : 1; }

  // The state was full when last counted, and has branched for each qubit since: counting again would be a long wait
  // for the same answer.
  bool isPlainlyDense(int qubits) const { return wasFull_ && unbranchedQubits_ == 0 && !countsBeforeGrowing(qubits); }

 private:
  static constexpr int kAlwaysDense = 8;
  static constexpr double kNegligibleBytes = 32 << 20;
  static constexpr double kVectorBytesPerTerm = 800;
  // Rough times in nanoseconds; only their proportions matter. For each amplitude: a gate, and a switch there and back.
  static constexpr double kDenseCost = 0.15, kScanCost = 2;
  // The same for each term.
  static constexpr double kFlipCost = 0.005, kPhaseCost = 0.7, kBranchCost = 12, kMoveCost = 13;
  // Whatever the size.
  static constexpr double kBranchOverhead = 300, kSwitchOverhead = 3000;

  static double costPerTerm(Work work) {
    return work == Work::Flip ? kFlipCost : work == Work::Phase ? kPhaseCost : kBranchCost;
  }

  void startAccount() {
    gates_ = sparseCost_ = 0;
    suspicion_ = 0;
    hasMeasured_ = false;
  }

  double bytesPerAmplitude_;
  // The gates since the account was started, and their cost on a sparse state: while it is dense, for each term.
  double gates_ = 0, sparseCost_ = 0;
  // What staying sparse has cost since the sparse form last did better.
  double loss_ = 0;
  // The last count, and what has happened since.
  double countedTerms_ = 1;
  bool wasFull_ = true;
  int doublings_ = 0;
  int unbranchedQubits_ = 0;
  uint64_t suspicion_ = 0;
  unsigned patience_ = 1;
  bool hasMeasured_ = false;
  bool lastIsUntouched_ = false;
};

}  // namespace ketvm
