// The stabilizer engine: some shots of a block, which share one tableau. docs/stabilizer.md has the mathematics.
// vm/stabilizer/backend.ts describes the methods, and vm/stabilizer/fallback is the twin of this folder.
#pragma once

#include "channel.h"
#include "draws.h"
#include "fault_schedule.h"
#include "rotations.h"

namespace ketvm::stabilizer {

// One for all shots, or else 0 or 1 by lane, or else a number by lane.
struct Probability {
  std::optional<double> common;
  std::optional<Row> ones;
};

// After an exception, a state and its kin may only be destroyed.
class State {
 public:
  State(std::shared_ptr<Resources> resources, Block block);
  State(const State&) = delete;

  Resources& resources() const { return shots_->resources; }
  const Block& block() const { return shots_->block; }
  const Lanes& lanes() const { return lanes_; }
  Draws& draws() { return draws_; }
  bool sharesBlockWith(const State& other) const { return shots_ == other.shots_; }
  size_t bytes() const { return tableau_.table().bytes() + dense_.bytes() + rotations_.bytes(); }
  // The active qubits plus the rotations that wait.
  size_t nonClifford() const { return tableau_.active().size() + rotations_.size(); }

  // Makes room for a wire. It must come before any other use of it.
  void reach(size_t wire) {
    if (2 * wire >= tableau_.rows()) grow(wire + 1);
  }

  void clifford(size_t wire, int ofX, int ofZ) { tableau_.clifford(wire, ofX, ofZ); }
  void couple(Factor a, Factor b) { tableau_.couple(a, b); }
  void swap(size_t a, size_t b);
  void rotate(const Product& product, double angle, const Row* negated);
  void pauli(Factor factor, const Row& where) { tableau_.pauli(factor, where); }

  // It adds a row to `events` for each kind that the channel has, if any shot has a fault.
  void strike(const Channel& channel, const size_t* wires, const Row* where, std::vector<Row>& events) {
    const Array<uint32_t>& due = faults_.pass(channel.hazard, where);
    if (!due.empty()) applyFaults(due, channel, wires, events);
  }

  std::optional<Row> peek(const Product& product);
  Row measure(const Product& product, bool reset);
  // Writes `byLane` if it gives neither of the other forms.
  Probability probability(const Product& product, double* byLane);
  void project(const Product& product, bool one);
  void clear();

  std::unique_ptr<State> split(const Row& where);
  std::optional<uint64_t> signature();
  // If it gives true, the other must be destroyed.
  bool absorb(State& other);
  std::unique_ptr<State> clone();
  std::optional<uint64_t> exactSignature() const;

 private:
  // Some or all of the shots of another state.
  State(std::shared_ptr<ShotTable> shots, State& other, const Row* where);

  void grow(size_t wires);
  void applyFaults(const Array<uint32_t>& due, const Channel& channel, const size_t* wires, std::vector<Row>& events);
  // The image, once it commutes with every rotation that waits.
  PauliString expose(const Product& product);
  Row certainOutcomes(const Product& product, PauliRef image) const;
  // Nothing if the image has an X on a dormant qubit, so that both outcomes are as likely.
  std::optional<Weighing> weigh(PauliRef image);
  void collapse(PauliRef image, const std::optional<Weighing>& weighing, const Row& minus);

  std::shared_ptr<ShotTable> shots_;
  Lanes lanes_;
  Tableau tableau_{*shots_, lanes_};
  DensePart dense_{*shots_, lanes_};
  Rotations rotations_{tableau_, dense_};
  Draws draws_{*shots_, lanes_};
  FaultSchedule faults_{*shots_, lanes_};
};

}  // namespace ketvm::stabilizer
