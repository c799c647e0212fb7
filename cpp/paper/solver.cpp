#include "paper/solver.h"

#include <algorithm>
#include <numeric>

#include "paper/scatter.h"

namespace depthmend::paper {

Stencil::Stencil(const Job& job, const System& system)
    : workers_(job.workers),
      system_(system),
      kernels_(DEPTHMEND_KERNELS(job, solver_kernels)),
      row_curvatures_(system.height()) {}

double Stencil::multiply(const float* in, float* out, Callback<int> prepare_row) {
  const ptrdiff_t stride = system_.residual.stride();
  workers_.for_rows(system_.height(), [&](int y) {
    prepare_row(y);
    row_curvatures_[y] = kernels_.start_product(system_, y, in + y * stride, out + y * stride);
  });
  scatter_bands(workers_, system_.height(), [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      row_curvatures_[y] +=
          kernels_.add_link_product(system_, y, in + y * stride, out + y * stride);
    }
  });
  return std::accumulate(row_curvatures_.begin(), row_curvatures_.end(), 0.0);
}

int Solver::solve(const Job& job, System& system, double tolerance, Plane& change,
                  Callback<> checkpoint) {
  if (job.options.solver == DEPTHMEND_SOLVER_FUSED) {
    return solve_fused(job, system, tolerance, change, checkpoint);
  }
  Stencil stencil(job, system);
  return solve_with_eigen(
      job.workers, [&](const float* in, float* out) { stencil.multiply(in, out); }, system.diagonal,
      system.residual, tolerance, checkpoint, change);
}

int Solver::solve_fused(const Job& job, System& system, double tolerance, Plane& change,
                        Callback<> checkpoint) {
  Stencil stencil(job, system);
  const SolverKernels& kernels = stencil.kernels();
  clear(job, system, change);
  ResidualNorms norms = advance(job, kernels, system, 0, change);
  const double goal = tolerance * tolerance * norms.plain;
  float kept = 0;
  const auto turn = [&](int y) { kernels.turn(system, y, kept, direction_.row(y)); };
  int steps = 0;
  while (steps < kMaxSteps && norms.plain > goal && norms.preconditioned > 0) {
    const double curvature = stencil.multiply(direction_.row(0), product_.row(0), turn);
    if (!(curvature > 0)) break;  // The direction has underflowed.
    const double previous = norms.preconditioned;
    norms = advance(job, kernels, system, previous / curvature, change);
    kept = norms.preconditioned / previous;
    if (++steps % kStepsPerCheckpoint == 0) checkpoint();
  }
  return steps;
}

void Solver::clear(const Job& job, const System& system, Plane& change) {
  direction_.reshape(system.width(), system.height());
  product_.reshape(system.width(), system.height());
  row_norms_.resize(system.height());
  job.workers.for_rows(system.height(),
                       [&](int y) { std::fill_n(change.row(y), system.width(), 0); });
}

ResidualNorms Solver::advance(const Job& job, const SolverKernels& kernels, System& system,
                              float step, Plane& change) {
  job.workers.for_rows(system.height(), [&](int y) {
    row_norms_[y] =
        kernels.advance(system, y, step, direction_.row(y), product_.row(y), change.row(y));
  });
  ResidualNorms total{};
  for (const ResidualNorms& row : row_norms_) {
    total.plain += row.plain;
    total.preconditioned += row.preconditioned;
  }
  return total;
}

}  // namespace depthmend::paper
