#include "learned/surfaces/surfaces.h"

#include <algorithm>

#include "common/window.h"
#include "learned/passes/solver.h"

namespace depthmend::learned {

// The first network's side: it cuts the links between cells at steps and creases.
class Surfaces::Linking final : public Pixels {
 public:
  explicit Linking(Surfaces& pass) : pass_(pass) {}

  void write_features(const Tile& tile, Channels features) override {
    pass_.cell_kernels_->features(pass_.cells_.grid, tile, features);
  }

  void take_outputs(const Tile& tile, Channels outputs) override {
    const FitRow& row = pass_.rows_[tile.y];
    pass_.kernels_->link(outputs, pass_.cell_tile(tile), row.links[0] + kFits * tile.x,
                         row.links[1] + kFits * tile.x);
  }

 private:
  Surfaces& pass_;
};

// The second's: it sees how the fits came out, and mixes them, or takes none.
class Surfaces::Choosing final : public Pixels {
 public:
  explicit Choosing(Surfaces& pass) : pass_(pass) {}

  void write_features(const Tile& tile, Channels features) override {
    pass_.cell_kernels_->features(pass_.cells_.grid, tile, features);
    pass_.kernels_->review(pass_.cell_tile(tile), features.from_channel(kCellFeatures));
  }

  void take_outputs(const Tile& tile, Channels outputs) override {
    const Channels row = pass_.proposals(tile.y);
    pass_.kernels_->propose(outputs, pass_.cell_tile(tile), row.from(tile.x));
    const int width = pass_.cells_.grid.width;
    if (tile.x + tile.count < width) return;
    for (int c = 0; c < kProposals; ++c) row[c][-1] = row[c][width] = row[c][width + 1] = 0;
  }

 private:
  Surfaces& pass_;
};

void Surfaces::run(Job& job, const Facts& facts, const SurfaceModel& model, const Samples& samples,
                   const Grid& grid, Estimate& estimate) {
  const StageTimer timer(job, Stage::kSurfaces);
  if (!cells_.measure(job, facts, samples, grid, estimate)) return;
  cell_kernels_ = &DEPTHMEND_KERNELS(job, cell_kernels);
  kernels_ = &DEPTHMEND_KERNELS(job, surface_kernels);
  candidates_ = candidates_of(model.degree);
  const FitKernels::Steps& steps = DEPTHMEND_KERNELS(job, fit_kernels).degrees[model.degree - 1];
  const Scratch::Scope scope(workspace_.scratch);
  lay_out_rows(job, steps);
  Linking linking(*this);
  predict(job, model.links, linking);
  fit(job, steps);
  Choosing choosing(*this);
  predict(job, model.choice, choosing);
  move_pixels(job, facts, estimate);
}

// The moments take nearly as much memory as the solver's system, so the rows are dealt out to its
// planes. A row has its links, and then its moments or, later, its fits and proposals.
void Surfaces::lay_out_rows(const Job& job, const FitKernels::Steps& steps) {
  const Size size = cells_.size();
  decisions_.reuse({size.width, size.height * kDecisions});
  no_proposals_.reshape(size.width + 2, 1);
  scratch_.reuse(
      {steps.floats * std::max(size.width, kFitStrip * size.height), job.workers.threads()});
  const int links = kFits * round_up_to_block(size.width);
  const int stride = round_up_to_block(size.width + 2) + kBlock;
  const int channels = kFirstCandidate + 3 * candidates_ + kProposals;
  const Size shape{2 * links + std::max(steps.floats * size.width, channels * stride),
                   size.divided_by(kSystemPlanes).height};
  Plane* planes[kSystemPlanes];
  for (Plane*& plane : planes) plane = &workspace_.scratch.take(shape);
  rows_.resize(size.height);
  for (int y = 0; y < size.height; ++y) {
    float* row = planes[y % kSystemPlanes]->row(y / kSystemPlanes);
    rows_[y] = {cells_.grid.row(y)[kCellLevel],
                decisions_.row(y * kDecisions + kWeight),
                {row, row + links},
                row + 2 * links,
                {row + 2 * links, stride}};
  }
}

void Surfaces::predict(const Job& job, const UNet& network, Pixels& pixels) {
  const Region whole(cells_.size());
  workspace_.network.analyse(job, network, cells_.conditions, cells_.size(), whole, pixels);
  workspace_.network.predict(job, pixels);
}

void Surfaces::fit(const Job& job, const FitKernels::Steps& steps) {
  const FitGrid grid{rows_.data(), cells_.grid.width, cells_.grid.height, cells_.grid.per_ripple};
  const auto for_rows = [&](auto step) {
    job.workers.for_parts(grid.height,
                          [&](int y, int thread) { step(grid, y, scratch_.row(thread)); });
  };
  for_rows(steps.start_row);
  job.workers.for_parts((grid.width + kFitStrip - 1) / kFitStrip, [&](int strip, int thread) {
    steps.sweep_strip(grid, strip * kFitStrip, scratch_.row(thread));
  });
  for_rows(steps.finish_row);
}

void Surfaces::move_pixels(const Job& job, const Facts& facts, Estimate& estimate) {
  // The enlarging passes remove noise too, and on a coarse grid the two would overdo it.
  const double for_ratio = std::clamp(4 / facts.ratio(), 0.5, 1.0);
  const auto share = static_cast<float>(std::min(1.0, job.options.smoothing) * for_ratio);
  job.workers.for_rows(estimate.depth.height(), [&](int y) {
    const int own = y / kCell;
    const Channels around[] = {proposals(own - 1), proposals(own), proposals(own + 1)};
    kernels_->move(
        around, cells_.gauge, share,
        {estimate.depth.row(y), estimate.log_bound.row(y), estimate.depth.width(), y % kCell});
    repeat_sides(estimate.depth, y);
  });
}

CellTile Surfaces::cell_tile(const Tile& tile) {
  return {cells_.grid.row(tile.y).from(tile.x),
          {decisions_.row(tile.y * kDecisions) + tile.x, decisions_.stride()},
          rows_[tile.y].fits.from(tile.x),
          tile.count,
          candidates_,
          cells_.grid.per_ripple};
}

Channels Surfaces::proposals(int y) {
  if (y < 0 || y >= cells_.grid.height) return {no_proposals_.row(0), 0};
  return rows_[y].fits.from_channel(kFirstCandidate + 3 * candidates_);
}

}  // namespace depthmend::learned
