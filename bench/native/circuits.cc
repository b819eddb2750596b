#include "circuits.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "../../native/dense/bits.h"
#include "../../native/dense/matrix2.h"

namespace ketvm::bench {
namespace {

using dense::kHadamard;
using dense::kNot;

constexpr double kPi = 3.14159265358979323846;
constexpr Matrix2 kZ = {1, 0, 0, -1};

Controls ifOnes(QubitMask qubits) { return {qubits, qubits}; }
void rotate(DenseState& state, PauliString axis, double angle) { state.exp(axis, -angle / 2); }

void rotateAll(DenseState& state, int layer) {
  for (int qubit = 0; qubit < state.qubitCount(); ++qubit) {
    const double k = layer * state.qubitCount() + qubit + 1;
    rotate(state, {bit(qubit), 0}, 0.37 * k);
    rotate(state, {0, bit(qubit)}, 0.91 * k);
  }
}

void applyToAll(DenseState& state, const Matrix2& gate) {
  for (int qubit = 0; qubit < state.qubitCount(); ++qubit) state.apply(gate, qubit);
}

void brickwork(DenseState& state, int layer) {
  for (int qubit = layer % 2; qubit + 1 < state.qubitCount(); qubit += 2)
    state.apply(kZ, qubit + 1, ifOnes(bit(qubit)));
}

// All the qubits, in a new random order each time.
class Shuffler {
 public:
  explicit Shuffler(const DenseState& state) : order_(state.qubitCount()) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  const std::vector<int>& next() {
    for (size_t i = order_.size() - 1; i > 0; --i) std::swap(order_[i], order_[random_() % (i + 1)]);
    return order_;
  }

