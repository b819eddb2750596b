#pragma once

#include <array>
#include <vector>

#include "operation.h"

namespace ketvm::dense {

// Lowers gates on qubits to operations on the bits of the vector, and holds them until they are needed.
//
// The true state is the vector, then the operations, then one pending matrix on each qubit, times a global phase.
// One-qubit gates only change the pending matrix. Before a qubit meets another it is settled: the rotation in its
// matrix becomes an operation, while the phases and the bit flip stay pending. So X, Z, S and T cost nothing.
class GateQueue {
 public:
  static constexpr int kMaxBits = 64;
  // The most bits that one operation flips. A block must have room for them.
  static constexpr int kMaxFlips = 6;

  int qubitCount() const { return static_cast<int>(qubits_.size()); }
  size_t size() const { return operations_.size(); }
  Complex globalPhase() const { return globalPhase_; }
  const Matrix2& pendingOn(int qubit) const { return qubits_[qubit].pending; }
  // The qubit's bit in the index. The vector may not have grown that far yet.
  int positionOf(int qubit) const { return qubits_[qubit].position; }
  // No operation involves the qubit, so its pending matrix times |0⟩ is its whole state.
  bool isUntouched(int qubit) const { return untouched_ & bit(positionOf(qubit)); }
  // The settled qubit reads the opposite of its bit.
  bool isInverted(int qubit) const { return pendingOn(qubit).a == 0.0; }

  void addQubit(bool one);
  // Starts again with qubit q at bit q, in a state that the vector alone describes.
  void reset(int qubits);

  void apply(const Matrix2& matrix, int target, Controls controls = {});
  // Multiplies by one factor or the other, by the parity of the qubits.
  void diagonal(Complex even, Complex odd, QubitMask qubits, Controls controls);
  void exp(PauliString pauli, double angle, Controls controls);
  // The same gate as a diagonal one, between two changes of basis.
  void expAsDiagonal(PauliString pauli, double angle, Controls controls);
  // Multiplies the part with an outcome by a real factor, unless that is all of the state. Until it has run, every
  // operation is a cause of every reading.
  void damp(double factor, Controls outcome);

  // Leaves the qubits with phases and a bit flip pending, at most.
  void settle(QubitMask qubits);
  // Leaves them with a bit flip at most.
  void settlePhases(QubitMask qubits);
  // Where settled qubits lie, and the value of those bits when the qubits read `qubits.value`.
  Controls bitsOf(Controls qubits) const;
  // Notes that work outside the queue involves the qubits.
  void touch(QubitMask qubits) { untouched_ &= ~bitsOf({qubits, 0}).mask; }

  // Passes to `run` the operations that reading `qubits` depends on, or all of them, and drops those. The bits from
  // `bitsInUse` up are first renumbered in the order of their first use, since the vector grows one bit at a time.
  // The other argument of `run` is the number of bits that hold both the operations and `qubits`.
  template <typename Runner>
  void drain(QubitMask qubits, bool all, int bitsInUse, const Runner& run) {
    const auto end = all ? operations_.end() : moveCausesFirst(bitsOf({qubits, 0}).mask);
    const size_t count = end - operations_.begin();
    run(operations_.data(), count, orderNewBits(count, qubits, bitsInUse));
    operations_.erase(operations_.begin(), operations_.begin() + count);
  }

  // Drops a qubit that was found to read `one`. No operation may flip it. If it is among the `bitsInUse`, the highest
  // of those takes its place.
  void removeQubit(int qubit, bool one, int bitsInUse);
  // Drops settled qubits that were found to read `outcome.value`. The other bits close up, in order.
  void removeQubits(Controls outcome);

 private:
  struct Qubit {
    Matrix2 pending;
    int position;
  };
  using Positions = std::array<uint8_t, kMaxBits>;

  void phase(Complex factor, Controls controls);
  void changeBasis(PauliString pauli, bool back);
  void settleQubit(Qubit& qubit);
  bool lowerControls(Controls& controls);
  void pushOnSettled(Operation operation, QubitMask flips, QubitMask parity);
  void push(const Operation& operation);
  std::vector<Operation>::iterator moveCausesFirst(QubitMask bits);
  int orderNewBits(size_t count, QubitMask qubits, int bitsInUse);
  void rename(const Positions& to);
  void fixBit(int qubit, bool one);

  std::vector<Qubit> qubits_;
  std::vector<Operation> operations_;
  QubitMask untouched_ = 0;
  Complex globalPhase_ = 1;
};

}  // namespace ketvm::dense
