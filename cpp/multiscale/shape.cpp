#include "multiscale/shape.h"

#include <algorithm>
#include <cmath>

namespace depthmend::multiscale {
namespace {

constexpr int kSlopeCell = 3;  // pixels

// Continues the depth by one pixel all round, along its slope, so that loops need no border case.
void extend(Plane& depth, Size size) {
  const int last = size.width - 1;
  for (int y = 0; y < size.height; ++y) {
    float* row = depth.row(y);
    row[-1] = 2 * row[0] - row[std::min(1, last)];
    row[last + 1] = 2 * row[last] - row[std::max(last - 1, 0)];
  }
  const int bottom = size.height - 1;
  for (int x = -1; x <= size.width; ++x) {
    depth.row(-1)[x] = 2 * depth.row(0)[x] - depth.row(std::min(1, bottom))[x];
    depth.row(bottom + 1)[x] = 2 * depth.row(bottom)[x] - depth.row(std::max(bottom - 1, 0))[x];
  }
}

float square(float value) { return value * value; }

// Gradients that are far from the present slopes, or from 0 if there are none yet, count little.
void weigh_gradients(const Job& job, Workspace& work, Size size, float scale, float present) {
  constexpr float kSmallestWeight = 1e-6F;
  job.workers.for_rows(size.height, [&, scale, present, size](int y) {
    const float* depth = work.depth.row(y);
    const float* up = work.depth.row(y - 1);
    const float* down = work.depth.row(y + 1);
    const float* slope_x = work.slope_x.row(y);
    const float* slope_y = work.slope_y.row(y);
    float* weights = work.residual.row(y);
    float* weighted_x = work.direction.row(y);
    float* weighted_y = work.product.row(y);
#pragma omp simd
    for (int x = 0; x < size.width; ++x) {
      const float gx = 0.5F * (depth[x + 1] - depth[x - 1]);
      const float gy = 0.5F * (down[x] - up[x]);
      const float off = square(gx - present * slope_x[x]) + square(gy - present * slope_y[x]);
      const float weight = square(1 / (1 + scale * off) + kSmallestWeight);
      weights[x] = weight;
      weighted_x[x] = weight * gx;
      weighted_y[x] = weight * gy;
    }
  });
}

}  // namespace

void Slopes::estimate(Job& job, Workspace& work, Size size, const Level& level) {
  const Constants& constants = level.constants();
  grid_ = size;
  cells_ = size.divided_by(kSlopeCell);
  const Size largest = Size{job.frame.depth_width, job.frame.depth_height}.divided_by(kSlopeCell);
  for (Plane* plane : {&x_, &y_, &weight_}) plane->reshape(largest.width, largest.height);
  const double window = std::clamp(constants[kSlopeWindow], 1.0, 8.0);
  reduce_.x.set_box(size.width, cells_.width, window, window);
  reduce_.y.set_box(size.height, cells_.height, window, window);
  whole_.cover_all(size);
  extend(work.depth, size);
  const auto scale = static_cast<float>(std::pow(constants[kSlopeScale], -2));
  for (int round = 0; round < level.slope_rounds; ++round) {
    weigh_gradients(job, work, size, scale, round > 0 ? 1 : 0);
    average(job, work, constants);
    enlarge(job, work, size, whole_);
  }
}

void Slopes::average(Job& job, Workspace& work, const Constants& constants) {
  reduce_.apply(job, work.residual, weight_);
  reduce_.apply(job, work.direction, x_);
  reduce_.apply(job, work.product, y_);
  const float shrink = square(static_cast<float>(constants[kSlopeShrink]));
  job.workers.for_rows(cells_.height, [&, shrink, width = cells_.width](int y) {
    const float* weights = weight_.row(y);
    float* slope_x = x_.row(y);
    float* slope_y = y_.row(y);
#pragma omp simd
    for (int x = 0; x < width; ++x) {
      const float gx = slope_x[x] / weights[x];
      const float gy = slope_y[x] / weights[x];
      const float kept = 1 - shrink / (square(gx) + square(gy) + shrink);
      slope_x[x] = kept * gx;
      slope_y[x] = kept * gy;
    }
  });
}

void Slopes::enlarge(Job& job, Workspace& work, Size size, const Region& region) {
  enlarge_.x.set_linear(cells_.width, size.width);
  enlarge_.y.set_linear(cells_.height, size.height);
  enlarge_.prepare(job);
  job.workers.for_bands(size.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      enlarge_.row(x_, y, region.row(y), work.slope_x.row(y), band.thread);
      enlarge_.row(y_, y, region.row(y), work.slope_y.row(y), band.thread);
    }
  });
}

