// Conjugate gradients with the Jacobi preconditioner, on the matrix-free system.
#pragma once

#include <functional>
#include <memory>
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
  double multiply(const float* in, float* out, const std::function<void(int y)>& prepare_row = {});

 private:
  const Workers& workers_;
  const System& system_;
  const SolverKernels& kernels_;
  std::vector<double> row_curvatures_;
};

class Solver {
 public:
  virtual ~Solver() = default;

  // Writes the solution to `change`, which has the system's shape, and returns the steps taken.
  // It stops at `tolerance` times the residual's first norm, and may overwrite the residual.
  // `checkpoint` is called now and then in a long solve, and may throw.
  virtual int solve(const Job& job, System& system, double tolerance, Plane& change,
                    const std::function<void()>& checkpoint) = 0;
};

// Eigen's ConjugateGradient. Only its product is threaded, and it allocates on each solve.
std::unique_ptr<Solver> make_eigen_solver();

// The same steps, in three threaded passes each. It is the faster, so it is the one in use.
std::unique_ptr<Solver> make_fused_solver();

}  // namespace depthmend::paper
