#include "pair_fusion.h"

#include "matrix2.h"

namespace ketvm::dense {
namespace {

using Kind = Operation::Kind;

// A 4×4 matrix takes about as long as this many rotations, with their share of the tables.
constexpr int kPairCost = 4;
constexpr int kNone = -1;

// Phases are free, since they share tables. So are exchanges, which keep amplitudes exact if they are left alone.
int costOf(const Operation& operation) {
  return operation.kind == Kind::Rotation ? 1 : operation.kind == Kind::Mix ? 2 : 0;
}

// Operations within two bits, which can all move to the place of the first that involves both.
struct Run {
  QubitMask bits;
  size_t place;
  int cost = 0;
  Matrix4* product = nullptr;
};

// Fills in the run of each operation that has one. An operation on one bit joins the run before it.
std::vector<Run> findRuns(const Operation* operations, std::vector<int>& runOf) {
  std::vector<Run> runs;
  std::array<int, 64> latest;
  latest.fill(kNone);
  for (size_t i = 0; i < runOf.size(); ++i) {
    const QubitMask support = operations[i].support();
    int run = countOf(support) <= 2 ? latest[lowestOf(support)] : kNone;
    if (countOf(support) == 2 && (run == kNone || run != latest[lowestOf(support & (support - 1))])) {
      run = static_cast<int>(runs.size());
      runs.push_back({support, i});
    }
    for (int position : Members(support)) latest[position] = run;
    runOf[i] = run;
  }
  // Failing that, it joins the run after it.
  latest.fill(kNone);
  for (size_t i = runOf.size(); i-- > 0;) {
    const QubitMask support = operations[i].support();
    if (runOf[i] == kNone && countOf(support) == 1) runOf[i] = latest[lowestOf(support)];
    for (int position : Members(support)) latest[position] = runOf[i];
    if (runOf[i] != kNone) runs[runOf[i]].cost += costOf(operations[i]);
  }
  return runs;
}

void multiply(Matrix4& product, const Operation& operation, QubitMask bits) {
  const Matrix4 old = product;
  const QubitMask low = bits & -bits;
  const int flips = (operation.flips & low ? 1 : 0) | (operation.flips & ~low ? 2 : 0);
  for (int row = 0; row < 4; ++row) {
    const QubitMask index = spread(row, bits);
    if ((index & operation.controls.mask) != operation.controls.value) continue;
    const int side = parityOf(index & operation.parity);
    for (int column = 0; column < 4; ++column) {
      product[row][column] =
          times(operation.keep[side], old[row][column]) + times(operation.cross[side], old[row ^ flips][column]);
    }
  }
}

// Makes exact the zeros that rounding hid. True if some amplitude then depends on several.
bool tidy(Matrix4& product) {
  int entries = 0;
  for (auto& row : product) {
    for (Complex& entry : row) {
      if (isNegligible(entry)) entry = 0;
      entries += entry != 0.0;
    }
  }
  return entries > 4;
}

}  // namespace

OperationList PairFusion::fuse(const Operation* operations, size_t count) {
  std::vector<int> runOf(count);
  std::vector<Run> runs = findRuns(operations, runOf);
  for (size_t i = 0; i < count; ++i) {
    if (runOf[i] == kNone || runs[runOf[i]].cost <= kPairCost) continue;
    Run& run = runs[runOf[i]];
    if (run.product == nullptr) {
      run.product = &matrices_.emplace_back();
      for (int row = 0; row < 4; ++row) (*run.product)[row][row] = 1;
    }
    multiply(*run.product, operations[i], run.bits);
  }
  for (Run& run : runs) {
    if (run.product != nullptr && !tidy(*run.product)) run.product = nullptr;
  }

  OperationList list;
  list.reserve(count);
  for (size_t i = 0; i < count; ++i) {
    const Run* run = runOf[i] == kNone ? nullptr : &runs[runOf[i]];
    if (run == nullptr || run->product == nullptr) {
      list.push_back(&operations[i]);
    } else if (run->place == i) {
      list.push_back(&fused_.emplace_back(Operation{Kind::Pair, run->bits, 0, {}, {}, {}, run->product}));
    }
  }
  return list;
}

}  // namespace ketvm::dense
