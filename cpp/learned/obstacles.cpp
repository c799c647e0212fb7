#include "learned/obstacles.h"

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

void keep_thin_obstacles(const Job& job, const Samples& samples, Plane& depth) {
  job.workers.for_rows(depth.height(), [&, width = depth.width()](int y) {
    const float* values = samples.values.row(y);
    const float* confidence = samples.confidence.row(y);
    float* result = depth.row(y);
    for (int x = 0; x < width; ++x) {
      if (result[x] - values[x] > kClearStep && confidence[x] > 0 &&
          is_on_thin_line(samples, x, y)) {
        result[x] = values[x];
      }
    }
  });
}

}  // namespace depthmend::learned
