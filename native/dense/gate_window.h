#pragma once

#include <vector>

#include "gate_queue.h"

namespace ketvm::dense {

// The latest gates, held back from the queue so that patterns of several can be spotted.
//
// Programs often spell a rotation about Z⊗…⊗Z as CNOTs, a diagonal gate and the same CNOTs again. Such pairs of CNOTs
// are dropped, and the diagonal gates between them read a wider parity instead.
class GateWindow {
 public:
  size_t size() const { return gates_.size(); }

  void apply(const Matrix2& matrix, int target, Controls controls);
  void exp(PauliString pauli, double angle, Controls controls);

  void flushInto(GateQueue& queue);

 private:
  struct Gate {
    enum class Kind : uint8_t { Diagonal, Not, Matrix, Exp };

    Kind kind;
    // `x` has the qubits that are flipped. A Diagonal multiplies by matrix.a or matrix.d, by the parity of `z`.
    PauliString qubits;
    Controls controls;
    Matrix2 matrix;
    double angle;
  };

  bool cancelsEarlierNot(QubitMask target, Controls controls);
  bool flipsLikeNeighbour(size_t index) const;

  std::vector<Gate> gates_;
};

}  // namespace ketvm::dense
