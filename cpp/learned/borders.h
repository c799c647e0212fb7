// Hands planes to the pixel kernels, which look two pixels past the border and find it repeated.
#pragma once

#include <algorithm>

#include "common/job.h"
#include "learned/guide_kernels.h"
#include "learned/pixel_kernels.h"

namespace depthmend::learned {

inline GuideBytes guide_at(const Job& job, int x, int y) {
  const depthmend_frame& frame = job.frame;
  return {frame.guide + ptrdiff_t{y} * frame.guide_stride + x * frame.guide_channels,
          frame.guide_stride, frame.guide_channels};
}

inline void repeat_sides(Plane& plane, int y) {
  float* row = plane.row(y);
  row[-2] = row[-1] = row[0];
  row[plane.width() + 1] = row[plane.width()] = row[plane.width() - 1];
}

inline Window window_at(const Plane& plane, int y, int x = 0) {
  Window window{};
  for (int i = 0; i < 5; ++i)
    window.rows[i] = plane.row(std::clamp(y + i - 2, 0, plane.height() - 1)) + x;
  return window;
}

}  // namespace depthmend::learned
