#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "../memory_budget.h"

namespace ketvm {

enum class Precision { Double, Single };

// Baseline is SSE2 on x86-64 and NEON on ARM64.
enum class InstructionSet { Baseline, Avx2, Avx512 };

bool isSupported(InstructionSet set);
InstructionSet bestInstructionSet();
// "baseline", "avx2" or "avx512".
const char* nameOf(InstructionSet set);
std::optional<InstructionSet> instructionSetNamed(std::string_view name);

struct DenseOptions {
  Precision precision = Precision::Double;
  InstructionSet instructionSet = bestInstructionSet();
  int threads = 1;
  // Null for no limit.
  std::shared_ptr<MemoryBudget> budget;
  // Turns non-zero, from any thread, when long work must stop. It must outlive the state and its copies.
  const std::atomic<int32_t>* stopFlag = nullptr;
};

}  // namespace ketvm
