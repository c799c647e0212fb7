// The grids that the passes run on, from the sensor's to the guide's, and the guide on each.
#pragma once

#include <array>
#include <deque>

#include "common/resample.h"
#include "learned/surroundings.h"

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

class Grids {
 public:
  // With `finishing`, the finest ones are left to the finish, if there are more than two.
  void build(Job& job, bool finishing);

  int count() const { return count_; }
  // The sensor's is the first.
  Grid& operator[](int index) { return grids_[count_ - 1 - index]; }

 private:
  void reduce_guide_bytes(const Job& job, Grid& grid);

  std::deque<Grid> grids_;  // the finest first, so that the largest planes keep their place
  int count_ = 0;
  Plane rows_;
};

}  // namespace depthmend::learned
