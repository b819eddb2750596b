// The store, with its sparse form and its switch.
#include <algorithm>
#include <numeric>
#include <random>

#include "../store.h"
#include "check.h"
#include "plain_state.h"

namespace ketvm::tests {
namespace {

const Matrix2 kFlip = {0, 1, 1, 0};

Matrix2 rotationBy(double angle) { return {std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)}; }

std::shared_ptr<StoreOptions> optionsFor(Simulator simulator) {
  auto options = std::make_shared<StoreOptions>();
  options->simulator = simulator;
  options->dense.threads = 2;
  options->dense.budget = std::make_shared<MemoryBudget>(uint64_t{1} << 30);
  return options;
}

// Does the same to a store and to the plain simulator, in stretches that suit one form or the other.
class Trial {
 public:
  Trial(std::shared_ptr<StoreOptions> options, unsigned seed)
      : store_(std::make_unique<Store>(std::move(options))), random_(seed) {}

  int switches() const { return switches_; }

  void run() {
    for (int i = 0; i < 6; ++i) add(below(2), 0);
    for (int stretch = 0; stretch < 14; ++stretch) {
      switch (below(5)) {
        case 0: mix(40, width()); break;
        case 1: mix(60, std::min(width(), 5)); break;
        case 2: permute(); break;
        case 3: borrow(); break;
        default: measure();
      }
      if (below(3) == 0) compare();
    }
    compare();
  }

 private:
  static constexpr int kMostQubits = 13;

  int width() const { return static_cast<int>(wires_.size()); }
  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }

  // The first so many qubits, shuffled.
  std::vector<int> shuffled(int count) {
    std::vector<int> qubits(count);
    std::iota(qubits.begin(), qubits.end(), 0);
    std::shuffle(qubits.begin(), qubits.end(), random_);
    return qubits;
  }

  void add(bool one, int coming) {
    wires_.push_back(nextWire_++);
    store_->add(wires_.back(), one, coming);
    plain_.addQubit(one);
  }

  // The controls are the last qubits of the list.
  std::pair<Readings, Controls> readingsOf(const std::vector<int>& qubits, int count, QubitMask values) const {
    std::pair<Readings, Controls> both;
    for (auto qubit = qubits.end() - count; qubit != qubits.end(); ++qubit) {
      both.first.push_back({wires_[*qubit], (values & bit(*qubit)) != 0});
      both.second.mask |= bit(*qubit);
    }
    both.second.value = values & both.second.mask;
    return both;
  }

  void apply(const Matrix2& matrix, const std::vector<int>& qubits, int controlCount, QubitMask values) {
    const auto [readings, controls] = readingsOf(qubits, controlCount, values);
    store_->apply(matrix, wires_[qubits[0]], readings);
    plain_.apply(matrix, qubits[0], controls);
    switches_ += std::exchange(wasDense_, store_->isDense()) != store_->isDense();
  }

  void mix(int gates, int among) {
    for (int gate = 0; gate < gates; ++gate) {
      const std::vector<int> qubits = shuffled(among);
      const double angle = below(1000) / 100.0 + 0.005;
      if (below(5) > 0) {
        const Matrix2 matrix = below(3) == 0 ? Matrix2{1, 0, 0, std::polar(1.0, angle)} : rotationBy(angle);
        apply(matrix, qubits, below(3), random_());
        continue;
      }
      const auto [readings, controls] = readingsOf(qubits, below(2), random_());
      const bool x = below(2), z = below(2);
      store_->exp({{wires_[qubits[0]], x, true}, {wires_[qubits[1]], true, z}}, angle, readings);
      plain_.exp({bit(qubits[0]) * x | bit(qubits[1]), bit(qubits[0]) | bit(qubits[1]) * z}, angle, controls);
    }
  }

  void permute() {
    for (int gate = width() > 10 ? 30 : 600; gate > 0; --gate) apply(kFlip, shuffled(width()), 1 + below(2), random_());
  }

  // Computes ancillas and uncomputes most, which stay in the store.
  void borrow() {
    const int first = width(), count = kMostQubits - first;
    std::vector<std::vector<int>> gates;
    for (int i = 0; i < count; ++i) {
      add(below(2), count - 1 - i);
      gates.push_back(shuffled(first));
      gates.back()[0] = first + i;
      apply(kFlip, gates.back(), 2, ~QubitMask{0});
    }
    for (const std::vector<int>& gate : gates) {
      if (below(5) > 0) apply(kFlip, gate, 2, ~QubitMask{0});
    }
  }

