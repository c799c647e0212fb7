// The samples as the solver sees them: normalised, without outliers, and pooled for filling holes.
#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "common/resample.h"
#include "multiscale/grid.h"
#include "multiscale/statistics.h"

namespace depthmend::multiscale {

// From 0 to 1. A sample with little weight is partly a hole, and starts partly from its
// surroundings.
inline float hollowness(float weight) { return std::max(0.0F, 1 - 3 * weight); }

struct SampleGrid {
  Plane values;   // 0 where missing
  Plane weights;  // from 0, where missing, to 1

  Size size() const { return {values.width(), values.height()}; }
};

class Samples {
 public:
  void load(Job& job, const Statistics& stats);

  // Grid 0 is the sensor's. Each next one has half the size, and only the last has no holes.
  const SampleGrid& grid(int index) const { return grids_[index]; }
  const SampleGrid& coarsest() const { return grids_[grid_count_ - 1]; }
  int grid_count() const { return grid_count_; }

  // Turns one row of solved values back into the samples' units, within the samples' range.
  void denormalise(const float* values, int count, float* out) const;

 private:
  void normalise(const Job& job);
  void screen_dense(const Job& job);
  void screen_sparse(const Job& job);
  void keep_screened(Job& job);
  void find_range(const Job& job);
  void pool(Job& job, const SampleGrid& fine, SampleGrid& coarse, Resampler& reduce);

  Statistics stats_{};
  std::deque<SampleGrid> grids_;
  std::deque<Resampler> reducers_;
  int grid_count_ = 0;
  Plane scratch_;
  std::vector<float> row_lows_;
  std::vector<float> row_highs_;
  float lowest_ = 0;
  float highest_ = 0;
};

}  // namespace depthmend::multiscale
