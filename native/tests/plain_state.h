// The simplest simulator that could work, as the judge of the dense engine.
#pragma once

#include <cmath>
#include <vector>

#include "../gate.h"

namespace ketvm::tests {

struct PlainState {
  std::vector<Complex> amplitudes{1};

  void addQubit(bool one) { amplitudes.insert(one ? amplitudes.begin() : amplitudes.end(), amplitudes.size(), 0); }

  void apply(const Matrix2& m, int target, Controls controls) {
    for (QubitMask index = 0; index < amplitudes.size(); ++index) {
      if ((index & bit(target)) != 0 || (index & controls.mask) != controls.value) continue;
      const Complex zero = amplitudes[index], one = amplitudes[index | bit(target)];
      amplitudes[index] = m.a * zero + m.b * one;
      amplitudes[index | bit(target)] = m.c * zero + m.d * one;
    }
  }

  void exp(PauliString pauli, double angle, Controls controls) {
    Complex factor(0, std::sin(angle));
    // Y is i·X·Z.
    for (int ys = __builtin_popcountll(pauli.x & pauli.z); ys > 0; --ys) factor *= Complex(0, 1);
    const std::vector<Complex> before = amplitudes;
    for (QubitMask index = 0; index < before.size(); ++index) {
      if ((index & controls.mask) != controls.value) continue;
      const Complex image = __builtin_parityll(index & pauli.z) ? -before[index] : before[index];
      amplitudes[index ^ pauli.x] = std::cos(angle) * before[index ^ pauli.x] + factor * image;
    }
  }

  std::vector<double> distribution(const std::vector<int>& qubits) const {
    std::vector<double> probabilities(bit(qubits.size()));
    for (QubitMask index = 0; index < amplitudes.size(); ++index) {
      size_t outcome = 0;
      for (int qubit : qubits) outcome = 2 * outcome + (index >> qubit & 1);
      probabilities[outcome] += std::norm(amplitudes[index]);
    }
    return probabilities;
  }

  void project(Controls outcome) {
    std::vector<Complex> kept;
    double weight = 0;
    for (QubitMask index = 0; index < amplitudes.size(); ++index) {
      if ((index & outcome.mask) != outcome.value) continue;
      kept.push_back(amplitudes[index]);
      weight += std::norm(amplitudes[index]);
    }
    for (Complex& amplitude : kept) amplitude /= std::sqrt(weight);
    amplitudes = kept;
  }
};

}  // namespace ketvm::tests
