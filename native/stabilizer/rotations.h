// Rotations that are not Clifford wait between the tableau and the dense part, until a measurement depends on them.
// Many never have to run: they cancel, add up to a Clifford gate, or end as a phase.
#pragma once

#include <optional>
#include <vector>

#include "dense_part.h"
#include "tableau.h"

namespace ketvm::stabilizer {

class Rotations {
 public:
  Rotations(Tableau& tableau, DensePart& dense) : tableau_(tableau), dense_(dense) {}

  bool empty() const { return waiting_.empty(); }
  size_t size() const { return waiting_.size(); }
  size_t bytes() const;

  void copyFrom(const Rotations& other);
  void clear() { waiting_.clear(); }
  // Follows the tableau when its strings grow.
  void widen();

  // e^(i·angle·axis) on the virtual qubits, with the angle negated in some shots.
  void add(PauliString axis, double angle, Row negated);
  // Whether it commutes with the first so many.
  bool commutesWith(PauliRef string, size_t count = SIZE_MAX) const;
  // Runs those that a measurement cannot come before. That may change the virtual basis.
  void runBefore(PauliRef observable);
  // Runs them all, unless that would leave more than so many qubits active.
  bool runAllWithin(int most);
  // Drops those that have come to be a phase.
  void prune();

  // Moves (1 + G)/√2 from the dense part's side of the rotations into the tableau.
  void rebase(PauliRef generator);
  // Moves a virtual X or Z from the dense part's side of the rotations into the frames of some shots.
  void moveToFrames(size_t generator, const Row& where);

 private:
  struct Rotation {
    PauliString axis;
    double angle;
    Row negated;
  };

  // Removes a rotation that can join a new one, and gives its angle about the new one's axis.
  std::optional<double> takeAlike(PauliRef axis, const Row& negated);
  // It must commute with all before it.
  void run(size_t index);
  void isolate(PauliRef axis, size_t qubit);

  Tableau& tableau_;
  DensePart& dense_;
  Resources& resources_ = tableau_.resources();
  const Lanes& lanes_ = tableau_.lanes();
  // The earliest first.
  std::vector<Rotation> waiting_;
};

}  // namespace ketvm::stabilizer
