// What a pass starts from: the samples, the last pass's estimate, or that enlarged.
#pragma once

#include <algorithm>

#include "learned/inputs/facts.h"
#include "learned/inputs/grids.h"
#include "learned/inputs/samples.h"
#include "learned/passes/estimate.h"
#include "learned/passes/pixel_kernels.h"

namespace depthmend::learned {

// Tiles are too short for the processor to see where they lead: to the next pair of rows.
inline void prefetch_below(const Plane& plane, const Tile& tile) {
  const float* next = plane.row(std::min(tile.y + 2, plane.height() - 1)) + tile.x;
  for (int x = 0; x < tile.count; x += kBlock) __builtin_prefetch(next + x);
}

class Start {
 public:
  // The rows that a tile's prior may be written to. The activity's is filled with 1.
  enum Row { kHigh, kLow, kBound, kActivity, kConfidence, kResidual, kRows };

  virtual ~Start() = default;

  virtual Prior prior_of(const Tile& tile, Channels rows) = 0;
  // Whether it is the samples themselves.
  virtual bool is_first() const { return false; }
  // Null if all of the grid is active. Otherwise it is on a coarser grid.
  virtual const Plane* activity() const { return nullptr; }
  // Gives its bound to a tile that is not active.
  virtual void keep_bound(const Tile& /*tile*/) {}
};

// On the samples' own grid.
class InPlace final : public Start {
 public:
  InPlace(const Job& job, const Samples& samples, const Estimate& estimate, bool first)
      : kernels_(DEPTHMEND_KERNELS(job, pixel_kernels)),
        samples_(samples),
        estimate_(estimate),
        first_(first) {}

  Prior prior_of(const Tile& tile, Channels rows) override;
  bool is_first() const override { return first_; }

 private:
  const PixelKernels& kernels_;
  const Samples& samples_;
  const Estimate& estimate_;
  bool first_;
};

// Keeps its working memory from grid to grid, and from frame to frame.
class Enlargement final : public Start {
 public:
  // Takes the estimate's depth to a finer grid.
  void apply(Job& job, const Facts& facts, const Samples& samples, Grid& grid, Estimate& estimate);

  Prior prior_of(const Tile& tile, Channels rows) override;
  const Plane* activity() const override;
  void keep_bound(const Tile& tile) override;

 private:
  void save_earlier(const Job& job, const Facts& facts);
  void find_residual(const Job& job);

  const Samples* samples_ = nullptr;
  Grid* grid_ = nullptr;
  Estimate* estimate_ = nullptr;
  Plane earlier_depth_;
  Plane earlier_[kActivity + 1];
  Plane residual_;  // on the samples' grid
};

}  // namespace depthmend::learned
