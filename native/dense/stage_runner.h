#pragma once

#include <vector>

#include "pass_planner.h"
#include "workspace.h"

namespace ketvm::dense {

// Stored amplitudes may drift this far from their true size, either way. Their squares still suit single precision.
constexpr double kMostDrift = 65536;

// Turns the passes of a stage into kernel calls, and makes those on one block after another.
class StageRunner {
 public:
  // The true amplitudes are `scale` times the stored ones. Sweeps leave out the cosines, which go into `scale`.
  StageRunner(Workspace& workspace, std::byte* data, double& scale, int bits, QubitMask block);

  void add(const Pass& pass);
  // Runs all that was added. `inspect`, if there is one, sees each finished block while it is still in the cache.
  void run(const Workspace::Inspector& inspect = nullptr);

 private:
  struct Step {
    const Operation* single;
    Sweep sweep;
  };

  void buildTable(const Pass& pass, QubitMask bits, Sweep& sweep);

  Workspace& workspace_;
  const Kernels& kernels_;
  std::byte* const data_;
  double& scale_;
  const QubitMask block_;
  const QubitMask outside_;
  std::vector<Step> steps_;
  size_t tableBytes_ = 0;
};

}  // namespace ketvm::dense
