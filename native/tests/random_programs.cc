#include <algorithm>
#include <numeric>
#include <random>

#include "../dense/dense_state.h"
#include "check.h"
#include "plain_state.h"

namespace ketvm::tests {
namespace {

constexpr double kPi = 3.14159265358979323846;

// The mix of gates. Each style leans on another part of the planner.
enum class Style { Anything, Layers, Phases, Reversible, Real, Paulis, Measured, Pairs };
constexpr int kStyles = 8;

std::vector<DenseOptions> everyConfiguration() {
  std::vector<DenseOptions> all;
  for (InstructionSet set : {InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512}) {
    for (Precision precision : {Precision::Double, Precision::Single}) {
      for (int threads : {1, 3}) {
        if (isSupported(set)) all.push_back({precision, set, threads, nullptr, nullptr});
      }
    }
  }
  return all;
}

// Runs one random program on the plain simulator and on every configuration at once.
class Trial {
 public:
  Trial(uint64_t seed, int width, Style style) : random_(seed), width_(width), style_(style) {
    for (const DenseOptions& options : options_) states_.push_back(std::make_unique<DenseState>(options));
  }

  void run(int steps) {
    for (int step = 0; step < steps; ++step) {
      while (qubits_ == 0 || (qubits_ < width_ && below(4) != 0)) addQubit();
      if (below(style_ == Style::Measured ? 8 : 150) == 0) {
        interrupt();
      } else {
        gate();
      }
    }
    // Measuring first leaves gates waiting across several collapses.
    for (int left = below(2) * below(5); left > 0 && qubits_ > 0; --left) measure();
    compare();
    while (qubits_ > 0) measure();
    compare();
  }

 private:
  int below(int bound) { return static_cast<int>(random_() % bound); }
  double angle() { return below(4) == 0 ? below(8) * kPi / 4 : (below(1 << 30) / double{1 << 29} - 1) * kPi; }

  template <typename Action>
  void onAll(const Action& action) {
    action(plain_);
    for (auto& state : states_) action(*state);
  }

  void addQubit() {
    const bool one = below(3) == 0;
    onAll([&](auto& state) { state.addQubit(one); });
    ++qubits_;
  }

  // Draws qubits that the current gate does not use yet; fewer if they run out.
  std::vector<int> draw(int count) {
    std::vector<int> drawn;
    while (static_cast<int>(drawn.size()) < count && __builtin_popcountll(used_) < qubits_) {
      const int qubit = below(qubits_);
      if ((used_ & bit(qubit)) == 0) drawn.push_back(qubit);
      used_ |= bit(qubit);
    }
    return drawn;
  }

  Controls drawControls(int count) {
    Controls controls;
    for (int qubit : draw(count)) {
      controls.mask |= bit(qubit);
      if (below(4) != 0) controls.value |= bit(qubit);
    }
    return controls;
  }

  Controls someControls() { return drawControls(below(2) == 0 ? 0 : below(8) == 0 ? below(width_) : 1 + below(2)); }

  PauliString drawPauli(bool diagonal) {
    PauliString pauli;
    for (int qubit : draw(below(6) == 0 ? below(width_ + 1) : 1 + below(3))) {
      const int kind = diagonal ? 2 : 1 + below(3);
      if (kind & 1) pauli.x |= bit(qubit);
      if (kind & 2) pauli.z |= bit(qubit);
    }
    return pauli;
  }

  Matrix2 anyMatrix() {
    const double tilt = below(20) == 0 ? std::pow(0.1, below(18)) : angle();
    const Complex u = std::polar(1.0, angle()), v = std::polar(1.0, angle()), w = std::polar(1.0, angle());
    return {u * std::cos(tilt), -u * w * std::sin(tilt), v * std::sin(tilt), v * w * std::cos(tilt)};
  }

  Matrix2 diagonalMatrix() { return {below(2) == 0 ? 1 : std::polar(1.0, angle()), 0, 0, std::polar(1.0, angle())}; }

  void apply(const Matrix2& matrix, int controlCount) {
    const int target = draw(1)[0];
    const Controls controls = controlCount < 0 ? someControls() : drawControls(controlCount);
    onAll([&](auto& state) { state.apply(matrix, target, controls); });
  }

  void exp(bool diagonal) {
    const PauliString pauli = drawPauli(diagonal);
    const Controls controls = below(4) == 0 ? someControls() : Controls{};
    const double by = angle();
    onAll([&](auto& state) { state.exp(pauli, by, controls); });
  }

