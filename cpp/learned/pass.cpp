#include "learned/pass.h"

#include <utility>

#include "learned/borders.h"
#include "learned/conditions.h"

namespace depthmend::learned {
namespace {

void write_misfit(const Samples& samples, const Tile& tile, const float* depth, float* out) {
  const float* value = samples.values.row(tile.y) + tile.x;
  const float* confidence = samples.confidence.row(tile.y) + tile.x;
  const int width = tile.count;
#pragma omp simd
  for (int x = 0; x < width; ++x) out[x] = confidence[x] * (value[x] - depth[x]);
}

void repeat_all_sides(Plane& plane) {
  for (int y = 0; y < plane.height(); ++y) repeat_sides(plane, y);
}

}  // namespace

void Pass::begin(Job& job, const Statistics& stats) {
  const StageTimer timer(job, Stage::kSamples);
  kernels_ = &DEPTHMEND_KERNELS(job, pixel_kernels);
  samples_.load(job, stats, estimate.log_bound, solver_.system.sums, solver_.system.weights);
  Plane& depth = estimate.depth;
  depth.reuse(job.sensor_size());
  job.workers.for_rows(depth.height(), [&](int y) {
    std::copy_n(samples_.values.row(y), depth.width(), depth.row(y));
    repeat_sides(depth, y);
  });
  assembly_ = {true, static_cast<float>(1 / job.options.smoothing)};
}

void Pass::run(Job& job, const Statistics& stats, const PassModel& model, Grid& grid,
               Callback<double> report) {
  grid_ = &grid;
  colour_scale_ = colour_scale(job, stats, grid.size);
  {
    const StageTimer timer(job, Stage::kPrepare);
    prepare(job, stats, model);
  }
  {
    const StageTimer timer(job, Stage::kAnalyse);
    const Conditions conditions = conditions_of(job, stats, grid.size, grid.size);
    has_terms_ = false;
    network_.analyse(job, model, conditions, grid.size, region_, *this);
  }
  const int iterations = std::max(1, job.options.iterations);
  for (int done = 0; done < iterations; ++done, ++job.summary.iterations) {
    const auto checkpoint = [&] { report((done + 0.5) / iterations); };
    checkpoint();
    last_iteration_ = done + 1 == iterations;
    solver_.reuse(grid.size);
    has_terms_ = done == 0;
    {
      const StageTimer timer(job, Stage::kPredict);
      network_.predict(job, *this);
    }
    const StageTimer timer(job, Stage::kSolve);
    solver_.solve(job, model.rounds, checkpoint);
    Plane& result = last_iteration_ ? estimate.depth : iterate_;
    std::swap(result, solver_.system.sums);
    repeat_all_sides(result);
    current_ = &result;
  }
  assembly_.first = false;
}

void Pass::prepare(const Job& job, const Statistics& stats, const PassModel& model) {
  enlarging_ = grid_->size != estimate.depth.size();
  // The first enlargement still removes noise everywhere.
  selective_ = enlarging_ && estimate.depth.size() != job.sensor_size();
  if (enlarging_) enlarge_estimate(job, stats);
  if (selective_) {
    region_.cover(job, earlier_activity_, grid_->size, reach_of(model));
  } else {
    region_.cover_all(grid_->size);
  }
  solver_.reuse(grid_->size);
  current_ = &estimate.depth;
  estimate.log_bandwidth.reuse(grid_->size.divided_by(2));
  surroundings_.measure(job, grid_->around, estimate.depth, grid_->colour[0]);
  rows_.reuse({kTile, kRows * job.workers.threads()});
  // Where these two are not made for each tile, they are constant.
  for (int thread = 0; thread < job.workers.threads(); ++thread) {
    std::fill_n(rows_of(thread)[kActivity], kTile, 1.0F);
    std::fill_n(rows_of(thread)[kMisfit], kTile, 0.0F);
  }
  inputs_.resize(job.workers.threads());
}

void Pass::enlarge_estimate(const Job& job, const Statistics& stats) {
  Grid& grid = *grid_;
  const Size before = estimate.depth.size();
  const Size sensor = job.sensor_size();
  const float bend = plain_bend(job, stats, before);
  earlier_high_.reuse(before);
  earlier_low_.reuse(before);
  earlier_bound_.reuse(before);
  earlier_activity_.reuse(before);
  job.workers.for_rows(before.height, [&](int y) {
    kernels_->extremes(window_at(estimate.depth, y), before.width, earlier_high_.row(y),
                       earlier_low_.row(y));
    if (selective_) {
      kernels_->activity(window_at(estimate.depth, y), earlier_high_.row(y), earlier_low_.row(y),
                         bend, before.width, earlier_activity_.row(y));
    }
    std::copy_n(estimate.log_bound.row(y), before.width, earlier_bound_.row(y));
  });
  estimate.log_bound.reuse(grid.size);

  Plane& start = solver_.system.sums;
  start.reuse(grid.size);
  grid.from_coarser.set_linear(before, grid.size);
  grid.from_coarser.apply(job, estimate.depth, start);
  std::swap(start, estimate.depth);
  repeat_all_sides(estimate.depth);

  misfit_.reuse(sensor);
  grid.to_sensor.set_box(grid.size, sensor);
  grid.to_sensor.prepare(job);
  job.workers.for_bands(sensor.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      grid.to_sensor.row(estimate.depth, y, misfit_.row(y), band.thread);
      write_misfit(samples_, {0, y, sensor.width, band.thread}, misfit_.row(y), misfit_.row(y));
    }
  });
  grid.from_sensor.set_linear(sensor, grid.size);
  grid.from_sensor.prepare(job);
}

