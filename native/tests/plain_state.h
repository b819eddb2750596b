// The simplest simulator that could work, as the judge of the dense engine.
#pragma once

#include <cmath>
#include <vector>

#include "../gate.h"

namespace ketvm::tests {

struct PlainState {
  std::vector<Complex> amplitudes{1};

  void addQubit(bool one) { amplitudes.insert(one ? amplitudes.begin() : amplitudes.end(), amplitudes.size(), 0); }

  void unitary(const std::vector<Complex>& matrix, const std::vector<int>& qubits, Controls controls) {
    const size_t size = size_t{1} << qubits.size();
    std::vector<QubitMask> rows(size);
    for (size_t row = 0; row < size; ++row) {
      for (size_t i = 0; i < qubits.size(); ++i) rows[row] |= (row >> (qubits.size() - 1 - i) & 1) << qubits[i];
    }
    std::vector<Complex> column(size);
    for (QubitMask index = 0; index < amplitudes.size(); ++index) {
      if ((index & rows.back()) != 0 || (index & controls.mask) != controls.value) continue;
      for (size_t row = 0; row < size; ++row) column[row] = amplitudes[index | rows[row]];
      for (size_t row = 0; row < size; ++row) {
        Complex sum = 0;
        for (size_t i = 0; i < size; ++i) sum += matrix[row * size + i] * column[i];
        amplitudes[index | rows[row]] = sum;
      }
    }
  }

  void apply(const Matrix2& m, int target, Controls controls) { unitary({m.a, m.b, m.c, m.d}, {target}, controls); }

  void swap(int a, int b, Controls controls) {
    unitary({1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1}, {a, b}, controls);
  }

  void phase(Complex factor, Controls controls) { unitary({factor}, {}, controls); }

  // Multiplies by own + other · P.
  void combineWithPauli(Complex own, Complex other, PauliString pauli, Controls controls) {
    // Y is i·X·Z.
    for (int ys = __builtin_popcountll(pauli.x & pauli.z); ys > 0; --ys) other *= Complex(0, 1);
    const std::vector<Complex> before = amplitudes;
    for (QubitMask index = 0; index < before.size(); ++index) {
      if ((index & controls.mask) != controls.value) continue;
      const Complex image = __builtin_parityll(index & pauli.z) ? -before[index] : before[index];
      amplitudes[index ^ pauli.x] = own * before[index ^ pauli.x] + other * image;
    }
  }

  void exp(PauliString pauli, double angle, Controls controls) {
    combineWithPauli(std::cos(angle), {0, std::sin(angle)}, pauli, controls);
  }

  // Projects and normalises. Returns the probability of the outcome.
  double collapsePauli(PauliString pauli, bool one) {
    combineWithPauli(0.5, one ? -0.5 : 0.5, pauli, {});
    double weight = 0;
    for (Complex amplitude : amplitudes) weight += std::norm(amplitude);
    for (Complex& amplitude : amplitudes) amplitude /= std::sqrt(weight);
    return weight;
  }

  double probabilityOfPauli(PauliString pauli) const { return PlainState(*this).collapsePauli(pauli, true); }

  void collapse(int qubit, bool one) {
    collapsePauli({0, bit(qubit)}, one);
    std::vector<Complex> kept;
    for (QubitMask index = 0; index < amplitudes.size(); ++index) {
      if ((index >> qubit & 1) == one) kept.push_back(amplitudes[index]);
    }
    amplitudes = kept;
  }
};

}  // namespace ketvm::tests
