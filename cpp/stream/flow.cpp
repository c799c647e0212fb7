#include "stream/flow.h"

#include <algorithm>
#include <utility>

#include "common/window.h"

namespace depthmend::stream {
namespace {

constexpr int kMostPixels = 40000;
constexpr int kLeastSide = 16;  // of a level that has a coarser one

// Where the squared gradient is below this, a pixel follows its neighbours.
constexpr float kStiffness = 5;

// Of 5 x 5 pixels. The plane's sides are repeated.
void write_mean(const Plane& plane, int y, float* __restrict columns, float* __restrict out) {
  const Window in = window_at(plane, y, -2);
  const int width = plane.width();
#pragma omp simd
  for (int x = 0; x < width + 4; ++x) {
    columns[x] = in.rows[0][x] + in.rows[1][x] + in.rows[2][x] + in.rows[3][x] + in.rows[4][x];
  }
#pragma omp simd
  for (int x = 0; x < width; ++x) {
    out[x] =
        (columns[x] + columns[x + 1] + columns[x + 2] + columns[x + 3] + columns[x + 4]) * 0.04F;
  }
}

float interpolate(const Plane& plane, float x, float y) {
  x = std::min(std::max(0.0F, x), static_cast<float>(plane.width() - 1));
  y = std::min(std::max(0.0F, y), static_cast<float>(plane.height() - 1));
  const int left = static_cast<int>(x), top = static_cast<int>(y);
  const auto along = [&](int row) {
    const float* pair = plane.row(row) + left;
    return pair[0] + (x - static_cast<float>(left)) * (pair[1] - pair[0]);
  };
  const float upper = along(top);
  return upper +
         (y - static_cast<float>(top)) * (along(std::min(top + 1, plane.height() - 1)) - upper);
}

}  // namespace

void Flow::add(const Job& job, const Plane& luma) {
  Size size = luma.size();
  while (size.width * size.height > kMostPixels) size = size.divided_by(2);
  rows_.reuse({size.width + 4, (kTerms + 1) * job.workers.threads()});
  const Plane* finer = &luma;
  for (count_ = 1;; ++count_, size = size.divided_by(2)) {
    if (static_cast<int>(levels_.size()) < count_) levels_.emplace_back();
    Level& level = levels_[count_ - 1];
    for (Plane* plane : {&level.luma, &level.detail, &level.flow[0], &level.flow[1]}) {
      plane->reuse(size);
    }
    level.from_finer.set_box(finer->size(), size);
    level.from_finer.apply(job, *finer, level.luma);
    for (int y = 0; y < size.height; ++y) repeat_sides(level.luma, y);
    job.workers.for_bands(size.height, [&](const Band& band) {
      for (int y = band.begin; y < band.end; ++y) {
        float* detail = level.detail.row(y);
        write_mean(level.luma, y, rows_.row(band.thread), detail);
        std::transform(detail, detail + size.width, level.luma.row(y), detail,
                       [](float mean, float own) { return own - mean; });
        repeat_sides(level.detail, y);
      }
    });
    finer = &level.luma;
    if (std::min(size.width, size.height) < kLeastSide) break;
  }
}

void Flow::commit() {
  for (Level& level : levels_) std::swap(level.detail, level.earlier_detail);
}

void Flow::estimate(const Job& job) {
  for (int index = count_ - 1; index >= 0; --index) {
    Level& level = levels_[index];
    const Size size = level.luma.size();
    for (Plane& plane : terms_) plane.reuse(size);
    start_from_coarser(job, index);
    job.workers.for_rows(size.height, [&](int y) { write_terms(level, y); });
    job.workers.for_bands(size.height, [&](const Band& band) {
      for (int y = band.begin; y < band.end; ++y) solve(level, y, band.thread);
    });
  }
}

void Flow::start_from_coarser(const Job& job, int index) {
  Level& level = levels_[index];
  const Size size = level.luma.size();
  if (index + 1 == count_) {
    for (Plane& flow : level.flow) std::fill(flow.row(0), flow.row(size.height), 0.0F);
    return;
  }
  const Level& coarse = levels_[index + 1];
  const float scales[] = {
      static_cast<float>(size.width) / static_cast<float>(coarse.luma.width()),
      static_cast<float>(size.height) / static_cast<float>(coarse.luma.height())};
  level.from_coarser.set_linear(coarse.luma.size(), size);
  level.from_coarser.prepare(job);
  job.workers.for_bands(size.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      for (int axis = 0; axis < 2; ++axis) {
        float* flow = level.flow[axis].row(y);
        level.from_coarser.row(coarse.flow[axis], y, flow, band.thread);
        for (int x = 0; x < size.width; ++x) flow[x] *= scales[axis];
      }
    }
  });
}

// The equations are for the whole flow and not for its change, so that a window's mean smooths it.
void Flow::write_terms(Level& level, int y) {
  const Window now = window_at(level.detail, y);
  const float* across = level.flow[0].row(y);
  const float* down = level.flow[1].row(y);
  float* out[kTerms];
  for (int i = 0; i < kTerms; ++i) out[i] = terms_[i].row(y);
  const int width = level.detail.width();
  for (int x = 0; x < width; ++x) {
    out[kX][x] = interpolate(level.earlier_detail, static_cast<float>(x) + across[x],
                             static_cast<float>(y) + down[x]);
  }
#pragma omp simd
  for (int x = 0; x < width; ++x) {
    const float gx = 0.5F * (now.rows[2][x + 1] - now.rows[2][x - 1]);
    const float gy = 0.5F * (now.rows[3][x] - now.rows[1][x]);
    const float wanted = gx * across[x] + gy * down[x] - (out[kX][x] - now.rows[2][x]);
    out[kXx][x] = gx * gx + kStiffness;
    out[kXy][x] = gx * gy;
    out[kYy][x] = gy * gy + kStiffness;
    out[kX][x] = gx * wanted + kStiffness * across[x];
    out[kY][x] = gy * wanted + kStiffness * down[x];
  }
  for (Plane& plane : terms_) repeat_sides(plane, y);
}

void Flow::solve(Level& level, int y, int thread) {
  const Channels sums{rows_.row(thread * (kTerms + 1)), rows_.stride()};
  for (int i = 0; i < kTerms; ++i) write_mean(terms_[i], y, sums[kTerms], sums[i]);
  float* across = level.flow[0].row(y);
  float* down = level.flow[1].row(y);
  const int width = level.detail.width();
#pragma omp simd
  for (int x = 0; x < width; ++x) {
    const float xx = sums[kXx][x], xy = sums[kXy][x], yy = sums[kYy][x];
    const float per_determinant = 1 / (xx * yy - xy * xy);
    across[x] = (yy * sums[kX][x] - xy * sums[kY][x]) * per_determinant;
    down[x] = (xx * sums[kY][x] - xy * sums[kX][x]) * per_determinant;
  }
}

}  // namespace depthmend::stream
