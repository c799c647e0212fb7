// Iteratively reweighted least squares on one level, with conjugate gradients for each solve.
#pragma once

#include "multiscale/kernels.h"
#include "multiscale/samples.h"
#include "multiscale/schedule.h"
#include "multiscale/workspace.h"

namespace depthmend::multiscale {

// How a level's pixels are averaged into samples, and the transpose of that.
struct Footprint {
  Resampler observe;
  Axis spread_x;
  Axis spread_y;
};

// Everything that one level is solved from. The workspace has its start, slopes and region.
struct LevelProblem {
  const Level& level;
  const Statistics& stats;
  const SampleGrid& samples;
  const ColorPlanes& color;
  Size slope_grid;
  Footprint& footprint;
};

// The bandwidth of the robust norm, as 1 / (4 lambda^2).
Blend bandwidth_scale(const Constants& c);

class LevelSolver {
 public:
  void begin(Job& job, Workspace& work, const LevelProblem& problem);
  void iterate(Job& job, Workspace& work, const LevelProblem& problem, const Constants& c);

 private:
  void weigh_own_samples(const Job& job, const Workspace& work, const LevelProblem& problem,
                         const Constants& c);
  void weigh_footprints(Job& job, const Workspace& work, const LevelProblem& problem,
                        const Constants& c);
  void spread_direction(const Job& job, const LevelProblem& problem);
  void solve(Job& job, const LevelProblem& problem, const Constants& c);

  const SolverKernels* kernels_ = nullptr;
  System system_{};
  Plane sample_weights_;  // with the robust norm's share
  Plane spread_rows_;     // a row of the level's width for each row of samples
  Plane rows_;            // two for each thread
};

}  // namespace depthmend::multiscale
