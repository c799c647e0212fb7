// One pass: a network predicts a linear system from the estimate so far, and it is solved.
#pragma once

#include <vector>

#include "learned/estimate.h"
#include "learned/grids.h"
#include "learned/pixel_kernels.h"
#include "learned/samples.h"
#include "learned/workspace.h"

namespace depthmend::learned {

// Keeps its working memory from pass to pass, and from frame to frame.
class Pass : private Pixels {
 public:
  Estimate estimate;

  explicit Pass(Workspace& workspace) : network_(workspace.network), solver_(workspace.solver) {}

  const Samples& samples() const { return samples_; }

  // Makes the samples the estimate.
  void begin(Job& job, const Statistics& stats);
  // `report` takes the share of this pass that is done, and may throw.
  void run(Job& job, const Statistics& stats, const PassModel& model, Grid& grid,
           Callback<double> report);

 private:
  // The rows that are made for each tile, after those of the surroundings.
  enum Row { kHigh = Surroundings::kParts, kLow, kBound, kActivity, kTrust, kMisfit, kRows };

  // Apart, so that threads do not write to one cache line.
  struct ThreadInputs {
    TileInputs tile;
    char gap[64];
  };

  void prepare(const Job& job, const Statistics& stats, const PassModel& model);
  void enlarge_estimate(const Job& job, const Statistics& stats);
  TileInputs gather(const Tile& tile);
  Terms terms_at(const Tile& tile);
  TileSystem system_at(const Tile& tile);
  void write_features(const Tile& tile, Channels features) override;
  void take_outputs(const Tile& tile, Channels outputs) override;
  void pass_over(const Tile& tile) override;
  Channels rows_of(int thread) { return {rows_.row(thread * kRows), rows_.stride()}; }

  Network& network_;
  Solver& solver_;
  Samples samples_;
  Surroundings surroundings_;
  Region region_;
  const PixelKernels* kernels_ = nullptr;
  Grid* grid_ = nullptr;
  float colour_scale_ = 0;
  Assembly assembly_{};
  bool enlarging_ = false;
  bool selective_ = false;  // whether plain parts keep their start
  bool last_iteration_ = false;
  bool has_terms_ = false;          // whether the system's planes hold them
  Plane iterate_;                   // the last iteration's result, if there are several
  const Plane* current_ = nullptr;  // that, or the start
  // When enlarging: on the grid before, and the misfit on the sensor's.
  Plane earlier_high_;
  Plane earlier_low_;
  Plane earlier_bound_;
  Plane earlier_activity_;
  Plane misfit_;
  Plane rows_;
  std::vector<ThreadInputs> inputs_;  // each thread's last
};

}  // namespace depthmend::learned
