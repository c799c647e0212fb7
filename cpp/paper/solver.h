// Conjugate gradients with the Jacobi preconditioner, on the matrix-free system.
#pragma once

#include <vector>

#include "common/eigen_cg.h"
#include "common/job.h"
#include "paper/solver_kernels.h"

namespace depthmend::paper {

// The system's matrix, on vectors that are laid out as its planes are.
class Stencil {
 public:
  Stencil(const Job& job, const System& system);

  const SolverKernels& kernels() const { return kernels_; }

  // Sets out = A in, and returns in . A in. `prepare_row` may write row y of `in` just before it is
  // first read, which saves a pass over memory.
  double multiply(const float* in, float* out, Callback<int> prepare_row);
  void multiply(const float* in, float* out) {
    multiply(in, out, [](int /*y*/) {});
  }

 private:
  const Workers& workers_;
  const System& system_;
  const SolverKernels& kernels_;
  std::vector<double> row_curvatures_;
};

class Solver {
 public:
  // Writes the solution to `change`, which has the system's shape, and returns the steps taken.
  // It stops at `tolerance` times the residual's first norm, and may overwrite the residual.
  // `checkpoint` is called now and then in a long solve, and may throw.
  int solve(const Job& job, System& system, double tolerance, Plane& change, Callback<> checkpoint);

 private:
  // The steps of Eigen's, in three threaded passes each.
  int solve_fused(const Job& job, System& system, double tolerance, Plane& change,
                  Callback<> checkpoint);
  void clear(const Job& job, const System& system, Plane& change);
  ResidualNorms advance(const Job& job, const SolverKernels& kernels, System& system, float step,
                        Plane& change);

  // Earlier values in these two are finite, and are first used times 0.
  Plane direction_;
  Plane product_;
  std::vector<ResidualNorms> row_norms_;
};

}  // namespace depthmend::paper
