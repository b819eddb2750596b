// The stabilizer engine against the plain simulator, shot by shot. spec-tests/stabilizer goes further, but needs Node.
#include <random>

#include "../dense/kernels.h"
#include "../stabilizer/state.h"
#include "check.h"
#include "plain_state.h"

// The loops for the widest vectors, in instructions that any processor has.
#pragma GCC diagnostic ignored "-Wpsabi"
#include "../stabilizer/vector_kernels.h"

namespace ketvm::tests {
namespace {

using namespace stabilizer;

constexpr size_t kWidth = 6;

struct Shot {
  Key key;
  PlainState state;
  uint64_t draws = 0, faults = 0;
  double hazardLeft = gap();

  double gap() const { return -std::log(1 - uniform(key, kFaultGap, faults)); }

  void rotate(const Product& product, double angle) {
    ketvm::PauliString pauli{};
    for (const Factor factor : product) {
      if (factor.pauli & kX) pauli.x |= bit(factor.wire);
      if (factor.pauli & kZ) pauli.z |= bit(factor.wire);
    }
    state.exp(pauli, angle, {});
  }

  void depolarize(double hazard, size_t wire) {
    if ((hazardLeft -= hazard) > 0) return;
    rotate({{wire, 1 + static_cast<int>(3 * uniform(key, kFaultKind, faults++))}}, M_PI_2);
    hazardLeft = gap();
  }

  bool measure(const Product& product) {
    const std::vector<Complex> before = state.amplitudes;
    rotate(product, M_PI_2);
    const auto part = [&](size_t i, bool one) {
      return (before[i] + Complex(0, one ? 1 : -1) * state.amplitudes[i]) / 2.;
    };
    double ofOne = 0;
    for (size_t i = 0; i < before.size(); i++) ofOne += std::norm(part(i, true));
    const bool one = uniform(key, kMain, draws++) < ofOne;
    double weight = 0;
    for (size_t i = 0; i < before.size(); i++) weight += std::norm(state.amplitudes[i] = part(i, one));
    for (Complex& amplitude : state.amplitudes) amplitude /= std::sqrt(weight);
    return one;
  }
};

// Gives the number of joins.
int runProgram(const Kernels& kernels, uint64_t seed) {
  std::mt19937_64 random(seed);
  const size_t lanes = seed % 8 == 0 ? 600 : 1 + random() % 70;
  const auto resources =
      std::make_shared<Resources>(Resources{std::make_shared<Pool>(), kernels, MemoryBudget(1 << 30), nullptr, kWidth});
  std::vector<std::unique_ptr<State>> states;
  states.push_back(std::make_unique<State>(resources, Block{seed, 0, lanes}));
  states[0]->reach(kWidth - 1);
  std::vector<Shot> shots;
  for (uint32_t lane = 0; lane < lanes; lane++) {
    shots.push_back({shotKey(seed, lane, 0), {}});
    for (size_t i = 0; i < kWidth; i++) shots.back().state.addQubit(false);
  }
  const Channel channel = {0.02, 1, 0, {0, 1. / 3, 2. / 3}, {0, 0, 0}, {1, 2, 3}};
  int joins = 0;
  for (int step = 0; step < 150; step++) {
    State& state = *states[random() % states.size()];
    const auto each = [&](auto act) { state.lanes().forEach([&](size_t lane) { act(shots[lane], lane); }); };
    Product product;
    for (size_t wire = random() % kWidth; wire < kWidth; wire += 1 + random() % 4) {
      product.push_back({wire, 1 + static_cast<int>(random() % 3)});
    }
    const size_t kind = random() % 16;
    if (kind < 8) {
      const double angle = kind < 4 ? M_PI_4 : kind < 6 ? M_PI / 8 : static_cast<double>(random() % 100) / 30;
      state.rotate(product, angle, nullptr);
      each([&](Shot& shot, size_t) { shot.rotate(product, angle); });
    } else if (kind < 11) {
      std::vector<Row> events;
      state.strike(channel, &product[0].wire, nullptr, events);
      each([&](Shot& shot, size_t) { shot.depolarize(channel.hazard, product[0].wire); });
    } else if (kind < 15) {
      const Row ones = state.measure(product, false);
      each([&](Shot& shot, size_t lane) {
        check(bitAt(ones, lane) == shot.measure(product),
              "a stabilizer shot agrees, in program " + std::to_string(seed));
      });
      if (states.size() == 1 && state.lanes().summarize(ones) == Summary::Some) states.push_back(state.split(ones));
      if (kind == 14 && states.size() == 2 && states[0]->absorb(*states[1])) {
        states.pop_back();
        joins++;
      }
    }
  }
  states.clear();
  check(resources->budget.available() == resources->budget.limit(), "stabilizer states give back all their memory");
  return joins;
}

void testLogarithm() {
  std::mt19937_64 random(1);
  for (int i = 0; i < 100000; i++) {
    const double small = static_cast<double>((random() >> (11 + i % 53)) | 1) * 0x1p-53;
    for (const double x : {small, 1 - small}) {
      check(std::abs(logarithm(x) / std::log(x) - 1) < 5e-16, "the logarithm is right to two units in the last place");
    }
  }
  check(logarithm(1) == 0, "the logarithm of 1 is 0");
}

}  // namespace

void testStabilizer(int effort) {
  testLogarithm();
  std::vector<const Kernels*> all = {&kGenericKernels<64>};
  for (const InstructionSet set : {InstructionSet::Baseline, InstructionSet::Avx2, InstructionSet::Avx512}) {
    if (isSupported(set)) all.push_back(&kernelsFor(set));
  }
  for (const Kernels* kernels : all) {
    int joins = 0;
    for (int seed = 1; seed <= 12 * effort; seed++) joins += runProgram(*kernels, seed);
    check(joins > 0, "some stabilizer states join");
  }
}

}  // namespace ketvm::tests