  // Takes the likelier outcome of the last qubits, in one of the three ways.
  void measure() {
    const int count = std::min(1 + below(3), width() - 4);
    if (count == 0) return;
    std::vector<int> qubits(count), wires(wires_.end() - count, wires_.end());
    std::iota(qubits.begin(), qubits.end(), width() - count);
    if (below(2) == 0) apply(rotationBy(below(2) == 0 ? std::atan(1) : 0.4), qubits, 0, 0);
    const std::vector<double> expected = plain_.distribution(qubits);
    if (below(2) == 0) {
      std::vector<double> weights(expected.size());
      store_->distribution(wires, weights.data());
      const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
      for (size_t i = 0; i < weights.size(); ++i) near(weights[i] / total, expected[i], "a distribution");
    }
    const auto likeliest = std::max_element(expected.begin(), expected.end()) - expected.begin();
    QubitMask values = 0;
    for (int i = 0; i < count; ++i) values |= (likeliest >> (count - 1 - i) & 1) * bit(qubits[i]);
    const auto [outcomes, controls] = readingsOf(qubits, count, values);
    near(store_->probabilityOfOne(wires[0]), plain_.distribution({qubits[0]})[1], "a probability");
    if (below(3) == 0) {
      store_ = store_->project(outcomes);
    } else {
      for (const auto [wire, one] : outcomes) {
        const bool uncertain = std::abs(store_->probabilityOfOne(wire) - 0.5) < 0.49;
        if (uncertain && below(2) == 0) {
          store_ = store_->split(wire, !one);
        } else {
          store_->collapse(wire, one);
        }
      }
    }
    plain_.project(controls);
    wires_.resize(wires_.size() - wires.size());
  }

  static void near(Complex actual, Complex expected, const char* what) {
    if (!(std::norm(actual - expected) < 1e-20)) check(false, std::string(what) + " equals the plain simulator's");
  }

  void compare() {
    store_ = store_->clone();
    const uint64_t count = store_->countTerms(UINT32_MAX);
    std::vector<uint8_t> digits(count * wires_.size());
    std::vector<double> values(2 * count);
    store_->listTerms(wires_, count, digits.data(), values.data());
    std::vector<Complex> amplitudes(plain_.amplitudes.size());
    for (size_t term = 0; term < count; ++term) {
      QubitMask index = 0;
      for (int qubit = 0; qubit < width(); ++qubit) index |= digits[term * wires_.size() + qubit] * bit(qubit);
      amplitudes[index] += Complex(values[2 * term], values[2 * term + 1]);
    }
    for (size_t i = 0; i < amplitudes.size(); ++i) near(amplitudes[i], plain_.amplitudes[i], "an amplitude");
  }

  std::unique_ptr<Store> store_;
  PlainState plain_;
  // By the plain simulator's qubit.
  std::vector<int> wires_;
  int nextWire_ = 0;
  std::mt19937 random_;
  bool wasDense_ = true;
  int switches_ = 0;
};

// A store with no amplitude zero.
void fill(Store& store, int wires) {
  for (int wire = 0; wire < wires; ++wire) {
    if (!store.holds(wire)) store.add(wire, false, 0);
    store.apply(rotationBy(0.3 + wire), wire, {});
    if (wire > 0) store.apply(kFlip, wire, {{wire - 1, true}});
  }
}

void testParking() {
  Store store(optionsFor(Simulator::Auto));
  fill(store, 12);
  for (int wire = 12; wire < 100; ++wire) store.add(wire, wire % 2 == 1, 99 - wire);
  check(!store.isDense(), "a run of new wires makes a state sparse");
  fill(store, 12);
  check(store.isDense() && store.size() == bit(12), "clean ancillas stay out of the vector");
  store.apply(kFlip, 50, {{51, true}});
  check(store.probabilityOfOne(50) == 1 && store.probabilityOfOne(52) == 0, "parked wires keep their values");
}

void testSteadiness() {
  for (const int flips : {1, 30, 100, 3000}) {
    Store store(optionsFor(Simulator::Auto));
    fill(store, 12);
    int switches = 0, gates = 0;
    bool wasDense = true;
    for (; gates < 20000; ++gates) {
      store.apply(gates % (flips + 4) < 4 ? rotationBy(1) : kFlip, gates % 12, {{(gates + 5) % 12, true}});
      switches += std::exchange(wasDense, store.isDense()) != store.isDense();
    }
    check(switches <= gates / 250, "a state seldom changes form");
    check(flips < 3000 || switches >= 6, "a long run of flips makes even a full state sparse");
  }
}

}  // namespace

void testStores(int effort) {
  for (const Simulator simulator : {Simulator::Auto, Simulator::Dense, Simulator::Sparse}) {
    const auto options = optionsFor(simulator);
    const int trials = (simulator == Simulator::Auto ? 24 : 4) * effort;
    int switches = 0;
    for (int seed = 0; seed < trials; ++seed) {
      Trial trial(options, seed);
      trial.run();
      switches += trial.switches();
    }
    check(simulator != Simulator::Auto || switches >= trials, "the trials change form");
    check(options->dense.budget->available() == options->dense.budget->limit(), "stores give all their memory back");
  }
  testParking();
  testSteadiness();
}

}  // namespace ketvm::tests
