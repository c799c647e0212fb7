// Solves a pass's system: by sweeps, and on from there by conjugate gradients if asked to.
#pragma once

#include "common/job.h"
#include "learned/sweep_kernels.h"

namespace depthmend::learned {

class Solver {
 public:
  System system;

  void reuse(Size size);
  // Leaves the solution in `system.sums`, and nothing of use in the other planes. `checkpoint` is
  // called now and then in a long solve, and may throw.
  void solve(Job& job, int rounds, Callback<> checkpoint);

 private:
  void sweep(const Job& job, int rounds);
  void weigh_links(const Job& job, int rounds);
  void find_residual(const Job& job);
  void multiply(const Job& job, const float* in, float* out) const;

  Plane scratch_;
  // Only for conjugate gradients.
  Plane trust_;
  Plane residual_;
};

}  // namespace depthmend::learned
