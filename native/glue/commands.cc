#include "commands.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <string>
#include <utility>

namespace ketvm {
namespace {

[[noreturn]] void refuse(const std::string& what) {
  throw EngineError(EngineError::Reason::Invalid, "The native engine was handed " + what + ".");
}

Answer answerWith(std::unique_ptr<Store> store) { return {0, true, std::move(store)}; }

}  // namespace

void CommandReader::start(Store& store, const double* numbers, size_t length) {
  store_ = &store;
  next_ = numbers;
  end_ = numbers + length;
}

Answer CommandReader::run(Store& store, double* numbers, size_t length) {
  start(store, numbers, length);
  while (next_ != end_) {
    store.throwIfStopped();
    ++commandNumber_;
    const auto command = static_cast<Command>(below(static_cast<int>(Command::AttachSum) + 1, "an unknown command"));
    Answer answer = runCommand(command, numbers + 1);
    if (next_ == end_) return answer;
    if (command >= Command::Probability) refuse("commands after a question");
  }
  return {};
}

std::vector<int> CommandReader::distinctWires(Store& store, const double* numbers, size_t length) {
  start(store, numbers, length);
  ++commandNumber_;
  std::vector<int> wires;
  while (next_ != end_) wires.push_back(wire());
  return wires;
}

Answer CommandReader::runCommand(Command command, double* answers) {
  switch (command) {
    case Command::Add: {
      const int added = below(Store::kMostWires, "a wire out of range");
      if (store_->holds(added)) refuse("a new wire that is in use");
      const bool one = below(2, "a bad bit") == 1;
      store_->add(added, one, below(Store::kMostWires, "a bad count of wires to come"));
      break;
    }
    case Command::Flip:
    case Command::Apply: {
      const Matrix2 gate = command == Command::Flip ? Matrix2{0, 1, 1, 0} : matrix();
      const int target = wire();
      store_->apply(gate, target, readings());
      break;
    }
    case Command::Exp: {
      const double angle = real();
      factors_.clear();
      readFactors(factors_);
      if (factors_.empty()) refuse("an empty product of Paulis");
      store_->exp(factors_, angle, readings());
      break;
    }
    case Command::Damp: {
      const double factor = real();
      if (factor < 0 || factor > 1) refuse("a damping factor out of range");
      if (readings().empty()) refuse("damping with no outcome");
      store_->damp(factor, readings_);
      break;
    }
    case Command::Collapse:
    case Command::Split: {
      const int target = wire();
      const bool one = below(2, "a bad bit") == 1;
      if (command == Command::Split) return answerWith(store_->split(target, one));
      store_->collapse(target, one);
      break;
    }
    case Command::Probability:
    case Command::ProbabilityOfZero:
      return {store_->probabilityOf(wire(), command == Command::Probability), false, nullptr};
    case Command::Size: return {static_cast<double>(store_->size()), false, nullptr};
    case Command::IsDense: return {store_->isDense() ? 1.0 : 0.0, false, nullptr};
    case Command::Project: return answerWith(store_->project(readings()));
    case Command::Clone: return answerWith(store_->clone());
    case Command::Means: {
      // Each product took at least one number, so there is room.
      const std::vector<double> means = store_->means(products(false, -1));
      std::copy(means.begin(), means.end(), answers);
      break;
    }
    case Command::AttachSum: {
      const int selector = wire();
      return {store_->attachSum(products(true, selector), selector), false, nullptr};
    }
  }
  return {};
}

double CommandReader::real() {
  if (next_ == end_) refuse("a command that is cut short");
  const double number = *next_++;
  if (!std::isfinite(number)) refuse("a number that is not finite");
  return number;
}

int CommandReader::below(int bound, const char* what) {
  const double number = real();
  if (number < 0 || number >= bound || static_cast<int>(number) != number) refuse(what);
  return static_cast<int>(number);
}

int CommandReader::claim(int wire) {
  if (!store_->holds(wire)) refuse("a wire that the state does not hold");
  if (static_cast<size_t>(wire) >= claims_.size()) claims_.resize(static_cast<size_t>(store_->wireBound()));
  if (std::exchange(claims_[wire], commandNumber_) == commandNumber_) refuse("the same wire twice");
  return wire;
}

int CommandReader::wire() { return claim(below(Store::kMostWires, "a wire out of range")); }

const Readings& CommandReader::readings() {
  readings_.resize(static_cast<size_t>(below(store_->wireBound() + 1, "too many controls")));
  for (Reading& reading : readings_) {
    const int control = below(2 * Store::kMostWires, "a control out of range");
    reading = {claim(control / 2), control % 2 == 1};
  }
  return readings_;
}

void CommandReader::readFactors(std::vector<PauliFactor>& factors) {
  for (int left = below(store_->wireBound() + 1, "too many Paulis"); left > 0; --left) {
    const int pauli = below(4, "an unknown Pauli");
    if (pauli == 0) refuse("an identity in a product of Paulis");
    factors.push_back({wire(), (pauli & 1) != 0, (pauli & 2) != 0});
  }
}

PauliProducts CommandReader::products(bool withCoefficients, int reserved) {
  PauliProducts read;
  for (int left = below(INT_MAX, "a bad count of products"); left > 0; --left) {
    // Each product may name the wires of the others.
    ++commandNumber_;
    if (reserved >= 0) claim(reserved);
    readFactors(read.factors);
    const double coefficient = withCoefficients ? real() : 1;
    if (std::abs(coefficient) > 1) refuse("a coefficient above 1");
    read.endProduct(coefficient);
  }
  return read;
}

Matrix2 CommandReader::matrix() {
  const Matrix2 m = {{real(), real()}, {real(), real()}, {real(), real()}, {real(), real()}};
  // Loose enough for the drift of billions of merged gates.
  constexpr double kTolerance = 1e-4;
  const double first = std::norm(m.a) + std::norm(m.c), second = std::norm(m.b) + std::norm(m.d);
  const double overlap = std::norm(std::conj(m.a) * m.b + std::conj(m.c) * m.d);
  const bool unitary =
      std::abs(first - 1) < kTolerance && std::abs(second - 1) < kTolerance && overlap < kTolerance * kTolerance;
  if (!unitary) refuse("a matrix that is not unitary");
  return m;
}

}  // namespace ketvm
