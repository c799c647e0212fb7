#include "learned/inputs/surroundings.h"

#include "common/window.h"

namespace depthmend::learned {
namespace {

// Flat neighbours outweigh a step, while on a plane of any slope all weigh the same.
inline void weigh(float before, float after, float& rise, float& weight) {
  weight = 1 / (1 + before * before + after * after);
  rise = weight * (before + after);
}

inline float sum_of_nine(const Window& window, int x) {
  const auto column = [&](int i) {
    return window.rows[1][i] + window.rows[2][i] + window.rows[3][i];
  };
  return column(x - 1) + column(x) + column(x + 1);
}

void write_mean(const Plane& plane, int y, float* out) {
  const Window window = window_at(plane, y);
  const int width = plane.width();
#pragma omp simd
  for (int x = 0; x < width; ++x) out[x] = sum_of_nine(window, x) * (1.0F / 9);
}

void write_slope(const Plane& rises, const Plane& weights, int y, float scale, float* out) {
  const Window rise = window_at(rises, y);
  const Window weight = window_at(weights, y);
  const int width = rises.width();
#pragma omp simd
  for (int x = 0; x < width; ++x) out[x] = scale * sum_of_nine(rise, x) / sum_of_nine(weight, x);
}

}  // namespace

void Surroundings::measure(const Job& job, Axes& axes, const Plane& depth, const Plane& luma) {
  const Size size = depth.size();
  const Size small = size.divided_by(4);
  for (Plane& plane : raw_) plane.reuse(small);
  for (Plane& plane : parts_) plane.reuse(small);
  axes.down.set_box(size, small);
  axes.down.prepare(job);
  axes.up.set_linear(small, size);
  axes.up.prepare(job);
  job.workers.for_bands(small.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      axes.down.row(depth, y, raw_[kDepth].row(y), band.thread);
      axes.down.row(luma, y, raw_[kLuma].row(y), band.thread);
      repeat_sides(raw_[kDepth], y);
      repeat_sides(raw_[kLuma], y);
    }
  });
  job.workers.for_rows(small.height, [&](int y) { weigh_slopes(y); });
  const auto across = static_cast<float>(0.5 * small.width / size.width);
  const auto down = static_cast<float>(0.5 * small.height / size.height);
  job.workers.for_rows(small.height, [&](int y) {
    write_slope(raw_[kRiseAcross], raw_[kWeightAcross], y, across, parts_[kSlopeAcross].row(y));
    write_slope(raw_[kRiseDown], raw_[kWeightDown], y, down, parts_[kSlopeDown].row(y));
    write_mean(raw_[kDepth], y, parts_[kMeanDepth].row(y));
    write_mean(raw_[kLuma], y, parts_[kMeanLuma].row(y));
  });
}

// At the border, the one step that there is counts for both sides.
void Surroundings::weigh_slopes(int y) {
  const Window depth = window_at(raw_[kDepth], y);
  const Size size = raw_[kDepth].size();
  const float* row = depth.rows[2];
  float* rise = raw_[kRiseAcross].row(y);
  float* weight = raw_[kWeightAcross].row(y);
#pragma omp simd
  for (int x = 0; x < size.width; ++x)
    weigh(row[x] - row[x - 1], row[x + 1] - row[x], rise[x], weight[x]);
  for (const int x : {0, size.width - 1}) {
    const float step = row[x + 1] - row[x - 1];
    weigh(step, step, rise[x], weight[x]);
  }
  const bool border = y == 0 || y + 1 == size.height;
  const float* above = depth.rows[1];
  const float* below = depth.rows[3];
  const float* before_end = border ? below : row;
  const float* after_start = border ? above : row;
  rise = raw_[kRiseDown].row(y);
  weight = raw_[kWeightDown].row(y);
#pragma omp simd
  for (int x = 0; x < size.width; ++x) {
    weigh(before_end[x] - above[x], below[x] - after_start[x], rise[x], weight[x]);
  }
  for (const Raw part : {kRiseAcross, kWeightAcross, kRiseDown, kWeightDown})
    repeat_sides(raw_[part], y);
}

}  // namespace depthmend::learned
