// Times the dense engine alone, without Node. run.sh builds and starts it.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <thread>

#include "../../native/dense/matrix2.h"
#include "circuits.h"
#include "machine.h"

namespace ketvm::bench {
namespace {

constexpr char kUsage[] =
    "usage: run.sh [single] [avx512|avx2|baseline] [threads=N] [shots=N] [machine] [CIRCUIT:QUBITS:DEPTH ...]\n";

// A short case is repeated for about this long, and its best time counts.
constexpr double kSecondsPerCase = 0.3;

template <typename Work>
double bestSeconds(const Work& work) {
  double best = secondsFor(work);
  for (double spent = best; spent < kSecondsPerCase;) {
    const double seconds = secondsFor(work);
    best = std::min(best, seconds);
    spent += seconds;
  }
  return best;
}

void runQueue(DenseState& state) { state.countAbove(0, 0); }

// Measures every qubit in order. The shots travel together and split where they disagree.
void measureAll(DenseState& state, int shots, std::mt19937_64& random) {
  while (state.qubitCount() > 0) {
    const int ones = std::binomial_distribution<int>(shots, state.probabilityOfOne(0))(random);
    if (ones == 0 || ones == shots) {
      state.collapse(0, ones != 0);
    } else {
      measureAll(*state.split(0, false), ones, random);
      shots -= ones;
    }
  }
}

void timeCircuit(const Circuit& circuit, int qubits, int depth, int shots, const DenseOptions& options) {
  const auto millisecondsUntil = [&](const auto& finish) {
    return 1000 * bestSeconds([&] {
             DenseState state(options);
             for (int i = 0; i < qubits; ++i) state.addQubit(false);
             circuit.apply(state, depth);
             finish(state);
           });
  };
  std::mt19937_64 random;
  const double whole = millisecondsUntil(runQueue);
  const double measured = millisecondsUntil([&](DenseState& state) { measureAll(state, shots, random); });
  std::printf("%-10s %2d qubits, depth %3d: %9.3f ms for the whole state, %9.3f ms for %d shot(s)\n",
              circuit.name.data(), qubits, depth, whole, measured, shots);
}

// The state is at its full size from the start, so every gate does all its work. The limits and the engine take turns,
// so that a spell of load from elsewhere hits both.
void compareWithMachine(const DenseOptions& options) {
  constexpr int kQubits = 26, kDepth = 8, kTurns = 3;
  const bool isSingle = options.precision == Precision::Single;
  const double bytes = DenseState::bytesFor(kQubits, options.precision);
  DenseState state(options);
  state.assignZero(kQubits);
  state.setAmplitude(0, 1);
  const auto oneGate = [&] {
    state.apply(dense::kHadamard, kQubits - 1);
    runQueue(state);
  };
  const auto layers = [&] {
    applyRealLayers(state, kDepth);
    runQueue(state);
  };
  double peakBytes = 0, peakFmas = 0, ourBytes = 0, ourFmas = 0;
  for (int turn = 0; turn < kTurns; ++turn) {
    peakBytes = std::max(peakBytes, peakBandwidth(bytes, options.threads));
    ourBytes = std::max(ourBytes, 2 * bytes / bestSeconds(oneGate));
    peakFmas = std::max(peakFmas, peakFmaRate(options.threads) * (isSingle ? 2 : 1));
    ourFmas = std::max(ourFmas, 2.0 * bit(kQubits) * kQubits * kDepth / bestSeconds(layers));
  }
  std::printf("%d qubits, %s precision, %s, %d thread(s)\n", kQubits, isSingle ? "single" : "double",
              nameOf(options.instructionSet), options.threads);
  std::printf("  memory: one gate moves %.1f GB/s, %.0f%% of a bare loop's %.1f GB/s\n", ourBytes / 1e9,
              100 * ourBytes / peakBytes, peakBytes / 1e9);
  std::printf("  FMA: the rotations of a layered circuit do %.1f G/s, %.0f%% of a bare loop's %.1f G/s\n",
              ourFmas / 1e9, 100 * ourFmas / peakFmas, peakFmas / 1e9);
}

// False if the word means nothing. Settings count for the cases that follow them.
bool obey(const char* word, DenseOptions& options, int& shots) {
  char name[32];
  int qubits, depth;
  if (std::sscanf(word, "%31[a-z]:%d:%d", name, &qubits, &depth) == 3 && qubits > 1) {
    const auto isNamed = [&](const Circuit& circuit) { return circuit.name == name; };
    const auto circuit = std::find_if(circuits().begin(), circuits().end(), isNamed);
    if (circuit == circuits().end()) return false;
    timeCircuit(*circuit, qubits, depth, shots, options);
  } else if (const auto set = instructionSetNamed(word)) {
    options.instructionSet = *set;
  } else if (word == std::string("single")) {
    options.precision = Precision::Single;
  } else if (word == std::string("machine")) {
    compareWithMachine(options);
  } else {
    return (std::sscanf(word, "threads=%d", &options.threads) == 1 && options.threads > 0) ||
           (std::sscanf(word, "shots=%d", &shots) == 1 && shots > 0);
  }
  return true;
}

}  // namespace
}  // namespace ketvm::bench

int main(int argc, char** argv) try {
  using namespace ketvm;
  DenseOptions options;
  options.threads = std::max(1u, std::thread::hardware_concurrency());
  int shots = 1;
  for (int i = 1; i < argc; ++i) {
    if (bench::obey(argv[i], options, shots)) continue;
    std::fprintf(stderr, "cannot make sense of \"%s\"\n%scircuits:", argv[i], bench::kUsage);
    for (const bench::Circuit& circuit : bench::circuits()) std::fprintf(stderr, " %s", circuit.name.data());
    std::fputs("\n", stderr);
    return 2;
  }
  return 0;
} catch (const ketvm::EngineError& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
