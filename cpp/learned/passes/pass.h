// One pass: a network predicts a linear system from the estimate so far, and it is solved.
#pragma once

#include <vector>

#include "learned/passes/solver.h"
#include "learned/passes/start.h"
#include "learned/passes/workspace.h"

namespace depthmend::learned {

// Keeps its working memory from pass to pass, and from frame to frame.
class Pass {
 public:
  Pass(Workspace& workspace, Estimate& estimate) : workspace_(workspace), estimate_(estimate) {}

  // `report` takes the share of this pass that is done, and may throw.
  void run(Job& job, const Facts& facts, const PassModel& model, Grid& grid, Start& start,
           Callback<double> report);

 private:
  class Tiles;
  class Analysing;
  class Assembling;

  static constexpr int kRows = Surroundings::kParts + Start::kRows;  // of each thread

  // Apart, so that threads do not write to one cache line.
  struct ThreadInputs {
    TileInputs tile;
    char gap[64];
  };

  void prepare(Job& job, const PassModel& model, Grid& grid, const Start& start);

  Workspace& workspace_;
  Estimate& estimate_;
  Solver solver_;
  Surroundings surroundings_;
  Region region_;
  Plane iterate_;  // the last iteration's result, if there are several
  Plane rows_;
  std::vector<ThreadInputs> inputs_;  // each thread's last
};

}  // namespace depthmend::learned
