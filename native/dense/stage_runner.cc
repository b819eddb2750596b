#include "stage_runner.h"

namespace ketvm::dense {
namespace {

// Room for the tables of one trip through memory.
constexpr size_t kTableRoom = 8 << 20;

}  // namespace

StageRunner::StageRunner(Workspace& workspace, std::byte* data, double& scale, int bits, QubitMask block)
    : workspace_(workspace),
      kernels_(workspace.kernels),
      data_(data),
      scale_(scale),
      block_(block),
      outside_(bitsBelow(bits) & ~block) {}

void StageRunner::add(const Pass& pass) {
  Sweep sweep;
  QubitMask phased = 0;
  for (const Operation* phase : pass.phases) phased |= phase->support();
  for (const Operation* rotation : pass.rotations) {
    sweep.targets |= rotation->flips;
    if (rotation->keep[0] != rotation->keep[1]) phased |= rotation->flips;
  }
  for (const Operation* rotation : pass.rotations) {
    const double cos = rotation->keep[0].real(), sin = rotation->cross[1].real();
    sweep.tangents[countOf(sweep.targets & (rotation->flips - 1))] = sin / cos;
    scale_ *= cos;
  }
  if (phased != 0 || (sweep.targets != 0 && scale_ < 1 / kMostDrift)) buildTable(pass, phased, sweep);
  steps_.push_back({pass.single, sweep});
  // With one block there is nothing to gain by waiting, and the table is still in the cache.
  if (outside_ == 0) run();
}

// A table is built as a small state would be: it starts constant, and the phases are applied to it.
void StageRunner::buildTable(const Pass& pass, QubitMask bits, Sweep& sweep) {
  const Layout layout = kernels_.layout;
  sweep.tableSpansLanes = bits & layout.lanes();
  sweep.tableBits = bits & ~layout.lanes() & ~sweep.targets;
  std::array<uint8_t, 64> to;
  int width = 0;
  for (QubitMask part :
       {sweep.tableSpansLanes ? layout.lanes() : 0, sweep.targets & ~layout.lanes(), sweep.tableBits}) {
    for (int position : Members(part)) to[position] = width++;
  }

  const size_t bytes = layout.bytes(width);
  if (tableBytes_ + bytes > kTableRoom) run();
  if (tableBytes_ == 0) workspace_.tables.grow(0, outside_ == 0 ? bytes : kTableRoom);
  std::byte* table = workspace_.tables.data() + tableBytes_;
  tableBytes_ += bytes;
  sweep.table = table;

  kernels_.fill(table, width, scale_);
  scale_ = 1;
  const auto multiplyBy = [&](Operation phase) {
    phase.rename(to);
    kernels_.apply(table, {bitsBelow(width), 0}, phase);
  };
  for (const Operation* phase : pass.phases) multiplyBy(*phase);
  for (const Operation* rotation : pass.rotations) {
    if (rotation->keep[0] == rotation->keep[1]) continue;
    const Complex p = rotation->keep[1] / rotation->keep[0].real();
    multiplyBy(Operation::phase(p, p, 0, {rotation->flips, rotation->flips}));
  }
}

void StageRunner::run(const Workspace::Inspector& inspect) {
  if (steps_.empty() && !inspect) return;
  const Layout layout = kernels_.layout;
  workspace_.forEachRegion(block_, outside_, steps_.size(), [&](const Workspace::Visit& visit) {
    Lookahead lookahead(data_, layout, visit.region, visit.nextBase);
    for (const Step& step : steps_) {
      if (step.single != nullptr) {
        kernels_.applyAhead(data_, visit.region, *step.single, lookahead);
      } else {
        kernels_.sweep(data_, visit.region, step.sweep, lookahead);
      }
    }
    if (inspect) inspect(visit);
  });
  steps_.clear();
  tableBytes_ = 0;
}

}  // namespace ketvm::dense