 private:
  std::vector<int> order_;
  std::minstd_rand random_;
};

void layers(DenseState& state, int depth) {
  for (int layer = 0; layer < depth; ++layer) {
    rotateAll(state, layer);
    brickwork(state, layer);
  }
}

void pairs(DenseState& state, int depth) {
  Shuffler shuffler(state);
  for (int layer = 0; layer < depth; ++layer) {
    rotateAll(state, layer);
    const std::vector<int>& q = shuffler.next();
    for (size_t i = 0; i + 1 < q.size(); i += 2) state.apply(layer % 2 == 0 ? kZ : kNot, q[i + 1], ifOnes(bit(q[i])));
  }
}

void fourier(DenseState& state, int depth) {
  const int n = state.qubitCount();
  for (int i = 0; i < n; ++i) rotate(state, {bit(i), bit(i)}, 0.3 + 0.1 * i);
  for (int i = 0; i + 1 < n; ++i) state.apply(kNot, i + 1, ifOnes(bit(i)));
  for (int round = 0; round < depth; ++round) {
    for (int i = n - 1; i >= 0; --i) {
      state.apply(kHadamard, i);
      for (int j = i - 1; j >= 0; --j) state.apply({1, 0, 0, std::polar(1.0, kPi / bit(i - j))}, i, ifOnes(bit(j)));
    }
  }
}

void ising(DenseState& state, int depth) {
  const int n = state.qubitCount(), columns = static_cast<int>(std::ceil(std::sqrt(n)));
  for (int step = 0; step < depth; ++step) {
    for (int i = 0; i < n; ++i) rotate(state, {bit(i), 0}, 0.2);
    for (int i = 0; i < n; ++i) {
      if ((i + 1) % columns != 0 && i + 1 < n) rotate(state, {0, bit(i) | bit(i + 1)}, 0.2);
      if (i + columns < n) rotate(state, {0, bit(i) | bit(i + columns)}, 0.2);
    }
  }
}

void search(DenseState& state, int depth) {
  const QubitMask all = bit(state.qubitCount()) - 1;
  applyToAll(state, kHadamard);
  for (int round = 0; round < depth; ++round) {
    for (QubitMask marked : {4321 & all, QubitMask{0}}) {
      state.exp({}, kPi, {all, marked});
      applyToAll(state, kHadamard);
    }
  }
}

// Reversible logic on a full state.
void toffolis(DenseState& state, int depth) {
  Shuffler shuffler(state);
  layers(state, 1);
  for (int layer = 0; layer < depth; ++layer) {
    const std::vector<int>& q = shuffler.next();
    for (size_t i = 0; i + 2 < q.size(); i += 3) {
      state.apply(kNot, q[i], ifOnes(bit(q[i + 1]) | bit(q[i + 2])));
      state.apply(kNot, q[i + 1], ifOnes(bit(q[i + 2])));
    }
  }
}

// Rotations between chains of CNOTs, as in variational circuits.
void chains(DenseState& state, int depth) {
  for (int layer = 0; layer < depth; ++layer) {
    rotateAll(state, layer);
    for (int i = 0; i + 1 < state.qubitCount(); ++i) state.apply(kNot, i + 1, ifOnes(bit(i)));
  }
}

// QAOA on a random graph, with each ZZ rotation written as CNOT, Rz, CNOT.
void qaoa(DenseState& state, int depth) {
  applyToAll(state, kHadamard);
  for (int layer = 0; layer < depth; ++layer) {
    Shuffler shuffler(state);
    for (int matching = 0; matching < 3; ++matching) {
      const std::vector<int>& q = shuffler.next();
      for (size_t i = 0; i + 1 < q.size(); i += 2) {
        state.apply(kNot, q[i + 1], ifOnes(bit(q[i])));
        rotate(state, {0, bit(q[i + 1])}, 0.4 + layer);
        state.apply(kNot, q[i + 1], ifOnes(bit(q[i])));
      }
    }
    for (int i = 0; i < state.qubitCount(); ++i) rotate(state, {bit(i), 0}, 0.7);
  }
}

void heisenberg(DenseState& state, int depth) {
  rotateAll(state, 0);
  for (int layer = 0; layer < 2 * depth; ++layer) {
    for (int i = layer % 2; i + 1 < state.qubitCount(); i += 2) {
      const QubitMask pair = bit(i) | bit(i + 1);
      for (PauliString axis : {PauliString{pair, 0}, {pair, pair}, {0, pair}}) rotate(state, axis, 0.3);
    }
  }
}

// The native gates of trapped ions: rotations, and Rxx on random pairs.
void ions(DenseState& state, int depth) {
  Shuffler shuffler(state);
  for (int layer = 0; layer < depth; ++layer) {
    rotateAll(state, layer);
    const std::vector<int>& q = shuffler.next();
    for (size_t i = 0; i + 1 < q.size(); i += 2) rotate(state, {bit(q[i]) | bit(q[i + 1]), 0}, 0.9);
  }
}

// Controlled Ry and Rx on random pairs.
void controlled(DenseState& state, int depth) {
  Shuffler shuffler(state);
  for (int layer = 0; layer < depth; ++layer) {
    rotateAll(state, layer);
    const std::vector<int>& q = shuffler.next();
    for (size_t i = 0; i + 1 < q.size(); i += 2)
      state.exp({bit(q[i]), bit(q[i]) * (layer % 2)}, 0.4, ifOnes(bit(q[i + 1])));
  }
}

// Double excitations in the Jordan-Wigner encoding: eight Pauli strings on each random set of four orbitals.
void chemistry(DenseState& state, int depth) {
  Shuffler shuffler(state);
  layers(state, 1);
  for (int term = 0; term < depth && state.qubitCount() >= 4; ++term) {
    std::vector<int> q = shuffler.next();
    std::sort(q.begin(), q.begin() + 4);
    const QubitMask x = bit(q[0]) | bit(q[1]) | bit(q[2]) | bit(q[3]);
    const QubitMask between = (bit(q[1]) - bit(q[0] + 1)) | (bit(q[3]) - bit(q[2] + 1));
    for (QubitMask y = x; y != 0; y = (y - 1) & x) {
      if (dense::parityOf(y)) rotate(state, {x, y | between}, 0.1 * dense::countOf(y));
    }
  }
}

// Random Clifford and T gates.
void clifford(DenseState& state, int depth) {
  Shuffler shuffler(state);
  layers(state, 1);
  for (int step = 0; step < depth * state.qubitCount(); ++step) {
    const std::vector<int>& q = shuffler.next();
    state.apply(step % 3 == 0 ? kHadamard : Matrix2{1, 0, 0, std::polar(1.0, kPi / 4)}, q.back());
    state.apply(kNot, q[0], ifOnes(bit(q[1])));
  }
}

// The last qubit probes two others, and is measured and reset, again and again.
void probes(DenseState& state, int depth) {
  const int probe = state.qubitCount() - 1;
  layers(state, 2);
  for (int round = 0; round < depth; ++round) {
    state.collapse(probe, state.probabilityOfOne(probe) > 0.5);
    state.addQubit(false);
    for (int qubit : {round % probe, (3 * round + 5) % probe}) {
      rotate(state, {bit(qubit), 0}, 0.8);
      state.apply(kNot, probe, ifOnes(bit(qubit)));
    }
  }
}

}  // namespace

const std::vector<Circuit>& circuits() {
  static const std::vector<Circuit> all = {
      {"layers", layers},         {"pairs", pairs},       {"fourier", fourier},       {"ising", ising},
      {"search", search},         {"toffolis", toffolis}, {"chains", chains},         {"qaoa", qaoa},
      {"heisenberg", heisenberg}, {"ions", ions},         {"controlled", controlled}, {"chemistry", chemistry},
      {"clifford", clifford},     {"probes", probes}};
  return all;
}

void applyRealLayers(DenseState& state, int depth) {
  for (int layer = 0; layer < depth; ++layer) {
    for (int i = 0; i < state.qubitCount(); ++i) rotate(state, {bit(i), bit(i)}, 0.1 * (layer + i + 1));
    brickwork(state, layer);
  }
}

}  // namespace ketvm::bench
