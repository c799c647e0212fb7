// The grids that the passes run on, from the sensor's to the guide's, and the guide on each.
#pragma once

#include <array>
#include <deque>

#include "common/resample.h"
#include "learned/inputs/guide_kernels.h"
#include "learned/inputs/surroundings.h"

namespace depthmend::learned {

struct Grid {
  Size size{};
  std::array<Plane, 3> colour;  // with repeated sides
  // Kept with the grid, because they seldom change from frame to frame.
  Resampler from_finer;
  Resampler from_coarser;
  Resampler from_sensor;
  Resampler to_sensor;
  Surroundings::Axes around;
};

inline GuideBytes guide_at(const Job& job, int x, int y) {
  const depthmend_frame& frame = job.frame;
  return {frame.guide + ptrdiff_t{y} * frame.guide_stride + ptrdiff_t{x} * frame.guide_channels,
          frame.guide_stride, frame.guide_channels};
}

class Grids {
 public:
  // With `finishing`, the finest ones are left to the finish, if there are more than two.
  void build(Job& job, bool finishing);
  // The grid of the samples' bins alone.
  void build_for_bins(Job& job);

  int count() const { return count_; }
  // The sensor's is the first.
  Grid& operator[](int index) { return grids_[count_ - 1 - index]; }

 private:
  // With the axes of its `from_finer`.
  void reduce_guide_bytes(const Job& job, Grid& grid);

  std::deque<Grid> grids_;  // the finest first, so that the largest planes keep their place
  int count_ = 0;
  Plane rows_;
};

}  // namespace depthmend::learned