void find_edges(Job& job, Workspace& work, Size from, Size slope_grid, const Level& level,
                Resampler& blur) {
  extend(work.depth, from);
  const float run_x = static_cast<float>(slope_grid.width) / static_cast<float>(from.width);
  const float run_y = static_cast<float>(slope_grid.height) / static_cast<float>(from.height);
  job.workers.for_rows(from.height, [&, run_x, run_y, from](int y) {
    const float* depth = work.depth.row(y);
    const float* up = work.depth.row(y - 1);
    const float* down = work.depth.row(y + 1);
    const float* slope_x = work.slope_x.row(y);
    const float* slope_y = work.slope_y.row(y);
    float* energy = work.residual.row(y);
#pragma omp simd
    for (int x = 0; x < from.width; ++x) {
      const float rise_x = run_x * slope_x[x];
      const float rise_y = run_y * slope_y[x];
      energy[x] = square(depth[x + 1] - depth[x] - rise_x) +
                  square(depth[x] - depth[x - 1] - rise_x) + square(down[x] - depth[x] - rise_y) +
                  square(depth[x] - up[x] - rise_y);
    }
  });
  const double reach = std::min(level.constants()[kEdgeReach], 4.0);
  blur.x.set_box(from.width, from.width, reach, reach);
  blur.y.set_box(from.height, from.height, reach, reach);
  blur.prepare(job);
  const float threshold = square(static_cast<float>(level.min_step));
  job.workers.for_bands(from.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      float* row = work.product.row(y);
      blur.row(work.residual, y, row, band.thread);
      std::transform(row, row + from.width, row,
                     [=](float energy) { return std::max(0.0F, energy - threshold); });
    }
  });
}

void Bounds::record(const Job& job, const Workspace& work, Size size, const Constants& constants) {
  low_.reshape(size.width, size.height);
  high_.reshape(size.width, size.height);
  const auto overshoot = static_cast<float>(constants[kOvershoot]);
  const auto leeway = static_cast<float>(constants[kLeeway]);
  job.workers.for_rows(size.height, [&](int y) {
    const float* up = work.depth.row(std::max(y - 1, 0));
    const float* depth = work.depth.row(y);
    const float* down = work.depth.row(std::min(y + 1, size.height - 1));
    for (int x = 0; x < size.width; ++x) {
      float low = depth[x];
      float high = low;
      for (const int i : {std::max(x - 1, 0), x, std::min(x + 1, size.width - 1)}) {
        low = std::min(std::min(low, up[i]), std::min(depth[i], down[i]));
        high = std::max(std::max(high, up[i]), std::max(depth[i], down[i]));
      }
      const float slack = overshoot * (high - low) + leeway;
      low_.row(y)[x] = low - slack;
      high_.row(y)[x] = high + slack;
    }
  });
}

void Bounds::apply(Job& job, Workspace& work, Size size, Resampler& enlarge) {
  enlarge.x.set_linear(low_.width(), size.width);
  enlarge.y.set_linear(low_.height(), size.height);
  enlarge.prepare(job);
  rows_.reshape(job.frame.guide_width, 2 * job.workers.threads());
  job.workers.for_bands(size.height, [&](const Band& band) {
    float* low = rows_.row(2 * band.thread);
    float* high = rows_.row(2 * band.thread + 1);
    for (int y = band.begin; y < band.end; ++y) {
      enlarge.row(low_, y, work.region.row(y), low, band.thread);
      enlarge.row(high_, y, work.region.row(y), high, band.thread);
      const float* critical = work.critical.row(y);
      float* depth = work.depth.row(y);
      for (const Span span : work.region.row(y)) {
#pragma omp simd
        for (int x = span.begin; x < span.end; ++x) {
          const float value = depth[x];
          const float lowest = low[x];
          const float highest = high[x];
          const float bounded = std::min(highest, std::max(lowest, value));
          depth[x] = critical[x] > 0 ? bounded : value;
        }
      }
    }
  });
}

}  // namespace depthmend::multiscale
