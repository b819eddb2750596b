#include "gate_window.h"

#include <algorithm>

#include "matrix2.h"

namespace ketvm::dense {
namespace {

// How many gates back a CNOT looks for its twin.
constexpr size_t kReach = 128;

}  // namespace

void GateWindow::apply(const Matrix2& matrix, int target, Controls controls) {
  if (isDiagonal(matrix)) {
    gates_.push_back({Gate::Kind::Diagonal, {0, bit(target)}, controls, matrix, 0});
  } else if (!isNot(matrix)) {
    gates_.push_back({Gate::Kind::Matrix, {bit(target), 0}, controls, matrix, 0});
  } else if (controls.mask == 0 || !cancelsEarlierNot(bit(target), controls)) {
    gates_.push_back({Gate::Kind::Not, {bit(target), 0}, controls, kNot, 0});
  }
}

void GateWindow::exp(PauliString pauli, double angle, Controls controls) {
  if (pauli.x != 0) return gates_.push_back({Gate::Kind::Exp, pauli, controls, {}, angle});
  const Complex turn = std::polar(1.0, angle);
  gates_.push_back({Gate::Kind::Diagonal, pauli, controls, {turn, 0, 0, conj(turn)}, 0});
}

bool GateWindow::cancelsEarlierNot(QubitMask target, Controls controls) {
  const auto isPassable = [&](const Gate& gate) {
    if ((gate.qubits.x & controls.mask) != 0 || (gate.controls.mask & target) != 0) return false;
    if (((gate.qubits.x | gate.qubits.z) & target) == 0 || gate.kind == Gate::Kind::Not) return true;
    return gate.kind == Gate::Kind::Diagonal && countOf(controls.mask) == 1 &&
           (gate.controls.mask & controls.mask) == 0;
  };
  const auto isTwin = [&](const Gate& gate) {
    return gate.kind == Gate::Kind::Not && gate.qubits.x == target && haveSameEffect(gate.controls, controls);
  };
  const auto end = gates_.rbegin() + std::min(gates_.size(), kReach);
  const auto twin =
      std::find_if(gates_.rbegin(), end, [&](const Gate& gate) { return isTwin(gate) || !isPassable(gate); });
  if (twin == end || !isTwin(*twin)) return false;

  for (auto gate = gates_.erase(twin.base() - 1); gate != gates_.end(); ++gate) {
    if ((gate->qubits.z & target) == 0) continue;
    gate->qubits.z ^= controls.mask;
    if (controls.value == 0) std::swap(gate->matrix.a, gate->matrix.d);
  }
  return true;
}

bool GateWindow::flipsLikeNeighbour(size_t index) const {
  const auto isAlike = [&](size_t other) { return gates_[other].qubits.x == gates_[index].qubits.x; };
  return (index > 0 && isAlike(index - 1)) || (index + 1 < gates_.size() && isAlike(index + 1));
}

void GateWindow::flushInto(GateQueue& queue) {
  for (size_t i = 0; i < gates_.size(); ++i) {
    const auto& [kind, qubits, controls, matrix, angle] = gates_[i];
    if (kind == Gate::Kind::Diagonal) {
      queue.diagonal(matrix.a, matrix.d, qubits.z, controls);
    } else if (kind != Gate::Kind::Exp) {
      queue.apply(matrix, lowestOf(qubits.x), controls);
    } else if (countOf(qubits.x) <= 2 && countOf(qubits.x | qubits.z) > 1 && !flipsLikeNeighbour(i)) {
      // The changes of basis merge with the gates around them. Rxx next to Ryy does better as one merged Mix.
      queue.expAsDiagonal(qubits, angle, controls);
    } else {
      queue.exp(qubits, angle, controls);
    }
  }
  gates_.clear();
}

}  // namespace ketvm::dense
