// The amplitudes of the active qubits. Shots that have the same vector form a class, and the vector is kept once.
#pragma once

#include <vector>

#include "pauli_string.h"
#include "shot_table.h"

namespace ketvm::stabilizer {

// i^phase · X^x · Z^z on the bits of an index.
struct DensePauli {
  size_t x, z;
  int phase;

  // The bit that a measurement removes.
  int pivot() const { return 63 - __builtin_clzll(x != 0 ? x : z); }
};

// What a string does to the active qubits.
DensePauli restrictTo(PauliRef string, const std::vector<size_t>& active);

// An observable, with the weights of its eigenvalues +1 and -1 for each class in turn.
struct Weighing {
  DensePauli observable;
  Array<double> weights;

  // The weights as probabilities, without those that are rounding error.
  Array<double> odds() const;
};

class DensePart {
 public:
  DensePart(ShotTable& shots, const Lanes& lanes) : shots_(shots), lanes_(lanes) {}

  size_t bytes() const { return data_.bytes(); }
  size_t classCount() const { return members_.size(); }

  void clear();
  // Adds a highest bit, in the state cos(angle)·|0⟩ + i^phase·sin(angle)·|1⟩.
  void extend(double angle, int phase);
  // cos(angle) + sin(angle)·G, for a G whose square is -1. The angle is negated in some shots, or in none for null.
  void rotate(DensePauli generator, double angle, const Row* negated);
  Weighing weigh(DensePauli observable) const;
  // Projects on the eigenvalue -1 in some shots and on +1 in the others, and removes the pivot.
  void collapse(const Weighing& weighing, const Row& minus);

  // Copies the vectors that its shots have in another part.
  void copyFrom(const DensePart& other);
  // Drops the shots that have gone to a part that was copied from this one.
  void forget(const DensePart& part);
  // Comes before the other's lanes are added, and `mergeEqual` after.
  void append(const DensePart& other);
  void mergeEqual();

 private:
  double* vector(size_t index) const { return data_.data() + index * length_; }
  // Adds classes so that the shots of each agree in a row. For each class it gives twice the class that it came from,
  // plus its bit.
  Array<uint32_t> divide(const Row* row);
  uint64_t fingerprint(size_t index) const;
  bool areEqual(size_t first, size_t second) const;
  void relabel(const Array<uint32_t>& targets);

  ShotTable& shots_;
  const Lanes& lanes_;
  Resources& resources_ = shots_.resources;
  // The vectors one after another, with real and imaginary parts interleaved. Empty while no qubit is active.
  Array<double> data_{resources_};
  // The parts in a vector.
  size_t length_ = 2;
  // How many shots each class has.
  Array<uint32_t> members_{resources_};
  // For a part that has just been copied: the class that each of its own came from.
  Array<uint32_t> sources_{resources_};
  // Where looking for equal vectors finds few, it is tried less often.
  int mergePause_ = 0;
  int untilMerge_ = 0;
};

}  // namespace ketvm::stabilizer
