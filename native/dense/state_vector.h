#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "workspace.h"

namespace ketvm::dense {

// In proportion to the probabilities of 0 and 1.
using Weights = std::array<double, 2>;

// The amplitudes in memory. It knows the bits of their index, and nothing of qubits.
class StateVector {
 public:
  // For each bit of the index, the bit that it sets in the number of an outcome, or 0 if it is not measured.
  using OutcomeBits = std::array<uint64_t, 64>;

  // Amplitudes with no value yet.
  StateVector(std::shared_ptr<Workspace> workspace, int bits);
  StateVector(StateVector&&) = default;
  StateVector& operator=(StateVector&&) = default;
  ~StateVector();

  const std::shared_ptr<Workspace>& workspace() const { return workspace_; }
  int bits() const { return bits_; }

  void setToZero();
  void copyFrom(const StateVector& other);
  // Copies the amplitudes of a larger vector in which some bits have a given value. Returns their weight.
  double gatherFrom(const StateVector& other, Controls fixed);
  void set(QubitMask index, Complex amplitude);

  // These two take the amplitudes whose squared modulus is above the threshold. Counting may end once past `limit`.
  uint64_t countAbove(double threshold, uint64_t limit) const;
  void forEachAbove(double threshold, const std::function<void(QubitMask, Complex)>& visit) const;

  // Applies operations. The vector grows to `bits` on the way, and the new bits start as 0.
  void run(const Operation* operations, size_t count, int bits);
  // The same, followed by weighing a bit, which then needs no pass of its own.
  Weights runAndWeigh(const Operation* operations, size_t count, int bits, int position);

  // Adds the weight of each outcome to `weights[outcome ^ inverted]`.
  void addDistribution(const OutcomeBits& outcomeBits, uint64_t inverted, double* weights) const;
  // These two are those of pauli_sum.h. The second then normalises, and returns the squared norm that it found.
  void takeMeans(std::vector<PauliTerm>& terms) const;
  double addImage(const std::vector<PauliTerm>& terms, Controls half);
  // Makes a vector of this weight one of norm 1.
  void normalise(double weight);
  // Keeps the half in which a bit reads `one`, normalised, and moves the highest bit to its place. The other half goes
  // likewise to `other`, if there is one.
  void removeBit(int position, bool one, Weights weights, StateVector* other);
  // Gives back the room that removeBit keeps for one bit, since a measured qubit is often used again.
  void trim() { buffer_.shrink(bytes()); }

 private:
  const Kernels& kernels() const { return workspace_->kernels; }
  int streamBits() const;
  size_t bytes() const { return kernels().layout.bytes(bits_); }

  template <typename Visitor>
  void stream(QubitMask bits, const Visitor& visitor) const;
  template <typename Visitor>
  void streamBytes(size_t from, size_t to, const Visitor& visitor) const;
  void growTo(int bits);
  void clear(size_t from, size_t knownZeroFrom);
  void runPlanned(const Operation* operations, size_t count, int bits, const Workspace::Inspector& inspect);
  void addWeights(Region region, int position, Weights& sum) const;
  Weights weigh(int position) const;

  std::shared_ptr<Workspace> workspace_;
  Buffer buffer_;
  int bits_;
  // The true amplitudes are this many times the stored ones, so normalising costs no pass over them.
  double scale_ = 1;
};

}  // namespace ketvm::dense
