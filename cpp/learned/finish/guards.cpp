#include "learned/finish/guards.h"

#include <algorithm>
#include <cmath>

namespace depthmend::learned {
namespace {

// In units.
constexpr float kClearStep = 12;
constexpr float kSameSurface = 6;

bool is_on_thin_line(const Samples& samples, int x, int y) {
  const Size size = samples.values.size();
  // NaN where there is no sample.
  const auto behind = [&](int dx, int dy) {
    const int i = x + dx;
    const int j = y + dy;
    const bool known =
        i >= 0 && j >= 0 && i < size.width && j < size.height && samples.confidence.row(j)[i] > 0;
    return known ? samples.values.row(j)[i] - samples.values.row(y)[x] : NAN;
  };
  const auto between = [&](int dx, int dy) {
    return behind(dx, dy) > kClearStep && behind(-dx, -dy) > kClearStep;
  };
  if (!between(2, 0) && !between(0, 2)) return false;
  // A speck does not reach these rings, and the body of a ragged outline fills much of them.
  for (const int ring : {3, 6}) {
    int alike = 0;
    for (int dy = -ring; dy <= ring; ++dy) {
      for (int dx = -ring; dx <= ring; dx += std::abs(dy) == ring ? 1 : 2 * ring) {
        alike += std::abs(behind(dx, dy)) < kSameSurface ? 1 : 0;
      }
    }
    if (alike == 0 || alike > 6) return false;
  }
  return true;
}

}  // namespace

// Among sparse samples, each one that is put back would be a pimple.
Guards::Guards(const Job& job, const Samples& samples, const measurement::Statistics& stats,
               double planarity)
    : kernels_(DEPTHMEND_KERNELS(job, guard_kernels)),
      samples_(samples),
      exactness_(static_cast<float>((1 - 20 * stats.noise) * std::min(1.0, 2 * stats.density))),
      planarity_(static_cast<float>(planarity * std::max(0.0, 1 - 10 * stats.density))) {}

void Guards::apply(int y, float* depth) const {
  if (exactness_ > 0 || planarity_ > 0) keep_exact_samples(y, depth);
  keep_thin_obstacles(y, depth);
}

// A frame without noise has no small errors, so small changes to its samples are taken back.
// Between a few points of one plane, all changes are.
void Guards::keep_exact_samples(int y, float* depth) const {
  constexpr float kSmall = 4;
  for (int x = 0; x < samples_.values.width(); ++x) {
    const float change = depth[x] - samples_.values.row(y)[x];
    const float square = change * change / (kSmall * kSmall);
    const float small = exactness_ * samples_.confidence.row(y)[x] / (1 + square * square);
    depth[x] -= std::max(small, planarity_) * change;
  }
}

// A thin line before both its sides is put back if it was lost: a robot must not overlook it.
void Guards::keep_thin_obstacles(int y, float* depth) const {
  const GuardedRow row{depth, samples_.values.row(y), samples_.confidence.row(y),
                       samples_.values.width()};
  for (int x = 0; (x = kernels_.next_lost(row, x, kClearStep)) < row.width; ++x) {
    if (is_on_thin_line(samples_, x, y)) depth[x] = row.samples[x];
  }
}

}  // namespace depthmend::learned
