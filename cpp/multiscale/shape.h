// What a level takes from the depth solved so far: its slopes, its edges and its local range.
#pragma once

#include "common/resample.h"
#include "multiscale/schedule.h"
#include "multiscale/workspace.h"

namespace depthmend::multiscale {

// A robust local mean of the gradient. Without it, colour-weighted smoothing would print the
// guide's texture into every slanted surface.
class Slopes {
 public:
  // From the workspace's depth, which has this size. Leaves them in the workspace at that size too.
  void estimate(Job& job, Workspace& work, Size size, const Level& level);

  // Puts them in the workspace's slope planes.
  void enlarge(Job& job, Workspace& work, Size size, const Region& region);

  // They are in depth per pixel of this grid.
  Size grid() const { return grid_; }

 private:
  void average(Job& job, Workspace& work, const Constants& constants);

  Size grid_{};
  Size cells_{};
  Plane x_;
  Plane y_;
  Plane weight_;
  Resampler reduce_;
  Resampler enlarge_;
  Region whole_;
};

// Sets the workspace's `product` to the mean square of the nearby steps that the slopes do not
// explain, less min_step squared, and at least 0. Depth and slopes have the size `from`.
void find_edges(Job& job, Workspace& work, Size from, Size slope_grid, const Level& level,
                Resampler& blur);

// A pixel with a colour of its own could otherwise become a spike, to satisfy its sample.
class Bounds {
 public:
  // From the workspace's depth, which has the sensor's size.
  void record(const Job& job, const Workspace& work, Size size, const Constants& constants);

  void apply(Job& job, Workspace& work, Size size, Resampler& enlarge);

 private:
  Plane low_;
  Plane high_;
  Plane rows_;  // two for each thread
};

}  // namespace depthmend::multiscale
