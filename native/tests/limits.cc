#include <chrono>
#include <cmath>
#include <thread>

#include "../dense/dense_state.h"
#include "check.h"

namespace ketvm::tests {
namespace {

using Reason = EngineError::Reason;

const double kRootHalf = std::sqrt(0.5);
const Matrix2 kH = {kRootHalf, kRootHalf, kRootHalf, -kRootHalf};
const Matrix2 kX = {0, 1, 1, 0};

template <typename Action>
bool fails(Reason reason, const Action& action) {
  try {
    action();
  } catch (const EngineError& error) {
    return error.reason() == reason;
  }
  return false;
}

Controls ifOne(int qubit) { return {bit(qubit), bit(qubit)}; }

void prepareCat(DenseState& state, int qubits) {
  state.apply(kH, state.addQubit(false));
  for (int qubit = 1; qubit < qubits; ++qubit) state.apply(kX, state.addQubit(false), ifOne(qubit - 1));
}

// H on every qubit and CZ on every neighbouring pair, or the inverse.
void stir(DenseState& state, bool back) {
  for (int qubit = 0; qubit < state.qubitCount() && !back; ++qubit) state.apply(kH, qubit);
  for (int qubit = 1; qubit < state.qubitCount(); ++qubit) state.apply({1, 0, 0, -1}, qubit, ifOne(qubit - 1));
  for (int qubit = 0; qubit < state.qubitCount() && back; ++qubit) state.apply(kH, qubit);
}

void testBudget() {
  DenseOptions options;
  const uint64_t full = DenseState::bytesFor(10, options.precision);
  options.budget = std::make_shared<MemoryBudget>(full);
  {
    DenseState state(options);
    prepareCat(state, 10);
    check(fails(Reason::Memory, [&] { state.addQubit(false); }), "a qubit past the budget is refused");
    check(fails(Reason::Memory, [&] { state.assignZero(11); }), "a vector past the budget is refused");
    check(state.clone() == nullptr && state.split(3, true) == nullptr, "copies past the budget are refused");
    check(state.project({1, 1}) == nullptr, "a part past the budget is refused");
    check(state.qubitCount() == 10 && state.countAbove(1e-20) == 2, "a refusal changes nothing");
    state.collapse(3, true);
    check(options.budget->available() == full / 2, "a collapse gives half of the memory back");
    check(fails(Reason::Invalid, [&] { state.project({1, 0}); }), "an impossible part is refused");
    const auto copy = state.clone();
    check(copy != nullptr && options.budget->available() == 0, "a copy is charged");
    check(fails(Reason::Invalid, [&] { state.collapse(0, false); }), "an impossible outcome is refused");
  }
  check(options.budget->available() == full, "all memory is given back");
}

void testStop() {
  std::atomic<int32_t> flag{0};
  DenseOptions options;
  options.threads = 2;
  options.stopFlag = &flag;
  DenseState state(options);
  prepareCat(state, 18);
  std::thread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    flag = 1;
  });
  const bool stopped = fails(Reason::Stopped, [&] {
    for (int round = 0; round < 100000; ++round) stir(state, false);
  });
  stopper.join();
  check(stopped, "the flag stops a long run");
}

// Sweeps leave the cosines out and collapses do not normalise, so the stored numbers must be reined in.
void testLongRunsStayInRange() {
  DenseOptions options;
  options.precision = Precision::Single;
  DenseState state(options);
  prepareCat(state, 13);
  for (int round = 0; round < 400; ++round) {
    for (int qubit = 0; qubit < 13; ++qubit) state.apply(kH, qubit);
    state.exp({}, std::acos(-1), {bit(13) - 1, 0});
  }
  double norm = 0;
  state.forEachAbove(0, [&](QubitMask, Complex amplitude) { norm += std::norm(amplitude); });
  check(std::abs(norm - 1) < 1e-3, "thousands of rotations keep the norm");

  DenseState pair(options);
  prepareCat(pair, 1);
  for (int round = 0; round < 1000; ++round) {
    pair.apply(kX, pair.addQubit(false), ifOne(0));
    pair.apply(kH, 0);
    check(std::abs(pair.probabilityOfOne(0) - 0.5) < 1e-5, "a thousand collapses keep the norm");
    pair.collapse(0, round % 3 == 0);
  }
}

// Large enough for the mapping to be moved as it grows, and trimmed as it shrinks.
void testLargeState() {
  DenseOptions options;
  options.threads = 2;
  DenseState state(options);
  prepareCat(state, 22);
  stir(state, false);
  check(state.countAbove(1e-20, 1000) == 1001, "counting ends past its limit");
  stir(state, true);
  const auto other = state.split(7, true);
  state.apply(kX, state.addQubit(false), ifOne(20));
  check(state.probabilityOfOne(21) > 1 - 1e-12 && other->probabilityOfOne(20) < 1e-12, "a cat state survives");
}

void testStatesOnSeveralThreads() {
  std::vector<uint64_t> results(3);
  std::vector<std::thread> owners;
  for (uint64_t& result : results) {
    owners.emplace_back([&result] {
      DenseOptions options;
      options.threads = 2;
      DenseState state(options);
      prepareCat(state, 18);
      for (int round = 0; round < 6; ++round) stir(state, round >= 3);
      result = state.countAbove(1e-20);
    });
  }
  for (std::thread& owner : owners) owner.join();
  for (uint64_t result : results) check(result == 2, "states on different threads do not disturb each other");
}

}  // namespace

void testLimits() {
  testBudget();
  testStop();
  testLongRunsStayInRange();
  testLargeState();
  testStatesOnSeveralThreads();
}

}  // namespace ketvm::tests
