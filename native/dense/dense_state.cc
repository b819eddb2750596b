#include "dense_state.h"

#include <array>
#include <string>
#include <utility>

#include "gate_window.h"
#include "matrix2.h"
#include "state_vector.h"

namespace ketvm {

using namespace dense;

namespace {

// Up to this size a measurement runs the whole queue: sorting out what can wait would cost more than it saves.
constexpr int kMostEagerQubits = 12;
// The planner gains nothing from a longer view, and a small state gains nothing from any.
constexpr size_t kLongestQueue = 8192;
constexpr size_t kLongestEagerQueue = 256;
constexpr size_t kLongestWindow = 2048;
// Damping may take the squared norm this low before it is restored, since what counts as negligible assumes 1.
constexpr double kLeastWeight = 1.0 / 16;

void requirePossible(double weight) {
  if (!(weight > 0)) throw EngineError(EngineError::Reason::Invalid, "the outcome has probability zero");
}

// A state's share of the budget.
class Reservation {
 public:
  explicit Reservation(const DenseOptions& options) : budget_(options.budget.get()), precision_(options.precision) {}
  Reservation(Reservation&& other) noexcept
      : budget_(other.budget_), precision_(other.precision_), bytes_(std::exchange(other.bytes_, 0)) {}
  ~Reservation() {
    if (budget_ != nullptr) budget_->giveBack(bytes_);
  }

  [[nodiscard]] bool tryResize(int qubits) {
    if (qubits > DenseState::kMaxQubits) return false;
    const uint64_t bytes = DenseState::bytesFor(qubits, precision_);
    if (budget_ != nullptr && bytes > bytes_ && !budget_->tryTake(bytes - bytes_)) return false;
    if (budget_ != nullptr && bytes < bytes_) budget_->giveBack(bytes_ - bytes);
    bytes_ = bytes;
    return true;
  }

  void resize(int qubits) {
    if (tryResize(qubits)) return;
    throw EngineError(EngineError::Reason::Memory,
                      "a dense state of " + std::to_string(qubits) + " qubits does not fit in the memory limit");
  }

 private:
  MemoryBudget* budget_;
  Precision precision_;
  uint64_t bytes_ = 0;
};

}  // namespace

struct DenseState::Impl {
  // Comes first, since its workspace keeps the budget alive.
  StateVector vector;
  Reservation reservation;
  GateQueue queue;
  // Operations were left waiting at a measurement.
  bool hasPostponed = false;
  // The squared norm is from this to 1. Only damping lowers it.
  double leastWeight = 1;
  // The last qubit that was weighed, for as long as no gate follows or runs, or -1.
  int weighedQubit = -1;
  Weights weights{};
  // The gates that follow those of the queue. A small state does without it.
  GateWindow window{};

  bool isSmall() const { return queue.qubitCount() <= kMostEagerQubits; }

  // Whatever reads the state calls this first.
  void closeWindow() { window.flushInto(queue); }

  // Brings the vector up to date, and makes it span `qubits`.
  void run(QubitMask qubits = 0) {
    // Weights are those of the stored numbers, whose scale any operation may change.
    if (queue.size() > 0) weighedQubit = -1;
    queue.touch(qubits);
    queue.drain(qubits, true, vector.bits(),
                [this](const Operation* operations, size_t count, int bits) { vector.run(operations, count, bits); });
    hasPostponed = false;
  }

  // Runs any damping, and makes up for it.
  void normalise() {
    if (leastWeight == 1) return;
    closeWindow();
    run();
    const Weights parts = vector.runAndWeigh(nullptr, 0, vector.bits(), 0);
    requirePossible(parts[0] + parts[1]);
    vector.normalise(parts[0] + parts[1]);
    leastWeight = 1;
    weighedQubit = -1;
  }

  void afterGate() {
    weighedQubit = -1;
    if (window.size() >= kLongestWindow) closeWindow();
    if (queue.size() >= (isSmall() ? kLongestEagerQueue : kLongestQueue)) run();
  }

  Weights weigh(int qubit) {
    if (qubit == weighedQubit) return weights;
    normalise();
    closeWindow();
    if (queue.isUntouched(qubit)) return {normOf(queue.pendingOn(qubit).a), normOf(queue.pendingOn(qubit).c)};
    queue.settle(bit(qubit));
    queue.drain(bit(qubit), isSmall(), vector.bits(), [&](const Operation* operations, size_t count, int bits) {
      weights = vector.runAndWeigh(operations, count, bits, queue.positionOf(qubit));
    });
    hasPostponed = queue.size() > 0;
    if (queue.isInverted(qubit)) std::swap(weights[0], weights[1]);
    weighedQubit = qubit;
    return weights;
  }

