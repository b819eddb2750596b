#include "pauli_sum.h"

#include <algorithm>
#include <numeric>

namespace ketvm::dense {
namespace {

// This bounds both the tasks' partial sums and the time between two looks at the stop flag.
constexpr size_t kMostTermsInTrip = 1024;

// The terms in order of their flips, with the signs of their Ys folded into their values.
struct SortedTerms {
  std::vector<PauliTerm> terms;
  // Where each came from.
  std::vector<size_t> origins;

  explicit SortedTerms(const std::vector<PauliTerm>& given) : origins(given.size()) {
    std::iota(origins.begin(), origins.end(), 0);
    std::sort(origins.begin(), origins.end(),
              [&](size_t a, size_t b) { return std::pair(given[a].pauli.x, a) < std::pair(given[b].pauli.x, b); });
    terms.reserve(given.size());
    for (const size_t origin : origins) {
      const auto [pauli, value] = given[origin];
      terms.push_back({pauli, (countOf(pauli.x & pauli.z) + 1) & 2 ? -value : value});
    }
  }
};

// Groups that run on one block after another.
struct Trip {
  QubitMask block;
  std::vector<PauliGroup> groups;
  // Its terms, among the sorted ones.
  size_t first, count;
};

// Every block spans the bits of `shared`. A group whose flips fit no block finds its partners in another.
template <typename Run>
void forEachTrip(Workspace& workspace, int bits, QubitMask shared, const std::vector<PauliTerm>& terms, Run run) {
  const Layout layout = workspace.kernels.layout;
  const int blockBits = std::min(bits, layout.bitsIn(kBlockPower));
  shared |= bitsBelow(std::min(bits, layout.bitsIn(kRunPower)));
  Trip trip{};
  for (size_t next = 0; next < terms.size();) {
    workspace.throwIfStopped();
    QubitMask wanted = shared;
    trip.groups.clear();
    trip.first = next;
    for (const size_t end = std::min(terms.size(), next + kMostTermsInTrip); next < end;) {
      const PauliString first = terms[next].pauli;
      if (!trip.groups.empty() && countOf(wanted | first.x) > blockBits) break;
      wanted |= first.x;
      PauliGroup group{&terms[next], 0, 0};
      for (; next < end && terms[next].pauli.x == first.x; ++next, ++group.count) {
        group.varying |= terms[next].pauli.z ^ first.z;
      }
      trip.groups.push_back(group);
    }
    trip.count = next - trip.first;
    trip.block = shared | lowestBits(wanted & ~shared, blockBits - countOf(shared));
    trip.block |= lowestBits(~trip.block, blockBits - countOf(trip.block));
    run(trip, bitsBelow(bits) & ~trip.block);
  }
}

}  // namespace

void takeMeans(Workspace& workspace, const std::byte* data, int bits, double weight, std::vector<PauliTerm>& terms) {
  // Where it takes no pass of its own, the identity gives the weight without the drift of rounding.
  const bool weighs = std::any_of(terms.begin(), terms.end(), [](const PauliTerm& term) { return term.pauli.x == 0; });
  if (weighs) terms.push_back({{}, 1});
  const SortedTerms sorted(terms);
  std::vector<double> sums;
  forEachTrip(workspace, bits, 0, sorted.terms, [&](const Trip& trip, QubitMask outer) {
    const size_t tasks = std::min<uint64_t>(bit(countOf(outer)), Workspace::kMaxTasks);
    sums.assign(tasks * trip.count, 0);
    workspace.forEachRegion(trip.block, outer, trip.groups.size(), [&](const Workspace::Visit& visit) {
      Lookahead lookahead(data, workspace.kernels.layout, visit.region, visit.nextBase);
      double* ofGroup = sums.data() + static_cast<size_t>(visit.task) * trip.count;
      for (const PauliGroup& group : trip.groups) {
        workspace.kernels.addPauliSums(data, visit.region, group, ofGroup, lookahead);
        ofGroup += group.count;
      }
    });
    for (size_t i = 0; i < trip.count; ++i) {
      double sum = 0;
      for (size_t task = 0; task < tasks; ++task) sum += sums[task * trip.count + i];
      terms[sorted.origins[trip.first + i]].value = sorted.terms[trip.first + i].value * sum;
    }
  });
  if (weighs) {
    weight = terms.back().value;
    terms.pop_back();
  }
  for (PauliTerm& term : terms) term.value /= weight;
}

void addImage(Workspace& workspace, std::byte* data, int bits, const std::vector<PauliTerm>& terms, Controls half) {
  const SortedTerms sorted(terms);
  // A task writes only to its own block's half, and reads only from the other half, which no task writes.
  forEachTrip(workspace, bits, half.mask, sorted.terms, [&](const Trip& trip, QubitMask outer) {
    workspace.forEachRegion(trip.block, outer, trip.groups.size(), [&](const Workspace::Visit& visit) {
      Lookahead lookahead(data, workspace.kernels.layout, visit.region, visit.nextBase);
      for (const PauliGroup& group : trip.groups) {
        workspace.kernels.addPauliImage(data, visit.region, group, half, lookahead);
      }
    });
  });
}

}  // namespace ketvm::dense
