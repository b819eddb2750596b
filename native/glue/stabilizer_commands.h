#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "../stabilizer/state.h"

namespace ketvm::stabilizer {

// The items of the queue. They mirror Step of native/stabilizer-addon.ts, which describes them.
enum class Step {
  Clifford,
  Couple,
  Swap,
  Rotate,
  Pauli,
  Site,
  WideSite,
  Project,
  Clear,
  SkipDraws,
  Strike,
  Peek,
  Measure,
  Probability,
  DrawBelow,
  DrawUniform,
  DrawCount,
  Signature,
  ExactSignature,
  Split,
  Clone,
};

// Numbers that JavaScript wrote. Each method throws an EngineError for one that is out of place.
class NumberReader {
 public:
  NumberReader(const double* numbers, size_t length) : next_(numbers), end_(numbers + length) {}

  bool atEnd() const { return next_ == end_; }
  double real();
  size_t below(size_t bound, const char* what);
  bool flag() { return below(2, "a bad bit") == 1; }

 private:
  const double* next_;
  const double* end_;
};

// One call's queue. The answer to its question goes where the queue was.
struct Call {
  double* numbers;
  size_t length;
  size_t capacity;
  // A row of the block's size, or null.
  void* row;
};

struct Reply {
  double number = 0;
  std::unique_ptr<State> state = nullptr;
};

// Runs queues, trusting none of their numbers. One serves all the states of a thread.
class StepRunner {
 public:
  static constexpr size_t kChannelSlots = 1024;

  void defineChannel(size_t slot, NumberReader numbers);
  Reply run(State& state, const Call& call);

 private:
  void act(Step step);
  Reply answer(Step step);
  // Gives the rows of its events, or none if no shot has a fault.
  std::vector<Row> strike();

  // Refuses one that this step has named before.
  size_t claim(size_t wire);
  size_t wire();
  Factor factor();
  const Product& product();
  const Channel& channel();
  void* rowMemory() const;
  Row row() const;
  std::optional<Row> optionalRow();

  // Room for so many numbers of an answer.
  double* output(size_t count) const;
  void* outputRow(size_t index) const;
  // Writes the row too, unless all the shots agree.
  int summarize(const Row& row, void* out) const;
  double writeSignature(std::optional<uint64_t> signature) const;

  std::vector<Channel> channels_;
  State* state_ = nullptr;
  Call call_{};
  NumberReader numbers_{nullptr, 0};
  Product product_;
  std::vector<size_t> wires_;
  // By wire, the number of the last step that named it.
  std::vector<uint64_t> claims_;
  uint64_t stepNumber_ = 0;
};

}  // namespace ketvm::stabilizer
