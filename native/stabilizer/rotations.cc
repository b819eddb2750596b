#include "rotations.h"

#include <cmath>

namespace ketvm::stabilizer {
namespace {

constexpr size_t kMostWaiting = 4096;

// These two are as in vm/stabilizer/cliffords.ts.
double reduced(double angle) { return std::abs(angle) <= M_PI ? angle : std::atan2(std::sin(angle), std::cos(angle)); }

int quarterTurns(double angle, double scale) {
  if (!(std::abs(std::sin(4 * angle)) <= 4 * std::min(1e-15 * scale, 1e-13))) return -1;
  return static_cast<int>(std::lround(reduced(angle) / M_PI_4)) & 3;
}

}  // namespace

size_t Rotations::bytes() const {
  return empty() ? 0 : waiting_.size() * (waiting_[0].axis.bytes() + waiting_[0].negated.bytes());
}

void Rotations::copyFrom(const Rotations& other) {
  for (const auto& [axis, angle, negated] : other.waiting_) waiting_.push_back({axis, angle, lanes_.copy(negated)});
}

void Rotations::widen() {
  for (Rotation& rotation : waiting_) {
    PauliString wider(resources_, tableau_.length());
    wider.assign(rotation.axis);
    rotation.axis = std::move(wider);
  }
}

void Rotations::add(PauliString axis, double angle, Row negated) {
  if (tableau_.isTrivial(axis) && commutesWith(axis)) return;
  int turns = quarterTurns(angle, std::abs(angle));
  angle = reduced(angle);
  if (const std::optional<double> earlier = turns < 0 ? takeAlike(axis, negated) : std::nullopt) {
    turns = quarterTurns(angle + *earlier, std::abs(angle) + std::abs(*earlier));
    angle = reduced(angle + *earlier);
  }
  if (turns >= 0) {
    if (turns % 2 == 1) tableau_.multiplyFrames(axis, negated);
    axis.shift(1);
    for (int i = 0; i < turns; i++) tableau_.turn(axis);
    return;
  }
  waiting_.push_back({std::move(axis), angle, std::move(negated)});
  if (waiting_.size() > std::min(64 + tableau_.rows(), kMostWaiting)) run(0);
}

bool Rotations::commutesWith(PauliRef string, size_t count) const {
  count = std::min(count, waiting_.size());
  if (count == 0) return true;
  const Support support(resources_, string);
  for (size_t i = 0; i < count; i++) {
    if (support.anticommutes(waiting_[i].axis)) return false;
  }
  return true;
}

void Rotations::runBefore(PauliRef observable) {
  std::vector<size_t> needed;
  std::vector<Support> blockers;
  blockers.emplace_back(resources_, observable);
  for (size_t i = waiting_.size(); i-- > 0;) {
    const auto blocks = [&](const Support& blocker) { return blocker.anticommutes(waiting_[i].axis); };
    if (std::none_of(blockers.begin(), blockers.end(), blocks)) continue;
    needed.push_back(i);
    blockers.emplace_back(resources_, waiting_[i].axis);
  }
  for (size_t done = 0; done < needed.size(); done++) run(needed[needed.size() - 1 - done] - done);
}

bool Rotations::runAllWithin(int most) {
  const int room = std::min(most, resources_.activeLimit) - static_cast<int>(tableau_.active().size());
  std::vector<PauliString> independent;
  for (const Rotation& rotation : waiting_) {
    PauliString rest = rotation.axis;
    for (const PauliString& earlier : independent) {
      if (rest.has(2 * tableau_.dormantX(earlier))) rest.multiply(earlier);
    }
    if (tableau_.dormantX(rest) != kNoQubit) independent.push_back(std::move(rest));
    if (static_cast<int>(independent.size()) > room) return false;
  }
  while (!empty()) run(0);
  return true;
}

void Rotations::prune() {
  for (size_t i = 0; i < waiting_.size(); i++) {
    const PauliRef axis = waiting_[i].axis;
    if (tableau_.isTrivial(axis) && commutesWith(axis, i)) waiting_.erase(waiting_.begin() + i--);
  }
}

void Rotations::rebase(PauliRef generator) {
  tableau_.turn(generator);
  if (empty()) return;
  const Support support(resources_, generator);
  for (const Rotation& rotation : waiting_) {
    if (support.anticommutes(rotation.axis)) rotation.axis.multiply(generator);
  }
}

void Rotations::moveToFrames(size_t generator, const Row& where) {
  if (lanes_.summarize(where) == Summary::None) return;
  tableau_.multiplyFrames(tableau_.generator(generator), where);
  for (const Rotation& rotation : waiting_) {
    if (rotation.axis.has(generator ^ 1)) lanes_.xorInto(rotation.negated, where);
  }
}

std::optional<double> Rotations::takeAlike(PauliRef axis, const Row& negated) {
  const Support support(resources_, axis);
  for (size_t i = waiting_.size(); i-- > 0 && !support.anticommutes(waiting_[i].axis);) {
    const Rotation& other = waiting_[i];
    if (!tableau_.actAlike(axis, other.axis)) continue;
    const PauliString ratio(resources_, axis);
    ratio.multiply(other.axis);
    const Row differing = lanes_.copy(negated);
    lanes_.xorInto(differing, other.negated);
    const Summary opposite = lanes_.summarize(differing);
    if (opposite == Summary::Some || !commutesWith(ratio, i)) continue;
    const double angle = (opposite == Summary::All) == (ratio.phase() == 2) ? other.angle : -other.angle;
    waiting_.erase(waiting_.begin() + i);
    return angle;
  }
  return std::nullopt;
}

void Rotations::run(size_t index) {
  const size_t qubit = tableau_.dormantX(waiting_[index].axis);
  if (qubit != kNoQubit) isolate(waiting_[index].axis, qubit);
  const auto [axis, angle, negated] = std::move(waiting_[index]);
  waiting_.erase(waiting_.begin() + index);
  if (qubit != kNoQubit) {
    dense_.extend(angle, (axis.phase() + 1) & 3);
    tableau_.activate(qubit);
    // On |0⟩, the opposite angle gives the same state but for a Z. So the shots stay in their classes.
    moveToFrames(2 * qubit + 1, negated);
  } else if (!tableau_.isTrivial(axis)) {
    dense_.rotate(restrictTo(axis.shift(1), tableau_.active()), angle, &negated);
  }
}

// Takes the rest of an axis away by a gate that a dormant qubit controls, which does nothing to the state.
void Rotations::isolate(PauliRef axis, size_t qubit) {
  if (static_cast<int>(tableau_.active().size()) >= resources_.activeLimit) {
    throw EngineError(EngineError::Reason::Unsupported, "The dense part would have too many qubits.");
  }
  const PauliString rest(resources_, axis);
  for (const size_t generator : {2 * qubit, 2 * qubit + 1}) {
    if (rest.has(generator)) rest.toggle(generator);
  }
  if (Support(resources_, rest).empty()) return;
  rest.makeHermitian();
  rebase(rest.shift(3));
  rest.toggle(2 * qubit + 1);
  rebase(rest.shift(2));
}

}  // namespace ketvm::stabilizer
