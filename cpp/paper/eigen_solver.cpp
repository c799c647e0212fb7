#include "paper/solver.h"

namespace depthmend::paper {
namespace {

class EigenSolver : public Solver {
 public:
  int solve(const Job& job, System& system, double tolerance, Plane& change,
            const std::function<void()>& checkpoint) override {
    Stencil stencil(job, system);
    return solve_with_eigen([&](const float* in, float* out) { stencil.multiply(in, out); },
                            system.diagonal, system.residual, tolerance, checkpoint, change);
  }
};

}  // namespace

std::unique_ptr<Solver> make_eigen_solver() { return std::make_unique<EigenSolver>(); }

}  // namespace depthmend::paper
