#include "state.h"

#include "stabilizer_group.h"

namespace ketvm::stabilizer {
namespace {

// Waiting rotations are run for the sake of a join only if they leave at most so many qubits active.
constexpr int kMostActiveToJoin = 8;

}  // namespace

State::State(std::shared_ptr<Resources> resources, Block block)
    : shots_(std::make_shared<ShotTable>(std::move(resources), block)), lanes_(shots_->resources, block.lanes) {}

State::State(std::shared_ptr<ShotTable> shots, State& other, const Row* where)
    : shots_(std::move(shots)), lanes_(other.lanes_) {
  if (where != nullptr) lanes_.narrow(*where, true);
  tableau_.copyFrom(other.tableau_);
  dense_.copyFrom(other.dense_, where != nullptr);
  rotations_.copyFrom(other.rotations_);
  draws_.copyFrom(other.draws_);
  faults_.copyFrom(other.faults_);
}

void State::swap(size_t a, size_t b) {
  tableau_.swapRows(2 * a, 2 * b);
  tableau_.swapRows(2 * a + 1, 2 * b + 1);
}

void State::rotate(const Product& product, double angle, const Row* negated) {
  Row flips = tableau_.flips(product);
  if (negated != nullptr) lanes_.xorInto(flips, *negated);
  rotations_.add(tableau_.image(product), angle, std::move(flips));
}

std::optional<Row> State::peek(const Product& product) {
  const PauliString image = tableau_.image(product);
  if (!tableau_.isTrivial(image) || !rotations_.commutesWith(image)) return std::nullopt;
  return certainOutcomes(product, image);
}

Row State::measure(const Product& product, bool reset) {
  const PauliString image = expose(product);
  Row ones(resources());
  if (tableau_.isTrivial(image)) {
    ones = certainOutcomes(product, image);
    draws_.skip(1);
  } else {
    const Row flips = tableau_.flips(product);
    const std::optional<Weighing> weighing = weigh(image);
    ones = weighing ? draws_.belowByClass(weighing->odds(), flips) : draws_.below(0.5, nullptr);
    lanes_.xorInto(flips, ones);
    collapse(image, weighing, flips);
  }
  if (reset) tableau_.pauli({product[0].wire, kX}, ones);
  return ones;
}

Probability State::probability(const Product& product, double* byLane) {
  const PauliString image = expose(product);
  if (tableau_.isTrivial(image)) return {std::nullopt, certainOutcomes(product, image)};
  const std::optional<Weighing> weighing = weigh(image);
  if (!weighing) return {0.5, std::nullopt};
  const Array<double> odds = weighing->odds();
  const Row flips = tableau_.flips(product);
  const uint32_t* classes = shots_->need(shots_->classes);
  const auto oddsOf = [&](size_t lane) { return odds[2 * classes[lane] + !bitAt(flips, lane)]; };
  if (std::all_of(odds.begin(), odds.end(), [](double p) { return p == 0 || p == 1; })) {
    // To measure what is certain changes nothing, and makes the dense part smaller.
    Row ones = lanes_.mark([&](size_t lane) { return oddsOf(lane) == 1; });
    lanes_.xorInto(flips, ones);
    collapse(image, weighing, flips);
    return {std::nullopt, std::move(ones)};
  }
  double least = 1, most = 0;
  lanes_.forEach([&](size_t lane) {
    byLane[lane] = oddsOf(lane);
    least = std::min(least, byLane[lane]);
    most = std::max(most, byLane[lane]);
  });
  return {least == most ? std::optional(least) : std::nullopt, std::nullopt};
}

void State::project(const Product& product, bool one) {
  const PauliString image = expose(product);
  if (tableau_.isTrivial(image)) return;
  const Row flips = tableau_.flips(product);
  if (one) lanes_.invert(flips);
  collapse(image, weigh(image), flips);
}

void State::clear() {
  tableau_.clear();
  rotations_.clear();
  dense_.clear();
}

std::unique_ptr<State> State::split(const Row& where) {
  std::unique_ptr<State> part(new State(shots_, *this, &where));
  lanes_.narrow(where, false);
  dense_.dropEmpty();
  return part;
}

std::optional<uint64_t> State::signature() {
  if (!rotations_.runAllWithin(kMostActiveToJoin)) return std::nullopt;
  return signatureOf(tableau_, false);
}

bool State::absorb(State& other) {
  if (!rotations_.runAllWithin(kMostActiveToJoin) || !other.rotations_.runAllWithin(kMostActiveToJoin)) return false;
  const size_t rows = std::max(tableau_.rows(), other.tableau_.rows());
  const size_t length = std::max(tableau_.length(), other.tableau_.length());
  tableau_.resize(rows, length);
  other.tableau_.resize(rows, length);
  if (!align(tableau_, other.tableau_, other.dense_)) return false;
  draws_.absorb(other.draws_);
  faults_.absorb(other.faults_);
  dense_.append(other.dense_);
  lanes_.add(other.lanes_);
  dense_.mergeEqual();
  return true;
}

std::unique_ptr<State> State::clone() {
  return std::unique_ptr<State>(new State(std::make_shared<ShotTable>(*shots_), *this, nullptr));
}

std::optional<uint64_t> State::exactSignature() const {
  if (!rotations_.empty() || !tableau_.active().empty()) return std::nullopt;
  return signatureOf(tableau_, true);
}

void State::grow(size_t wires) {
  const size_t length = tableau_.length();
  tableau_.grow(wires);
  if (tableau_.length() > length) rotations_.widen();
}

void State::applyFaults(const Array<uint32_t>& due, const Channel& channel, const size_t* wires,
                        std::vector<Row>& events) {
  while (events.size() < channel.eventKinds) events.push_back(lanes_.zeros());
  alignas(64) double kinds[FaultSchedule::kBatch];
  uint32_t faults[FaultSchedule::kBatch];
  for (size_t start = 0; start < due.size(); start += FaultSchedule::kBatch) {
    const uint32_t* lanes = &due[start];
    const size_t count = std::min(FaultSchedule::kBatch, due.size() - start);
    faults_.takeFaults(lanes, count, kinds);
    channel.pickFaults(kinds, count, faults);
    for (size_t qubit = 0, qubits = channel.qubits; qubit < qubits; qubit++) {
      Word *z = tableau_.frames(2 * wires[qubit]).data(), *x = tableau_.frames(2 * wires[qubit] + 1).data();
      const uint8_t* paulis = &channel.paulis[qubit];
      for (size_t i = 0; i < count; i++) {
        const Word pauli = paulis[faults[i] * qubits];
        x[lanes[i] / 64] ^= (pauli & 1) << (lanes[i] % 64);
        z[lanes[i] / 64] ^= (pauli >> 1) << (lanes[i] % 64);
      }
    }
    for (size_t kind = 0; kind < channel.eventKinds; kind++) {
      for (size_t i = 0; i < count; i++) toggleBit(events[kind], lanes[i], (channel.events[faults[i]] >> kind) & 1);
    }
  }
}

PauliString State::expose(const Product& product) {
  PauliString image = tableau_.image(product);
  if (rotations_.commutesWith(image)) return image;
  rotations_.runBefore(image);
  return tableau_.image(product);
}

Row State::certainOutcomes(const Product& product, PauliRef image) const {
  Row flips = tableau_.flips(product);
  if (image.phase() == 2) lanes_.invert(flips);
  return flips;
}

std::optional<Weighing> State::weigh(PauliRef image) {
  if (tableau_.dormantX(image) != kNoQubit) return std::nullopt;
  return dense_.weigh(restrictTo(image, tableau_.active()));
}

// Makes an image that is not trivial into Z on a dormant qubit. The shots in which it read -1 get a Pauli.
void State::collapse(PauliRef image, const std::optional<Weighing>& weighing, const Row& minus) {
  const size_t qubit = weighing ? tableau_.active()[weighing->observable.pivot()] : tableau_.dormantX(image);
  if (weighing) {
    dense_.collapse(*weighing, minus);
    tableau_.deactivate(qubit);
  }
  const bool hasX = image.has(2 * qubit);
  const size_t across = 2 * qubit + hasX;
  rotations_.moveToFrames(across, minus);
  rotations_.rebase(image.multiply(tableau_.generator(across)));
  if (!hasX) rotations_.rebase(tableau_.generator(across).multiply(tableau_.generator(across + 1)));
  rotations_.prune();
}

}  // namespace ketvm::stabilizer
