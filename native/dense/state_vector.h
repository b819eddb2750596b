#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "workspace.h"

namespace ketvm::dense {

// The amplitudes in memory. It knows the bits of their index, and nothing of qubits.
class StateVector {
 public:
  // Amplitudes with no value yet.
  StateVector(std::shared_ptr<Workspace> workspace, int bits);
  StateVector(StateVector&&) = default;
  StateVector& operator=(StateVector&&) = default;
  ~StateVector();

  const std::shared_ptr<Workspace>& workspace() const { return workspace_; }
  int bits() const { return bits_; }

  void setToZero();
  void copyFrom(const StateVector& other);
  Complex get(QubitMask index) const;
  void set(QubitMask index, Complex amplitude);
  // Visits the amplitudes whose squared modulus is above the threshold, until the visitor returns false.
  void scan(double threshold, const std::function<bool(QubitMask, Complex)>& visit) const;

  // Applies operations. The vector grows to `bits` on the way, and the new bits start as 0.
  void run(const Operation* operations, size_t count, int bits);
  // Multiplies by a matrix whose row r stands for the value `rows[r]` of the `targets`.
  void multiply(const std::vector<Complex>& matrix, const std::vector<QubitMask>& rows, QubitMask targets,
                Controls controls);

  Weights weigh(QubitMask parity) const;
  // Keeps the part of one parity, whose weight is given, and normalises it.
  void project(QubitMask parity, bool odd, double weight);
  // Keeps the half in which a bit reads `one`, normalised, and moves the highest bit to its place. The other half goes
  // likewise to `other`, if there is one.
  void removeBit(int position, bool one, Weights weights, StateVector* other);

 private:
  const Kernels& kernels() const { return workspace_->kernels; }
  size_t bytes() const { return kernels().layout.bytes(bits_); }

  template <typename Visitor>
  void stream(QubitMask bits, const Visitor& visitor) const;
  template <typename Visitor>
  void streamBytes(size_t from, size_t to, const Visitor& visitor) const;
  void growTo(int bits);
  void clear(size_t from, size_t knownZeroFrom);
  void runPlanned(const Operation* operations, size_t count, int bits);
  void applyPhase(const Operation& phase);
  void setScale(double scale);

  std::shared_ptr<Workspace> workspace_;
  Buffer buffer_;
  int bits_;
  // The true amplitudes are this many times the stored ones, so normalising costs no pass over them.
  double scale_ = 1;
};

}  // namespace ketvm::dense
