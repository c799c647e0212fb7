#include "paper/solver.h"

#include <algorithm>
#include <numeric>

#include "paper/scatter.h"

namespace depthmend::paper {

Stencil::Stencil(const Job& job, const System& system)
    : workers_(job.workers),
      system_(system),
      kernels_(
          *dispatch(job.options.instruction_set, [](auto isa) { return &solver_kernels(isa); })),
      row_curvatures_(system.height()) {}

double Stencil::multiply(const float* in, float* out,
                         const std::function<void(int y)>& prepare_row) {
  const ptrdiff_t stride = system_.residual.stride();
  workers_.for_rows(system_.height(), [&](int y) {
    if (prepare_row) prepare_row(y);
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

namespace {

class FusedSolver : public Solver {
 public:
  int solve(const Job& job, System& system, double tolerance, Plane& change,
            const std::function<void()>& checkpoint) override {
    Stencil stencil(job, system);
    const SolverKernels& kernels = stencil.kernels();
    clear(job, system, change);
    ResidualNorms norms = advance(job, kernels, system, 0, change);
    const double goal = tolerance * tolerance * norms.plain;
    float kept = 0;
    const std::function<void(int)> turn = [&](int y) {
      kernels.turn(system, y, kept, direction_.row(y));
    };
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

 private:
  void clear(const Job& job, const System& system, Plane& change) {
    direction_.reshape(system.width(), system.height());
    product_.reshape(system.width(), system.height());
    row_norms_.resize(system.height());
    job.workers.for_rows(system.height(),
                         [&](int y) { std::fill_n(change.row(y), system.width(), 0); });
  }

  ResidualNorms advance(const Job& job, const SolverKernels& kernels, System& system, float step,
                        Plane& change) {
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

  // Earlier values in these two are finite, and are first used times 0.
  Plane direction_;
  Plane product_;
  std::vector<ResidualNorms> row_norms_;
};

}  // namespace

std::unique_ptr<Solver> make_fused_solver() { return std::make_unique<FusedSolver>(); }

}  // namespace depthmend::paper