  // Brings the vector up to date for some terms, and for flips of `alsoFlipped`. The terms then name its bits.
  void lower(std::vector<PauliTerm>& terms, QubitMask alsoFlipped) {
    PauliString all{alsoFlipped, 0};
    for (const PauliTerm& term : terms) all = {all.x | term.pauli.x, all.z | term.pauli.z};
    normalise();
    closeWindow();
    queue.settle(all.z);
    queue.settlePhases(all.x);
    run(all.x | all.z);
    weighedQubit = -1;
    for (auto& [pauli, value] : terms) {
      const Controls read = queue.bitsOf({pauli.z, 0});
      pauli = {queue.bitsOf({pauli.x, 0}).mask, read.mask};
      if (parityOf(read.value)) value = -value;
    }
  }

  // A state of so many qubits that shares this one's gates, with a vector yet to be filled. Null if memory is short.
  std::unique_ptr<Impl> sibling(int qubits, int bits) {
    vector.trim();
    Reservation share(vector.workspace()->options);
    if (!share.tryResize(qubits)) return nullptr;
    try {
      return std::unique_ptr<Impl>(new Impl{{vector.workspace(), bits}, std::move(share), queue, hasPostponed, leastWeight});
    } catch (const EngineError&) {
      return nullptr;
    }
  }

