#include "learned/pass.h"

#include <cmath>
#include <utility>

#include "learned/borders.h"

namespace depthmend::learned {
namespace {

Conditions conditions_of(const Job& job, const Statistics& stats, Size grid) {
  const auto doublings = [](int from, int to) { return std::min(4.0, std::log2(1.0 * to / from)); };
  const double values[kConditions] = {2 * stats.noise - 1,
                                      2 * stats.smear,
                                      2 * stats.ties,
                                      stats.sharpness,
                                      std::log(stats.density) / 3,
                                      std::log(std::clamp(stats.spread, 1.0, 400.0) / 50) / 2,
                                      std::log1p(stats.guide_noise) / 2,
                                      stats.disparity ? 1.0 : 0.0,
                                      stats.inverse ? 1.0 : 0.0,
                                      doublings(job.frame.depth_width, grid.width) / 2,
                                      doublings(grid.width, job.frame.guide_width) / 2,
                                      grid == job.guide_size() ? 1.0 : 0.0};
  Conditions conditions{};
  std::copy_n(values, kConditions, conditions.begin());
  return conditions;
}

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

void Pass::begin(const Job& job, const Statistics& stats) {
  kernels_ = &pixel_kernels_for(job);
  samples_.load(job, stats, estimate.log_bound, solver_.system.sums, solver_.system.weights);
  Plane& depth = estimate.depth;
  depth.reuse(job.sensor_size());
  job.workers.for_rows(depth.height(), [&](int y) {
    std::copy_n(samples_.values.row(y), depth.width(), depth.row(y));
    repeat_sides(depth, y);
  });
  plain_bend_ = 0.07 + 0.003 * stats.spread;
  assembly_ = {true, static_cast<float>(1 / job.options.smoothing)};
}

void Pass::run(Job& job, const Statistics& stats, const PassModel& model, Grid& grid,
               const std::function<void(double)>& report) {
  grid_ = &grid;
  const double share = 1.0 * grid.size.width / job.frame.guide_width;
  colour_scale_ = static_cast<float>(stats.guide_trust /
                                     (0.5 + 0.02 * stats.guide_mean + share * stats.guide_noise));
  {
    const PhaseTimer timer(job.summary.assembly_seconds);
    prepare(job, model);
    network_.analyse(job, model, conditions_of(job, stats, grid.size), grid.size, region_, *this);
  }
  const int iterations = std::max(1, job.options.iterations);
  for (int done = 0; done < iterations; ++done, ++job.summary.iterations) {
    const auto checkpoint = [&] { report((done + 0.5) / iterations); };
    checkpoint();
    last_iteration_ = done + 1 == iterations;
    solver_.reuse(grid.size);
    {
      const PhaseTimer timer(job.summary.assembly_seconds);
      network_.predict(job, *this);
    }
    const PhaseTimer timer(job.summary.solver_seconds);
    solver_.solve(job, model.rounds, checkpoint);
    Plane& result = last_iteration_ ? estimate.depth : iterate_;
    std::swap(result, solver_.system.sums);
    repeat_all_sides(result);
    current_ = &result;
  }
  assembly_.first = false;
}

void Pass::keep_exact_samples(const Job& job, const Statistics& stats) {
  constexpr float kSmall = 4;
  // Among sparse samples, each one that is put back would be a pimple.
  const auto exactness =
      static_cast<float>((1 - 20 * stats.noise) * std::min(1.0, 2 * stats.density));
  const auto planarity =
      static_cast<float>(samples_.planarity * std::max(0.0, 1 - 10 * stats.density));
  if (exactness <= 0 && planarity == 0) return;
  job.workers.for_rows(estimate.depth.height(), [&](int y) {
    float* depth = estimate.depth.row(y);
    for (int x = 0; x < estimate.depth.width(); ++x) {
      const float change = depth[x] - samples_.values.row(y)[x];
      const float square = change * change / (kSmall * kSmall);
      const float small = exactness * samples_.confidence.row(y)[x] / (1 + square * square);
      depth[x] -= std::max(small, planarity) * change;
    }
  });
}

void Pass::prepare(const Job& job, const PassModel& model) {
  enlarging_ = grid_->size != estimate.depth.size();
  // The first enlargement still removes noise everywhere.
  selective_ = enlarging_ && estimate.depth.size() != job.sensor_size();
  if (enlarging_) enlarge_estimate(job);
  if (selective_) {
    region_.cover(job, earlier_activity_, grid_->size, reach_of(model));
  } else {
    region_.cover_all(grid_->size);
  }
  current_ = &estimate.depth;
  estimate.log_bandwidth.reuse(grid_->size.divided_by(2));
  surroundings_.measure(job, grid_->around, estimate.depth, grid_->colour[0]);
  rows_.reuse({kTile, kRows * job.workers.threads()});
  inputs_.resize(job.workers.threads());
}

void Pass::enlarge_estimate(const Job& job) {
  Grid& grid = *grid_;
  const Size before = estimate.depth.size();
  const Size sensor = job.sensor_size();
  // The finer the grid, the less a low step gains from it.
  const auto bend =
      static_cast<float>(plain_bend_ * std::pow(0.5 * before.width / sensor.width, 1.5));
  earlier_high_.reuse(before);
  earlier_low_.reuse(before);
  earlier_bound_.reuse(before);
  earlier_activity_.reuse(before);
  job.workers.for_rows(before.height, [&](int y) {
    kernels_->extremes(window_at(estimate.depth, y), before.width, earlier_high_.row(y),
                       earlier_low_.row(y));
    kernels_->activity(window_at(estimate.depth, y), earlier_high_.row(y), earlier_low_.row(y),
                       bend, before.width, earlier_activity_.row(y));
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
  const auto enlarged = [&](Resampler& resampler, const Plane& plane, int row) {
    resampler.part(plane, tile.y, tile.x, tile.count, rows[row], tile.thread);
    return rows[row];
  };
  const auto around = [&](int part) { return enlarged(grid.around.up, surroundings_[part], part); };
  const auto window = [&](const Plane& plane) { return window_at(plane, tile.y, tile.x); };
  const TileInputs in{window(estimate.depth),
                      {window(grid.colour[0]), window(grid.colour[1]), window(grid.colour[2])},
                      colour_scale_,
                      around(Surroundings::kSlopeAcross),
                      around(Surroundings::kSlopeDown),
                      around(Surroundings::kMeanDepth),
                      around(Surroundings::kMeanLuma),
                      rows[kHigh],
                      rows[kLow],
                      enlarging_ ? enlarged(grid.from_coarser, earlier_bound_, kBound)
                                 : estimate.log_bound.row(tile.y) + tile.x,
                      enlarging_ ? enlarged(grid.from_sensor, samples_.confidence, kTrust)
                                 : samples_.confidence.row(tile.y) + tile.x,
                      rows[kMisfit],
                      rows[kActivity],
                      window(*current_)};
  if (enlarging_) {
    enlarged(grid.from_coarser, earlier_high_, kHigh);
    enlarged(grid.from_coarser, earlier_low_, kLow);
    enlarged(grid.from_sensor, misfit_, kMisfit);
  } else {
    kernels_->extremes(in.start, tile.count, rows[kHigh], rows[kLow]);
    write_misfit(samples_, tile, in.start.rows[2], rows[kMisfit]);
  }
  return in;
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
  inputs_[tile.thread].tile = gather(tile);
  kernels_->features(inputs_[tile.thread].tile, tile.count, features,
                     rows_of(tile.thread).from_channel(kTermRows));
}

void Pass::take_outputs(const Tile& tile, Channels outputs) {
  const Channels rows = rows_of(tile.thread);
  if (selective_) {
    grid_->from_coarser.part(earlier_activity_, tile.y, tile.x, tile.count, rows[kActivity],
                             tile.thread);
  } else {
    std::fill_n(rows[kActivity], kTile, 1.0F);
  }
  kernels_->assemble(inputs_[tile.thread].tile, rows.from_channel(kTermRows), outputs, assembly_,
                     tile.count, system_at(tile));
}

void Pass::pass_over(const Tile& tile) {
  kernels_->keep_start(estimate.depth.row(tile.y) + tile.x, tile.count, system_at(tile));
  grid_->from_coarser.part(earlier_bound_, tile.y, tile.x, tile.count,
                           estimate.log_bound.row(tile.y) + tile.x, tile.thread);
}

}  // namespace depthmend::learned
