#include "pass_planner.h"

#include <algorithm>
#include <array>

namespace ketvm::dense {
namespace {

using Kind = Operation::Kind;

// How many operations may be found blocked before a scan ends.
constexpr int kPatience = 64;
// Limits on log2 of a table's entries: in all, and of those that one block reads.
constexpr int kMostTableBits = 15;
constexpr int kMostTableBitsInBlock = 11;
constexpr int kFewestTableBits = 7;
// A table is filled once and used for the whole vector, which should be this many bits larger.
constexpr int kTableReuseBits = 4;
// A phase with so many controls outside the lanes touches too few amplitudes to be worth a place in a table.
constexpr int kFewestControlsAlone = 4;
// A sweep's table doubles only for a bit that brings so many more phases into it.
constexpr int kFewestPhasesPerSpareBit = 2;

bool hasPhase(const Operation& rotation) { return rotation.keep[0] != rotation.keep[1]; }

}  // namespace

PassPlanner::PassPlanner(Stage stage, const Kernels& kernels, bool isLast)
    : waiting_(std::move(stage.operations)),
      block_(stage.block),
      lanes_(kernels.layout.lanes()),
      registerBits_(kernels.registerBits),
      tableBits_(std::clamp(stage.bits - kTableReuseBits, kFewestTableBits, kMostTableBits)),
      isLast_(isLast) {}

bool PassPlanner::next(Pass& pass) {
  pass.phases.clear();
  pass.rotations.clear();
  scan();
  pass.single = readySingle_;
  if (pass.single == nullptr && !planSweep(pass)) {
    if (readyFlips_.empty() && (readyPhases_.empty() || !isLast_)) return false;
    planPhases(pass);
  }
  remove(pass);
  return true;
}

OperationList PassPlanner::leftOver() const { return {waiting_.begin() + first_, waiting_.end()}; }

void PassPlanner::scan() {
  readyPhases_.clear();
  readyFlips_.clear();
  readySingle_ = nullptr;
  Footprint earlier;
  QubitMask phased = 0;
  int blocked = 0;
  for (scanned_ = first_; scanned_ < waiting_.size() && blocked < kPatience && readySingle_ == nullptr;) {
    const Operation& operation = *waiting_[scanned_++];
    if (!earlier.commutesWith(operation)) {
      earlier.add(operation);
      ++blocked;
    } else if (operation.kind == Kind::Phase) {
      if (staysSingle(operation)) readySingle_ = &operation;
      readyPhases_.push_back(&operation);
      phased |= operation.support();
    } else {
      if (operation.kind != Kind::Rotation && (operation.flips & phased) == 0) readySingle_ = &operation;
      readyFlips_.push_back(&operation);
      earlier.add(operation);
    }
  }
}

// Takes rotations in order, as long as the registers hold them and one table holds the phases that they wait for.
bool PassPlanner::planSweep(Pass& pass) {
  QubitMask table = 0;
  int registersLeft = registerBits_;
  for (const Operation* rotation : readyFlips_) {
    const bool inLane = rotation->flips & lanes_;
    if (rotation->kind != Kind::Rotation || (!inLane && registersLeft == 0)) continue;
    QubitMask wider = table | (!inLane || hasPhase(*rotation) ? rotation->flips : 0);
    for (const Operation* phase : readyPhases_) {
      if (phase->support() & rotation->flips) wider |= phase->support();
    }
    if (!fitsTable(wider)) continue;
    table = wider;
    registersLeft -= !inLane;
    pass.rotations.push_back(rotation);
  }
  if (pass.rotations.empty()) return false;
  gatherPhases(pass, table, kFewestPhasesPerSpareBit);
  return true;
}

// A pass of phases alone, starting from one that holds up the next flip.
void PassPlanner::planPhases(Pass& pass) {
  const QubitMask awaited = readyFlips_.empty() ? ~QubitMask{0} : readyFlips_.front()->flips;
  QubitMask table = 0;
  for (const Operation* phase : readyPhases_) {
    if ((phase->support() & awaited) == 0) continue;
    if (table == 0 || ((phase->support() & table) == 0 && fitsTable(table | phase->support()))) {
      table |= phase->support();
    }
  }
  gatherPhases(pass, table, 1);
  if (pass.phases.size() > 1) return;
  pass.single = pass.phases.front();
  pass.phases.clear();
}

// Widens the table by the bits that bring in the most phases, then takes all that it covers.
void PassPlanner::gatherPhases(Pass& pass, QubitMask table, int fewestPerBit) {
  for (;;) {
    if (table & lanes_) table |= lanes_;
    std::array<int, 64> gains{};
    QubitMask offered = 0;
    for (const Operation* phase : readyPhases_) {
      const QubitMask missing = phase->support() & ~table;
      if (missing == 0 || (missing & (missing - 1)) != 0) continue;
      if (++gains[lowestOf(missing)] >= fewestPerBit) offered |= missing;
    }
    int best = -1;
    for (int position : Members(offered)) {
      if ((best < 0 || gains[position] >= gains[best]) && fitsTable(table | bit(position))) best = position;
    }
    if (best < 0) break;
    table |= bit(best);
  }
  for (const Operation* phase : readyPhases_) {
    if ((phase->support() & ~table) == 0) pass.phases.push_back(phase);
  }
}

bool PassPlanner::fitsTable(QubitMask bits) const {
  if (bits & lanes_) bits |= lanes_;
  return countOf(bits) <= tableBits_ && countOf(bits & block_) <= kMostTableBitsInBlock;
}

bool PassPlanner::staysSingle(const Operation& phase) const {
  return countOf(phase.controls.mask & ~lanes_) >= kFewestControlsAlone || !fitsTable(phase.support());
}

// Both lists of a pass are in waiting order, so one backward scan closes the gaps.
void PassPlanner::remove(const Pass& pass) {
  auto phase = pass.phases.rbegin(), rotation = pass.rotations.rbegin();
  size_t kept = scanned_;
  for (size_t i = scanned_; i-- > first_;) {
    if (phase != pass.phases.rend() && *phase == waiting_[i]) {
      ++phase;
    } else if (rotation != pass.rotations.rend() && *rotation == waiting_[i]) {
      ++rotation;
    } else if (waiting_[i] != pass.single) {
      waiting_[--kept] = waiting_[i];
    }
  }
  first_ = kept;
}

}  // namespace ketvm::dense