TileInputs Pass::gather(const Tile& tile) {
  Grid& grid = *grid_;
  const Channels rows = rows_of(tile.thread);
  const auto window = [&](const Plane& plane) { return window_at(plane, tile.y, tile.x); };
  const auto own = [&](const Plane& plane, int row) {
    return enlarging_ ? rows[row] : plane.row(tile.y) + tile.x;
  };
  const TileInputs in{window(estimate.depth),
                      {window(grid.colour[0]), window(grid.colour[1]), window(grid.colour[2])},
                      colour_scale_,
                      rows[Surroundings::kSlopeAcross],
                      rows[Surroundings::kSlopeDown],
                      rows[Surroundings::kMeanDepth],
                      rows[Surroundings::kMeanLuma],
                      rows[kHigh],
                      rows[kLow],
                      own(estimate.log_bound, kBound),
                      own(samples_.confidence, kTrust),
                      rows[kMisfit],
                      rows[kActivity],
                      window(*current_)};
  const Plane* around[] = {&surroundings_[0], &surroundings_[1], &surroundings_[2],
                           &surroundings_[3]};
  grid.around.up.parts(around, Surroundings::kParts, tile, rows);
  if (enlarging_) {
    const Plane* earlier[] = {&earlier_high_, &earlier_low_, &earlier_bound_, &earlier_activity_};
    grid.from_coarser.parts(earlier, selective_ ? 4 : 3, tile, rows.from_channel(kHigh));
    const Plane* sensor[] = {&samples_.confidence, &misfit_};
    grid.from_sensor.parts(sensor, 2, tile, rows.from_channel(kTrust));
  } else {
    kernels_->extremes(in.start, tile.count, rows[kHigh], rows[kLow]);
    if (!assembly_.first) write_misfit(samples_, tile, in.start.rows[2], rows[kMisfit]);
  }
  return in;
}

// Until a tile is assembled, its part of the system is free to hold them.
Terms Pass::terms_at(const Tile& tile) {
  const TileSystem system = system_at(tile);
  return {{system.link[0], system.link[1]}, system.sum};
}

TileSystem Pass::system_at(const Tile& tile) {
  System& system = solver_.system;
  const auto at = [&](Plane& plane) { return plane.row(tile.y) + tile.x; };
  // On one grid the bound is replaced in place, so only when nothing will read the old one again.
  return {at(system.sums),
          at(system.weights),
          {at(system.links[0]), at(system.links[1])},
          {at(system.rises[0]), at(system.rises[1])},
          last_iteration_ ? at(estimate.log_bound) : nullptr,
          tile.y % 2 == 0 ? estimate.log_bandwidth.row(tile.y / 2) + tile.x / 2 : nullptr};
}

void Pass::write_features(const Tile& tile, Channels features) {
  const TileInputs& in = inputs_[tile.thread].tile = gather(tile);
  const Terms terms = terms_at(tile);
  if (!has_terms_) kernels_->terms(in, tile.count, terms);
  kernels_->features(in, terms, tile.count, features);
}

void Pass::take_outputs(const Tile& tile, Channels outputs) {
  kernels_->assemble(inputs_[tile.thread].tile, terms_at(tile), outputs, assembly_, tile.count,
                     system_at(tile));
}

void Pass::pass_over(const Tile& tile) {
  kernels_->keep_start(estimate.depth.row(tile.y) + tile.x, tile.count, system_at(tile));
  grid_->from_coarser.part(earlier_bound_, tile, estimate.log_bound.row(tile.y) + tile.x);
}

}  // namespace depthmend::learned
