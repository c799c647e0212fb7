#include "learned/passes/solver.h"

#include <algorithm>

#include "common/eigen_cg.h"

namespace depthmend::learned {
namespace {

// A stronger link would leave a float no digits for the trust beside it on the diagonal.
constexpr float kStrongestLink = 0.99F;

// Calls `visit(axis, there, link, sign)` for each neighbour of a pixel: its place, that of the
// link's values, and 1 if the link leads away from the pixel or -1 if to it.
template <typename Visit>
void visit_neighbours(const Plane& plane, int x, int y, Visit visit) {
  const ptrdiff_t here = y * plane.stride() + x;
  if (x > 0) visit(0, here - 1, here - 1, -1.0F);
  if (x + 1 < plane.width()) visit(0, here + 1, here, 1.0F);
  if (y > 0) visit(1, here - plane.stride(), here - plane.stride(), -1.0F);
  if (y + 1 < plane.height()) visit(1, here + plane.stride(), here, 1.0F);
}

template <typename Body>
void for_pixels(const Job& job, const Plane& plane, Body body) {
  job.workers.for_rows(plane.height(), [&](int y) {
    for (int x = 0; x < plane.width(); ++x) body(x, y);
  });
}

}  // namespace

System system_in(Scratch& scratch, Size size) {
  const auto take = [&] { return &scratch.take(size); };
  return {take(), take(), {take(), take()}, {take(), take()}};
}

void Solver::solve(Job& job, const System& system, int rounds, Callback<> checkpoint,
                   Plane& solution) {
  system_ = system;
  job.summary.solver_steps += rounds;
  if (job.options.solver_tolerance == 0) return sweep(job, rounds, solution);
  trust_.reuse(solution.size());
  residual_.reshape(solution.width(), solution.height());
  for_pixels(job, trust_, [&](int x, int y) {
    trust_.row(y)[x] = system.weights->row(y)[x];
    residual_.row(y)[x] = system.sums->row(y)[x];
  });
  sweep(job, rounds, solution);
  weigh_links(job, rounds);
  find_residual(job, solution);
  Plane& change = *system.rises[0];
  job.summary.solver_steps += solve_with_eigen(
      job.workers, [&](const float* in, float* out) { multiply(job, in, out); }, *system.weights,
      residual_, job.options.solver_tolerance, checkpoint, change);
  for_pixels(job, change, [&](int x, int y) {
    if (std::isfinite(change.row(y)[x])) solution.row(y)[x] += change.row(y)[x];
  });
}

void Solver::sweep(const Job& job, int rounds, Plane& solution) {
  const SweepKernels& kernels = DEPTHMEND_KERNELS(job, sweep_kernels);
  const Size size = solution.size();
  const int across = 7 * kBlock * static_cast<int>(solution.stride());
  lines_.reuse({std::max(across, 3 * kStrip * size.height), job.workers.threads()});
  for (int index = 0; index < rounds; ++index) {
    const Round round{index, index + 1 == rounds ? &solution : nullptr};
    job.workers.for_bands(size.height, [&](const Band& band) {
      kernels.across(system_, round, band, lines_.row(band.thread));
    });
    job.workers.for_parts(size.divided_by(kStrip).width, [&](int strip, int thread) {
      kernels.down(system_, round, strip * kStrip, lines_.row(thread));
    });
  }
}

// Along an even line, a sweep with links a solves the system with weights a / (1 - a)^2 times the
// trust. The sweeps have left the local mean of the trust in the weights.
void Solver::weigh_links(const Job& job, int rounds) {
  const float* mean_trust = system_.weights->row(0);
  for_pixels(job, trust_, [&](int x, int y) {
    visit_neighbours(trust_, x, y, [&](int axis, ptrdiff_t there, ptrdiff_t link, float sign) {
      if (sign < 0) return;
      float& weight = system_.links[axis]->row(0)[link];
      float fade = std::min(weight, kStrongestLink);
      weight = 0;
      for (int round = 0; round < rounds; ++round, fade *= fade) {
        weight += fade / ((1 - fade) * (1 - fade));
      }
      weight *= std::min(mean_trust[link], mean_trust[there]);
    });
  });
}

// Also puts the diagonal in the weights, with 1 in the padding.
void Solver::find_residual(const Job& job, const Plane& solution) {
  const float* depth = solution.row(0);
  std::fill(system_.weights->row(0) - kBlock, system_.weights->row(trust_.height()), 1.0F);
  for_pixels(job, trust_, [&](int x, int y) {
    const float own = solution.row(y)[x];
    float diagonal = trust_.row(y)[x];
    float residual = residual_.row(y)[x] - diagonal * own;
    visit_neighbours(trust_, x, y, [&](int axis, ptrdiff_t there, ptrdiff_t link, float sign) {
      const float weight = system_.links[axis]->row(0)[link];
      diagonal += weight;
      residual += weight * (depth[there] - own - sign * system_.rises[axis]->row(0)[link]);
    });
    system_.weights->row(y)[x] = diagonal;
    residual_.row(y)[x] = residual;
  });
}

void Solver::multiply(const Job& job, const float* in, float* out) const {
  for_pixels(job, trust_, [&](int x, int y) {
    const ptrdiff_t here = y * trust_.stride() + x;
    float total = trust_.row(y)[x] * in[here];
    visit_neighbours(trust_, x, y, [&](int axis, ptrdiff_t there, ptrdiff_t link, float /*sign*/) {
      total += system_.links[axis]->row(0)[link] * (in[here] - in[there]);
    });
    out[here] = total;
  });
}

}  // namespace depthmend::learned
