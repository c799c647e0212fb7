// Optical flow from one frame's brightness to the last one's, by Lucas and Kanade on a pyramid.
#pragma once

#include <deque>

#include "common/job.h"
#include "common/resample.h"

namespace depthmend::stream {

class Flow {
 public:
  // Takes the next frame. Call it before `estimate`.
  void add(const Job& job, const Plane& luma);
  // From that frame to the last one that was committed, which must have its size.
  void estimate(const Job& job);
  void commit();

  // Where each pixel of a coarse grid was, less where it is, in pixels of that grid.
  const Plane& across() const { return levels_[0].flow[0]; }
  const Plane& down() const { return levels_[0].flow[1]; }

 private:
  // Of a pixel's equations: the matrix, and the right side.
  enum Term { kXx, kXy, kYy, kX, kY, kTerms };

  struct Level {
    Plane luma;
    Plane detail;  // less its local mean, which a change of exposure leaves nearly alone
    Plane earlier_detail;
    Plane flow[2];
    Resampler from_finer;
    Resampler from_coarser;
  };

  void start_from_coarser(const Job& job, int index);
  void write_terms(Level& level, int y);
  void solve(Level& level, int y, int thread);

  std::deque<Level> levels_;  // the finest first
  int count_ = 0;
  Plane terms_[kTerms];
  Plane rows_;
};

}  // namespace depthmend::stream
