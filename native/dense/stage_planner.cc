#include "stage_planner.h"

#include <algorithm>
#include <array>

namespace ketvm::dense {
namespace {

// How many operations in a row may be out of reach before the search ends.
constexpr int kPatience = 400;
constexpr size_t kMostCandidates = 160;
// A stage with fewer flips than this is not worth a trip through memory, if the vector has to grow anyway.
constexpr int kFewestFlipsBeforeGrowth = 4;

// Operations that can run if the block spans these bits: their own flips, and those of all that they wait for.
struct Candidate {
  QubitMask needs;
  int operations;
};

std::vector<Candidate> findCandidates(const OperationList& waiting, int bits, BlockShape shape) {
  // For each bit, what is needed to get past the last operation that flipped it, and past all that touched it.
  std::array<QubitMask, 64> pastFlips{}, pastTouches{};
  std::vector<Candidate> candidates;
  const QubitMask fixed = bitsBelow(shape.fixedBits), absent = ~bitsBelow(bits);
  int misses = 0;
  for (const Operation* operation : waiting) {
    const QubitMask support = operation->support();
    QubitMask needs = fixed | operation->flips | (support & absent);
    for (int position : Members(support)) {
      needs |= operation->flips & bit(position) ? pastTouches[position] : pastFlips[position];
    }
    for (int position : Members(support)) pastTouches[position] |= needs;
    for (int position : Members(operation->flips)) pastFlips[position] = needs;

    if ((needs & absent) != 0 || countOf(needs) > shape.bits) {
      if (++misses == kPatience) break;
    } else if (operation->flips != 0) {
      misses = 0;
      const auto same = std::find_if(candidates.rbegin(), candidates.rend(),
                                     [needs](const Candidate& other) { return other.needs == needs; });
      if (same != candidates.rend()) {
        ++same->operations;
      } else {
        candidates.push_back({needs, 1});
        if (candidates.size() == kMostCandidates) break;
      }
    }
  }
  return candidates;
}

// Greedily adds the bits that let the most operations run for each bit added.
QubitMask chooseBlock(const OperationList& waiting, int bits, BlockShape shape) {
  if (bits <= shape.bits) return bitsBelow(bits);
  std::vector<Candidate> candidates = findCandidates(waiting, bits, shape);
  QubitMask block = bitsBelow(shape.fixedBits);
  for (;;) {
    const auto isDecided = [&](const Candidate& candidate) {
      return (candidate.needs & ~block) == 0 || countOf(candidate.needs | block) > shape.bits;
    };
    candidates.erase(std::remove_if(candidates.begin(), candidates.end(), isDecided), candidates.end());
    if (candidates.empty()) break;

    QubitMask best = 0;
    double bestGain = 0;
    for (const Candidate& candidate : candidates) {
      const QubitMask wider = block | candidate.needs;
      int operations = 0;
      for (const Candidate& other : candidates) operations += (other.needs & ~wider) == 0 ? other.operations : 0;
      const double gain = static_cast<double>(operations) / countOf(wider & ~block);
      if (gain > bestGain) {
        bestGain = gain;
        best = wider;
      }
    }
    block = best;
  }
  // Low bits make for the longest runs of consecutive memory.
  return block | lowestBits(~block, shape.bits - countOf(block));
}

struct Selection {
  OperationList taken, left;
  int flips = 0;
};

Selection select(const OperationList& waiting, int bits, QubitMask block) {
  Selection selection;
  Footprint skipped;
  int misses = 0;
  auto next = waiting.begin();
  for (; next != waiting.end() && misses < kPatience; ++next) {
    const Operation& operation = **next;
    if ((operation.flips & ~block) == 0 && operation.support() >> bits == 0 && skipped.commutesWith(operation)) {
      selection.taken.push_back(&operation);
      selection.flips += operation.flips != 0;
      if (operation.flips != 0) misses = 0;
    } else {
      selection.left.push_back(&operation);
      skipped.add(operation);
      ++misses;
    }
  }
  selection.left.insert(selection.left.end(), next, waiting.end());
  return selection;
}

}  // namespace

// An operation costs half as much before the vector doubles as after, so growth is put off while there is other work.
Stage takeStage(OperationList& waiting, int bits, BlockShape shape) {
  QubitMask used = 0;
  for (const Operation* operation : waiting) used |= operation->support();
  for (;; ++bits) {
    const QubitMask block = chooseBlock(waiting, bits, shape);
    Selection selection = select(waiting, bits, block);
    if (selection.flips < kFewestFlipsBeforeGrowth && used >> bits != 0) continue;
    waiting = std::move(selection.left);
    return {bits, block, std::move(selection.taken)};
  }
}

}  // namespace ketvm::dense
