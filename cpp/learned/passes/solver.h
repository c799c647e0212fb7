// Solves a pass's system: by sweeps, and on from there by conjugate gradients if asked to.
#pragma once

#include "common/job.h"
#include "common/scratch.h"
#include "learned/passes/sweep_kernels.h"

namespace depthmend::learned {

constexpr int kSystemPlanes = 6;

System system_in(Scratch& scratch, Size size);

class Solver {
 public:
  // Leaves nothing of use in the system. `checkpoint` is called now and then in a long solve, and
  // may throw.
  void solve(Job& job, const System& system, int rounds, Callback<> checkpoint, Plane& solution);

 private:
  void sweep(const Job& job, int rounds, Plane& solution);
  void weigh_links(const Job& job, int rounds);
  void find_residual(const Job& job, const Plane& solution);
  void multiply(const Job& job, const float* in, float* out) const;

  System system_{};
  Plane lines_;
  // Only for conjugate gradients.
  Plane trust_;
  Plane residual_;
};

}  // namespace depthmend::learned