  // CNOTs or Toffolis down a chain, a diagonal gate and perhaps others, and some or all of the chain back.
  void ladder() {
    const std::vector<int> chain = draw(2 + below(3));
    const QubitMask values = below(2) == 0 ? ~QubitMask{0} : random_();
    const QubitMask shared = below(4) == 0 ? drawControls(1).mask : 0;
    const auto link = [&](int i) {
      const QubitMask controls = shared | bit(chain[i - 1]);
      onAll([&](auto& state) { state.apply({0, 1, 1, 0}, chain[i], {controls, controls & values}); });
    };
    const int last = static_cast<int>(chain.size()) - 1;
    for (int i = 1; i <= last; ++i) link(i);
    const Matrix2 matrix = diagonalMatrix();
    const int target = chain[below(4) == 0 ? below(last + 1) : last];
    // Half of the controls come from the chain.
    used_ = bit(target) | (last > 0 && below(2) == 0 ? (bit(qubits_) - 1) & ~used_ : 0);
    const Controls controls = drawControls(below(3) / 2);
    onAll([&](auto& state) { state.apply(matrix, target, controls); });
    while (below(2) == 0) gate();
    for (int i = last; i >= 1 && below(8) != 0; --i) link(i);
  }

  // Gates in a row on one or two qubits, under the same controls.
  void burst() {
    const std::vector<int> qubits = draw(1 + below(2));
    const QubitMask all = used_;
    const Controls controls = someControls();
    for (int left = 2 + below(3); left > 0; --left) {
      const PauliString pauli{below(4) == 0 ? 0 : all, below(4) == 0 ? all & random_() : all * below(2)};
      const double by = angle();
      const Matrix2 matrix = below(2) == 0 ? anyMatrix() : Matrix2{0, 1, 1, 0};
      const bool asMatrix = below(3 * static_cast<int>(qubits.size())) == 0;
      onAll([&](auto& state) { asMatrix ? state.apply(matrix, qubits[0], controls) : state.exp(pauli, by, controls); });
    }
  }

  // A run on two qubits that is often long enough to be fused.
  void pairRun() {
    const std::vector<int> pair = draw(2);
    const QubitMask others = (bit(qubits_) - 1) & ~used_;
    for (int left = 1 + below(5); left > 0; --left) {
      for (int qubit : pair) {
        const Matrix2 matrix = anyMatrix();
        onAll([&](auto& state) { state.apply(matrix, qubit, {}); });
      }
      used_ = others;
      const int roll = below(6);
      if (roll == 0) {
        exp(false);
      } else {
        apply(roll == 1 ? anyMatrix() : roll == 2 ? diagonalMatrix() : Matrix2{0, 1, 1, 0}, 1);
      }
    }
  }

  void gate() {
    used_ = 0;
    const double r = std::sqrt(0.5);
    const Matrix2 x = {0, 1, 1, 0}, z = {1, 0, 0, -1}, h = {r, r, r, -r};
    const int roll = below(12);
    switch (style_) {
      case Style::Layers: return roll < 8 ? apply(anyMatrix(), 0) : apply(roll < 10 ? x : z, 1);
      case Style::Phases: return roll < 2 ? apply(h, 0) : roll < 9 ? apply(diagonalMatrix(), 1) : exp(true);
      case Style::Reversible: return roll < 2 ? apply(anyMatrix(), 0) : apply(x, below(4));
      case Style::Real: return roll < 8 ? apply(h, 0) : roll < 10 ? apply(x, 0) : apply(z, below(width_));
      case Style::Paulis:
        return roll < 2 ? apply(anyMatrix(), 0) : roll < 5 ? ladder() : roll < 7 ? burst() : exp(false);
      case Style::Pairs:
        if (roll < 4) return pairRun();
        break;
      case Style::Anything:
      case Style::Measured: break;
    }
    if (roll < 4) return apply(anyMatrix(), -1);
    if (roll < 8) return apply(roll == 4 ? h : roll == 5 ? diagonalMatrix() : x, -1);
    return roll < 10 ? ladder() : roll < 11 ? burst() : below(2) == 0 ? exp(false) : pairRun();
  }

  // Anything that makes the engine run its queue.
  void interrupt() {
    used_ = 0;
    switch (below(8)) {
      case 0:
      case 1: return measureSeveral();
      case 2: return compare();
      case 3: return reload();
      case 4:
        for (auto& state : states_) state = state->clone();
        return;
      default: return measure();
    }
  }

