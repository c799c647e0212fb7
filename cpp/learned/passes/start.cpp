#include "learned/passes/start.h"

#include <algorithm>

namespace depthmend::learned {
namespace {

void write_residual(const Samples& samples, const Tile& tile, const float* depth, float* out) {
  const float* value = samples.values.row(tile.y) + tile.x;
  const float* confidence = samples.confidence.row(tile.y) + tile.x;
  const int width = tile.count;
#pragma omp simd
  for (int x = 0; x < width; ++x) out[x] = confidence[x] * (value[x] - depth[x]);
}

}  // namespace

Prior InPlace::prior_of(const Tile& tile, Channels rows) {
  const Window depth = window_at(estimate_.depth, tile.y, tile.x);
  for (const Plane* plane : {&samples_.values, &samples_.confidence, &estimate_.log_bound})
    prefetch_below(*plane, tile);
  kernels_.extremes(depth, tile.count, rows[kHigh], rows[kLow]);
  write_residual(samples_, tile, depth.rows[2], rows[kResidual]);
  return {rows[kHigh],
          rows[kLow],
          estimate_.log_bound.row(tile.y) + tile.x,
          rows[kActivity],
          samples_.confidence.row(tile.y) + tile.x,
          rows[kResidual]};
}

void Enlargement::apply(Job& job, const Facts& facts, const Samples& samples, Grid& grid,
                        Estimate& estimate) {
  const StageTimer timer(job, Stage::kPrepare);
  samples_ = &samples, grid_ = &grid, estimate_ = &estimate;
  save_earlier(job, facts);
  estimate.depth.reuse(grid.size);
  estimate.log_bound.reuse(grid.size);
  grid.from_coarser.set_linear(earlier_depth_.size(), grid.size);
  grid.from_coarser.prepare(job);
  job.workers.for_bands(grid.size.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      grid.from_coarser.row(earlier_depth_, y, estimate.depth.row(y), band.thread);
      repeat_sides(estimate.depth, y);
    }
  });
  find_residual(job);
  grid.from_sensor.set_linear(facts.base, grid.size);
  grid.from_sensor.prepare(job);
}

void Enlargement::save_earlier(const Job& job, const Facts& facts) {
  const PixelKernels& kernels = DEPTHMEND_KERNELS(job, pixel_kernels);
  const Plane& depth = estimate_->depth;
  const float bend = facts.plain_bend(depth.size());
  earlier_depth_.reuse(depth.size());
  for (Plane& plane : earlier_) plane.reuse(depth.size());
  job.workers.for_rows(depth.height(), [&](int y) {
    float* high = earlier_[kHigh].row(y);
    float* low = earlier_[kLow].row(y);
    kernels.extremes(window_at(depth, y), depth.width(), high, low);
    if (activity() != nullptr) {
      kernels.activity(window_at(depth, y), high, low, bend, depth.width(),
                       earlier_[kActivity].row(y));
    }
    std::copy_n(depth.row(y), depth.width(), earlier_depth_.row(y));
    std::copy_n(estimate_->log_bound.row(y), depth.width(), earlier_[kBound].row(y));
  });
}

void Enlargement::find_residual(const Job& job) {
  const Size sensor = samples_->values.size();
  residual_.reuse(sensor);
  grid_->to_sensor.set_box(grid_->size, sensor);
  grid_->to_sensor.prepare(job);
  job.workers.for_bands(sensor.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      float* row = residual_.row(y);
      grid_->to_sensor.row(estimate_->depth, y, row, band.thread);
      write_residual(*samples_, {0, y, sensor.width, band.thread}, row, row);
    }
  });
}

// The first enlargement still removes noise everywhere.
const Plane* Enlargement::activity() const {
  return earlier_depth_.size() != samples_->values.size() ? &earlier_[kActivity] : nullptr;
}

Prior Enlargement::prior_of(const Tile& tile, Channels rows) {
  const Plane* earlier[] = {&earlier_[kHigh], &earlier_[kLow], &earlier_[kBound], activity()};
  grid_->from_coarser.parts(earlier, activity() != nullptr ? 4 : 3, tile, rows);
  const Plane* sensor[] = {&samples_->confidence, &residual_};
  grid_->from_sensor.parts(sensor, 2, tile, rows.from_channel(kConfidence));
  return {rows[kHigh],     rows[kLow],        rows[kBound],
          rows[kActivity], rows[kConfidence], rows[kResidual]};
}

void Enlargement::keep_bound(const Tile& tile) {
  grid_->from_coarser.part(earlier_[kBound], tile, estimate_->log_bound.row(tile.y) + tile.x);
}

}  // namespace depthmend::learned
