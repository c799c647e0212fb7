// Takes an estimate to the guide's size with no solve, and with no plane of that size.
#pragma once

#include "learned/finish/finish_kernels.h"
#include "learned/inputs/facts.h"
#include "learned/inputs/grids.h"
#include "learned/network/bound_layer.h"
#include "learned/network/region.h"
#include "learned/passes/estimate.h"

namespace depthmend::learned {

class Finish {
 public:
  // Writes the job's result. `grid` is the estimate's.
  void run(Job& job, const Facts& facts, const FinishModel& model, const Grid& grid,
           const Estimate& estimate);

 private:
  // Each thread's rows of kTile values.
  enum Row {
    kHigh,
    kLow,
    kActivity,
    kColour,
    kFindingRows = kColour + 3,
    kOutputRows = kFindingRows + kFindings,
    kHiddenRows = kOutputRows + kFinishOutputs,
    kRows = kHiddenRows + kWidest
  };

  void learn(const Job& job, const Facts& facts, const FinishModel& model, const Grid& grid,
             const Estimate& estimate);
  void enlarge(const Job& job, const measurement::Scale& scale, const Plane& depth);
  Channels rows_of(int thread) { return {rows_.row(thread * kRows), rows_.stride()}; }

  Plane lessons_[kLessons];
  Region region_;
  Resampler up_;
  BoundLayer entry_;
  BoundLayer head_;
  Plane rows_;
  Plane lines_;  // a row of the result for each thread
};

}  // namespace depthmend::learned
