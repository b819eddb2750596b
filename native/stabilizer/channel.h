#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace ketvm::stabilizer {

// As in vm/noise/channel.ts.
struct Channel {
  static constexpr size_t kMostEvents = 8;

  double hazard = 0;
  double rate = 0;
  size_t qubits = 0;
  size_t eventKinds = 0;
  // By fault: the sum of the probabilities before it, the events that it raises, and its Pauli on each qubit.
  std::vector<double> starts;
  std::vector<uint8_t> events;
  std::vector<uint8_t> paulis;

  // A search with no branch that depends on the draw.
  size_t faultFor(double draw) const {
    const double point = draw * rate;
    size_t fault = 0;
    for (size_t left = starts.size(); left > 1; left -= left / 2) {
      fault += (left / 2) & -static_cast<size_t>(starts[fault + left / 2] <= point);
    }
    return fault;
  }
};

}  // namespace ketvm::stabilizer