  void reload() {
    for (auto& state : states_) {
      state->assignZero(qubits_);
      for (QubitMask index = 0; index < bit(qubits_); ++index) state->setAmplitude(index, plain_.amplitudes[index]);
    }
  }

  // Unlikely outcomes are left alone, since they magnify rounding errors.
  bool drawOutcome(double probability) { return probability > 0.8 || (probability > 0.2 && below(2) == 0); }

  void measure() {
    const int qubit = below(qubits_);
    const double probability = plain_.distribution({qubit})[1];
    const bool one = drawOutcome(probability);
    const int way = probability > 0.2 && probability < 0.8 ? below(3) : 0;
    for (size_t i = 0; i < states_.size(); ++i) {
      requireClose(std::abs(states_[i]->probabilityOfOne(qubit) - probability), i, "the probability of One");
      if (way == 0) states_[i]->collapse(qubit, one);
      if (way == 1) states_[i]->split(qubit, one);
      if (way == 2) states_[i] = states_[i]->split(qubit, !one);
    }
    plain_.project({bit(qubit), one ? bit(qubit) : 0});
    --qubits_;
  }

  void measureSeveral() {
    const std::vector<int> qubits = draw(below(2) == 0 ? below(4) : below(qubits_ + 1));
    const std::vector<double> expected = plain_.distribution(qubits);
    const size_t likeliest = std::max_element(expected.begin(), expected.end()) - expected.begin();
    Controls outcome{used_, 0};
    for (size_t i = 0; i < qubits.size(); ++i) outcome.value |= (likeliest >> (qubits.size() - 1 - i) & 1) << qubits[i];
    const bool goesOnWithPart = below(2) == 0;
    for (size_t i = 0; i < states_.size(); ++i) {
      std::vector<double> weights(expected.size());
      states_[i]->distribution(qubits, weights.data());
      const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
      double error = 0;
      for (size_t j = 0; j < weights.size(); ++j) error += std::abs(weights[j] / total - expected[j]);
      requireClose(error, i, "a distribution");
      auto part = states_[i]->project(outcome);
      if (goesOnWithPart) states_[i] = std::move(part);
    }
    if (!goesOnWithPart) return;
    plain_.project(outcome);
    qubits_ -= static_cast<int>(qubits.size());
  }

  void compare() {
    std::vector<Complex> previous;
    for (size_t i = 0; i < states_.size(); ++i) {
      std::vector<Complex> found(plain_.amplitudes.size());
      uint64_t visits = 0;
      const uint64_t count = states_[i]->countAbove(1e-25);
      states_[i]->forEachAbove(1e-25, [&](QubitMask index, Complex amplitude) {
        found.at(index) = amplitude;
        ++visits;
      });
      check(count == visits, "the count matches the visits");
      double error = 0;
      for (size_t index = 0; index < found.size(); ++index) error += std::norm(found[index] - plain_.amplitudes[index]);
      requireClose(std::sqrt(error), i, "the state");
      check(options_[i].threads == 1 || found == previous, "threads change no bit of the state");
      previous = std::move(found);
    }
  }

  void requireClose(double error, size_t configuration, const char* subject) const {
    const DenseOptions& options = options_[configuration];
    const bool isDouble = options.precision == Precision::Double;
    check(error < (isDouble ? 1e-10 : 1e-4), std::string(subject) + " is right with " + nameOf(options.instructionSet) +
                                                 (isDouble ? ", double" : ", single") + "; it is off by " +
                                                 std::to_string(error));
  }

  std::mt19937_64 random_;
  const int width_;
  const Style style_;
  const std::vector<DenseOptions> options_ = everyConfiguration();
  std::vector<std::unique_ptr<DenseState>> states_;
  PlainState plain_;
  int qubits_ = 0;
  QubitMask used_ = 0;
};

}  // namespace

void testRandomPrograms(int effort) {
  // A block holds 14 qubits in double precision and 15 in single.
  for (int width = 1; width <= 18; ++width) {
    const int trials = effort * (width <= 10 ? 4 * kStyles : width <= 16 ? kStyles : 2);
    for (int trial = 0; trial < trials; ++trial) {
      const uint64_t seed = 100000 * width + trial;
      try {
        Trial(seed, width, static_cast<Style>((2 * width + trial) % kStyles)).run(trial % 4 == 3 ? 600 : 200);
      } catch (const std::exception& error) {
        throw std::logic_error("seed " + std::to_string(seed) + ": " + error.what());
      }
    }
  }
}

}  // namespace ketvm::tests
