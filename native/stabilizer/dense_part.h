// The amplitudes of the active qubits. Shots that have the same vector form a class, and the vector is kept once.
//
// The vectors together seldom fit in a cache, but one does. So a rotation only divides the classes at first. When an
// answer is needed, each vector goes through all the steps that are due in one visit.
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

  size_t bytes() const { return classCount() * length_ * sizeof(double); }
  size_t classCount() const { return members_.size(); }

  void clear();
  // Adds a highest bit, in the state cos(angle)·|0⟩ + i^phase·sin(angle)·|1⟩.
  void extend(double angle, int phase);
  // cos(angle) + sin(angle)·G, for a G whose square is -1. The angle is negated in some shots, or in none for null.
  void rotate(DensePauli generator, double angle, const Row* negated);
  Weighing weigh(DensePauli observable);
  // Projects on the eigenvalue -1 in some shots and on +1 in the others, and removes the pivot.
  void collapse(const Weighing& weighing, const Row& minus);

  // Copies the vectors that its shots have in another part. If they are `leaving` it, `dropEmpty` must follow there.
  void copyFrom(DensePart& other, bool leaving);
  void dropEmpty();
  // Comes before the other's lanes are added, and `mergeEqual` after.
  void append(DensePart& other);
  void mergeEqual();

 private:
  // Real and imaginary parts, interleaved.
  using Vector = Array<double>;

  // A rotation, or an extension if it has no forks.
  struct Step {
    // The parts in a vector before it.
    size_t length;
    RealPauli generator;
    double cos;
    Pair sin;
    Array<uint32_t> forks;
  };

  // Adds classes so that the shots of each agree in a row. For each old class it gives its bit, plus twice the new
  // class that has taken its shots with the other bit, if there is one.
  Array<uint32_t> divide(const Row* row);
  void add(Step step);
  void catchUp();
  // Runs the steps, and visits each class as soon as its vector is ready.
  template <typename Visit>
  void catchUp(Visit visit);
  template <typename Visit>
  void advance(size_t index, size_t firstStep, Visit& visit);

  uint64_t fingerprint(size_t index) const;
  bool areEqual(size_t first, size_t second) const;
  void merge(const Array<uint64_t>& fingerprints);
  void relabel(const Array<uint32_t>& targets);

  ShotTable& shots_;
  const Lanes& lanes_;
  Resources& resources_ = shots_.resources;
  // How many shots each class has. There are none while no qubit is active.
  Array<uint32_t> members_{resources_};
  // As they were before the steps.
  std::vector<Vector> vectors_;
  std::vector<Step> steps_;
  // The parts in a vector after the steps.
  size_t length_ = 2;
  // Where looking for equal vectors finds few, it is tried less often.
  int mergePause_ = 0;
  int untilMerge_ = 0;
};

}  // namespace ketvm::stabilizer
