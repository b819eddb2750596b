#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace ketvm::stabilizer {

// As in vm/noise/channel.ts.
struct Channel {
  static constexpr size_t kMostEvents = 8;

  double hazard = 0;
  size_t qubits = 0;
  size_t eventKinds = 0;
  // By fault: the least draw that picks it, the events that it raises, and its Pauli on each qubit.
  std::vector<double> starts;
  std::vector<uint8_t> events;
  std::vector<uint8_t> paulis;

  // Which fault each draw picks. No branch depends on a draw.
  void pickFaults(const double* draws, size_t count, uint32_t* faults) const {
    std::fill_n(faults, count, 0);
    for (size_t left = starts.size(); left > 1; left -= left / 2) {
      const auto half = static_cast<uint32_t>(left / 2);
      const double* middles = &starts[half];
      for (size_t i = 0; i < count; i++) faults[i] += half & -static_cast<uint32_t>(middles[faults[i]] <= draws[i]);
    }
  }
};

}  // namespace ketvm::stabilizer
