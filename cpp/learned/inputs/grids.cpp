#include "learned/inputs/grids.h"

#include <cmath>

#include "common/window.h"

namespace depthmend::learned {
namespace {

// Each grid doubles the last. The step to the guide's own is then from 1 to 2.5.
int steps_between(Size sensor, Size guide) {
  if (sensor == guide) return 0;
  const double doublings = std::log2(1.0 * guide.width / sensor.width);
  return std::max(1, static_cast<int>(std::ceil(doublings - 1.0 / 3)));
}

void read_guide(const Job& job, Grid& grid) {
  const GuideKernels& kernels = DEPTHMEND_KERNELS(job, guide_kernels);
  job.workers.for_rows(grid.size.height, [&](int y) {
    float* const rows[] = {grid.colour[0].row(y), grid.colour[1].row(y), grid.colour[2].row(y)};
    kernels.read(guide_at(job, 0, y), grid.size.width, rows);
    for (Plane& plane : grid.colour) repeat_sides(plane, y);
  });
}

void halve_guide(const Job& job, Grid& grid) {
  const auto halve = DEPTHMEND_KERNELS(job, guide_kernels).halve;
  job.workers.for_rows(grid.size.height, [&](int y) {
    float* const rows[] = {grid.colour[0].row(y), grid.colour[1].row(y), grid.colour[2].row(y)};
    GuideBytes pair = guide_at(job, 0, 2 * y);
    if (2 * y + 1 == job.frame.guide_height) pair.stride = 0;
    halve(pair, job.frame.guide_width, rows);
    for (Plane& plane : grid.colour) repeat_sides(plane, y);
  });
}

void reduce_guide(const Job& job, const Grid& finer, Grid& grid) {
  grid.from_finer.set_box(finer.size, grid.size);
  grid.from_finer.prepare(job);
  job.workers.for_bands(grid.size.height, [&](const Band& band) {
    for (size_t c = 0; c < grid.colour.size(); ++c) {
      for (int y = band.begin; y < band.end; ++y) {
        grid.from_finer.row(finer.colour[c], y, grid.colour[c].row(y), band.thread);
        repeat_sides(grid.colour[c], y);
      }
    }
  });
}

}  // namespace

void Grids::build(Job& job, bool finishing) {
  const StageTimer timer(job, Stage::kGuide);
  const Size sensor = job.sensor_size();
  const Size guide = job.guide_size();
  const int steps = steps_between(sensor, guide);
  // The finish takes the last two steps at once, but never the first.
  count_ = 1 + (finishing && steps > 1 ? std::max(1, steps - 2) : steps);
  if (static_cast<int>(grids_.size()) < count_) grids_.resize(count_);
  for (int index = count_ - 1; index >= 0; --index) {
    Grid& grid = (*this)[index];
    grid.size = index == steps
                    ? guide
                    : Size{sensor.width << index, std::min(guide.height, sensor.height << index)};
    for (Plane& plane : grid.colour) plane.reuse(grid.size);
    if (index == steps) {
      read_guide(job, grid);
    } else if (index + 1 == count_) {
      grid.from_finer.set_box(guide, grid.size);
      reduce_guide_bytes(job, grid);
    } else {
      reduce_guide(job, (*this)[index + 1], grid);
    }
  }
}

void Grids::build_for_bins(Job& job) {
  const StageTimer timer(job, Stage::kGuide);
  const Size sensor = job.sensor_size();
  count_ = 1;
  Grid& grid = grids_.empty() ? grids_.emplace_back() : grids_[0];
  grid.size = sensor.divided_by(2);
  for (Plane& plane : grid.colour) plane.reuse(grid.size);
  if (sensor == job.guide_size()) return halve_guide(job, grid);
  grid.from_finer.x.set_pairs(job.frame.guide_width, sensor.width);
  grid.from_finer.y.set_pairs(job.frame.guide_height, sensor.height);
  reduce_guide_bytes(job, grid);
}

void Grids::reduce_guide_bytes(const Job& job, Grid& grid) {
  const GuideKernels& kernels = DEPTHMEND_KERNELS(job, guide_kernels);
  rows_.reuse({3 * job.frame.guide_width, job.workers.threads()});
  job.workers.for_bands(grid.size.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      float* const rows[] = {grid.colour[0].row(y), grid.colour[1].row(y), grid.colour[2].row(y)};
      kernels.reduce(guide_at(job, 0, 0), grid.from_finer.x, grid.from_finer.y, y,
                     rows_.row(band.thread), rows);
      for (Plane& plane : grid.colour) repeat_sides(plane, y);
    }
  });
}

}  // namespace depthmend::learned
