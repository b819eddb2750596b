// The inner level of planning: which operations of a stage share one load and store of the block.
#pragma once

#include "kernels.h"
#include "stage_planner.h"

namespace ketvm::dense {

// Either one operation, or a sweep: some phases gathered in a table, followed by rotations.
struct Pass {
  const Operation* single = nullptr;
  OperationList phases;
  OperationList rotations;
};

class PassPlanner {
 public:
  // Unless the stage `isLast`, phases that no rotation waits for are left over, to join the tables of a later one.
  PassPlanner(Stage stage, const Kernels& kernels, bool isLast);

  // False once the stage is done.
  bool next(Pass& pass);
  OperationList leftOver() const;

 private:
  void scan();
  bool planSweep(Pass& pass);
  void planPhases(Pass& pass);
  void gatherPhases(Pass& pass, QubitMask table, int fewestPerBit);
  bool fitsTable(QubitMask bits) const;
  bool staysSingle(const Operation& phase) const;
  void remove(const Pass& pass);

  OperationList waiting_;
  // waiting_ is live from `first_` on, and was last scanned up to `scanned_`.
  size_t first_ = 0;
  size_t scanned_ = 0;
  const QubitMask block_;
  const QubitMask lanes_;
  const int registerBits_;
  const int tableBits_;
  const bool isLast_;

  // What can run next: phases, and other operations that wait for nothing but those phases.
  OperationList readyPhases_;
  OperationList readyFlips_;
  // An operation that waits for nothing and gains nothing from company.
  const Operation* readySingle_ = nullptr;
};

}  // namespace ketvm::dense
