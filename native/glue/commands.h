#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "../store.h"

namespace ketvm {

// The items of the queue, each followed by its operands. They mirror Command of native/addon.ts, which describes them.
enum class Command {
  Add,
  Flip,
  Apply,
  Exp,
  Damp,
  Collapse,
  Probability,
  ProbabilityOfZero,
  Size,
  IsDense,
  Split,
  Project,
  Clone,
  Means,
  AttachSum,
};

// What the last command of a queue gives: a number, or a new store, which is null if memory was short.
struct Answer {
  double number = 0;
  bool isStore = false;
  std::unique_ptr<Store> store;
};

// Reads commands and wires from numbers that JavaScript wrote, trusting none of them. It throws an EngineError for
// any that is out of place. One reader serves many calls, so that those need not allocate.
class CommandReader {
 public:
  // The answers to Means take the place of the numbers after the first.
  Answer run(Store& store, double* numbers, size_t length);
  std::vector<int> distinctWires(Store& store, const double* numbers, size_t length);

 private:
  void start(Store& store, const double* numbers, size_t length);
  Answer runCommand(Command command, double* answers);

  double real();
  int below(int bound, const char* what);
  // Refuses a wire that the store lacks, or that this command has named before.
  int claim(int wire);
  int wire();
  const Readings& readings();
  Matrix2 matrix();
  // Appends a count of factors.
  void readFactors(std::vector<PauliFactor>& factors);
  // No product may name the wire `reserved`.
  PauliProducts products(bool withCoefficients, int reserved);

  Store* store_ = nullptr;
  const double* next_ = nullptr;
  const double* end_ = nullptr;
  Readings readings_;
  std::vector<PauliFactor> factors_;
  // By wire, the number of the last command that named it.
  std::vector<uint64_t> claims_;
  uint64_t commandNumber_ = 0;
};

}  // namespace ketvm