  // Collapses this state to `one`, and `other`, if there is one, to the opposite.
  void collapse(int qubit, bool one, Impl* other) {
    const int bits = vector.bits();
    if (!queue.isUntouched(qubit)) {
      const bool inverted = queue.isInverted(qubit);
      vector.removeBit(queue.positionOf(qubit), one != inverted, {weights[inverted], weights[!inverted]},
                       other != nullptr ? &other->vector : nullptr);
    } else if (other != nullptr) {
      other->vector.copyFrom(vector);
    }
    if (other != nullptr) other->queue.removeQubit(qubit, !one, bits);
    queue.removeQubit(qubit, one, bits);
    reservation.resize(queue.qubitCount());
    weighedQubit = -1;
  }
};

DenseState::DenseState(const DenseOptions& options)
    : impl_(new Impl{{std::make_shared<Workspace>(options), 0}, Reservation(options), {}}) {
  impl_->vector.setToZero();
  impl_->vector.set(0, 1);
}

DenseState::DenseState(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}

DenseState::~DenseState() = default;

uint64_t DenseState::bytesFor(int qubits, Precision precision) {
  return (precision == Precision::Double ? 2 * sizeof(double) : 2 * sizeof(float)) * bit(qubits);
}

int DenseState::qubitCount() const { return impl_->queue.qubitCount(); }

int DenseState::addQubit(bool one) {
  // Postponed work is done once for each outcome. That is free only while each outcome has half the vector.
  if (impl_->hasPostponed) impl_->run();
  impl_->reservation.resize(qubitCount() + 1);
  impl_->queue.addQubit(one);
  return qubitCount() - 1;
}

void DenseState::apply(const Matrix2& matrix, int target, Controls controls) {
  impl_->isSmall() ? impl_->queue.apply(matrix, target, controls) : impl_->window.apply(matrix, target, controls);
  impl_->afterGate();
}

void DenseState::exp(PauliString pauli, double angle, Controls controls) {
  impl_->isSmall() ? impl_->queue.exp(pauli, angle, controls) : impl_->window.exp(pauli, angle, controls);
  impl_->afterGate();
}

void DenseState::damp(double factor, Controls outcome) {
  impl_->closeWindow();
  impl_->queue.damp(factor, outcome);
  impl_->leastWeight *= factor * factor;
  if (impl_->leastWeight < kLeastWeight) impl_->normalise();
  impl_->afterGate();
}

double DenseState::probabilityOf(int qubit, bool one) {
  const Weights weights = impl_->weigh(qubit);
  return weights[one] / (weights[0] + weights[1]);
}

void DenseState::collapse(int qubit, bool one) {
  requirePossible(impl_->weigh(qubit)[one]);
  impl_->collapse(qubit, one, nullptr);
}

std::unique_ptr<DenseState> DenseState::split(int qubit, bool one) {
  for (double weight : impl_->weigh(qubit)) requirePossible(weight);
  const bool staysWhole = impl_->queue.isUntouched(qubit);
  // Each outcome would repeat the waiting work on a vector of the same size.
  if (staysWhole) impl_->run();
  std::unique_ptr<Impl> other = impl_->sibling(qubitCount() - 1, impl_->vector.bits() - !staysWhole);
  if (other == nullptr) return nullptr;
  impl_->collapse(qubit, one, other.get());
  return std::unique_ptr<DenseState>(new DenseState(std::move(other)));
}

void DenseState::distribution(const std::vector<int>& qubits, double* weights) {
  QubitMask measured = 0;
  for (int qubit : qubits) measured |= bit(qubit);
  impl_->closeWindow();
  impl_->queue.settle(measured);
  impl_->run(measured);
  StateVector::OutcomeBits outcomeBits{};
  uint64_t inverted = 0, place = bit(qubits.size());
  for (int qubit : qubits) {
    place >>= 1;
    outcomeBits[impl_->queue.positionOf(qubit)] = place;
    if (impl_->queue.isInverted(qubit)) inverted |= place;
  }
  impl_->vector.addDistribution(outcomeBits, inverted, weights);
}

std::unique_ptr<DenseState> DenseState::project(Controls outcome) {
  impl_->closeWindow();
  impl_->queue.settle(outcome.mask);
  impl_->run(outcome.mask);
  const int removed = countOf(outcome.mask);
  std::unique_ptr<Impl> part = impl_->sibling(qubitCount() - removed, impl_->vector.bits() - removed);
  if (part == nullptr) return nullptr;
  const double weight = part->vector.gatherFrom(impl_->vector, impl_->queue.bitsOf(outcome));
  requirePossible(weight);
  part->vector.normalise(weight);
  part->queue.removeQubits(outcome);
  return std::unique_ptr<DenseState>(new DenseState(std::move(part)));
}

std::vector<double> DenseState::means(std::vector<PauliTerm> terms) {
  impl_->lower(terms, 0);
  impl_->vector.takeMeans(terms);
  std::vector<double> results(terms.size());
  for (size_t i = 0; i < terms.size(); ++i) results[i] = terms[i].value;
  return results;
}

double DenseState::attachSum(std::vector<PauliTerm> terms, int selector) {
  impl_->lower(terms, bit(selector));
  return impl_->vector.addImage(terms, impl_->queue.bitsOf({bit(selector), bit(selector)}));
}

std::unique_ptr<DenseState> DenseState::clone() {
  impl_->closeWindow();
  impl_->run();
  std::unique_ptr<Impl> copy = impl_->sibling(qubitCount(), impl_->vector.bits());
  if (copy == nullptr) return nullptr;
  copy->vector.copyFrom(impl_->vector);
  return std::unique_ptr<DenseState>(new DenseState(std::move(copy)));
}

uint64_t DenseState::countAbove(double threshold, uint64_t limit) {
  impl_->normalise();
  impl_->closeWindow();
  impl_->queue.settle(bitsBelow(qubitCount()));
  impl_->run();
  // A count comes before a move to the sparse form, which needs the memory.
  impl_->vector.trim();
  return impl_->vector.countAbove(threshold, limit);
}

void DenseState::forEachAbove(double threshold, const std::function<void(QubitMask, Complex)>& visit) {
  impl_->normalise();
  impl_->closeWindow();
  GateQueue& queue = impl_->queue;
  queue.settlePhases(bitsBelow(qubitCount()));
  impl_->run();
  std::array<int, kMaxQubits> qubitAt;
  QubitMask inverted = 0;
  for (int qubit = 0; qubit < qubitCount(); ++qubit) {
    qubitAt[queue.positionOf(qubit)] = qubit;
    if (queue.isInverted(qubit)) inverted |= bit(qubit);
  }
  impl_->vector.forEachAbove(threshold, [&](QubitMask index, Complex amplitude) {
    visit(renamed(index, qubitAt) ^ inverted, times(queue.globalPhase(), amplitude));
  });
}

void DenseState::assignZero(int qubits) {
  impl_->reservation.resize(qubits);
  try {
    impl_->vector = StateVector(impl_->vector.workspace(), qubits);
  } catch (const EngineError&) {
    impl_->reservation.resize(qubitCount());
    throw;
  }
  impl_->vector.setToZero();
  impl_->window = {};
  impl_->queue.reset(qubits);
  impl_->afterGate();
}

void DenseState::setAmplitude(QubitMask index, Complex amplitude) { impl_->vector.set(index, amplitude); }

}  // namespace ketvm
