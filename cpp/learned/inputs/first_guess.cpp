#include "learned/inputs/first_guess.h"

#include <algorithm>
#include <cmath>

#include "common/window.h"
#include "learned/inputs/guess_kernels.h"

namespace depthmend::learned {
namespace {

struct Moments {
  double n, x, y, v, xx, xy, yy, xv, yv, vv;

  Moments operator+(const Moments& m) const {
    return {n + m.n,   x + m.x,   y + m.y,   v + m.v,   xx + m.xx,
            xy + m.xy, yy + m.yy, xv + m.xv, yv + m.yv, vv + m.vv};
  }
};

Moments moments_of(const RowMoments& row, double y) {
  const double n = row.n;
  return {n, row.x, n * y, row.v, row.xx, row.x * y, n * y * y, row.xv, row.v * y, row.vv};
}

struct Tilt {
  double across, down, centre_x, centre_y;
  double misfit;  // the mean square of what it leaves

  Ramp row(int y) const {
    return {static_cast<float>(down * (y - centre_y) - across * centre_x),
            static_cast<float>(across)};
  }
};

// The least-squares plane, faded out unless it explains nearly all of the samples. A pyramid alone
// would turn a few points of a plane into terraces.
Tilt dominant_tilt(const Moments& m) {
  const auto central = [&](double both, double a, double b) { return (both - a * b / m.n) / m.n; };
  const double xx = central(m.xx, m.x, m.x) + 1, xy = central(m.xy, m.x, m.y);
  const double yy = central(m.yy, m.y, m.y) + 1;
  const double xv = central(m.xv, m.x, m.v), yv = central(m.yv, m.y, m.v);
  const double across = (yy * xv - xy * yv) / (xx * yy - xy * xy);
  const double down = (xx * yv - xy * xv) / (xx * yy - xy * xy);
  const double explained = (across * xv + down * yv) / (central(m.vv, m.v, m.v) + 1e-9);
  // The last two terms take the ridge out again.
  const double misfit =
      central(m.vv, m.v, m.v) - across * xv - down * yv - across * across - down * down;
  const double fade = std::pow(std::clamp(explained, 0.0, 1.0), 8);
  return {fade * across, fade * down, m.x / m.n, m.y / m.n, misfit};
}

}  // namespace

double FirstGuess::fill(const Job& job, const measurement::Statistics& stats, Scratch& scratch,
                        Samples& samples, Plane& depth, Plane& reach) {
  const Size size = depth.size();
  reach.reuse(size);
  if (stats.density == 1) {
    job.workers.for_rows(size.height, [&](int y) {
      std::fill_n(reach.row(y), size.width, 0.0F);
      repeat_sides(depth, y);
    });
    return 0;
  }
  const GuessKernels& kernels = DEPTHMEND_KERNELS(job, guess_kernels);
  const Plane& confidence = samples.confidence;
  const Tilt tilt = dominant_tilt(job.workers.sum_bands(size.height, [&](const Band& band) {
    Moments total{};
    for (int y = band.begin; y < band.end; ++y)
      total = total + moments_of(kernels.sum(depth.row(y), confidence.row(y), size.width), y);
    return total;
  }));
  const Scratch::Scope scope(scratch);
  Plane& sums = scratch.take(size);
  Plane& known = scratch.take(size);
  const auto pooled = [&](int y) { return PooledRow{sums.row(y), known.row(y), reach.row(y)}; };
  job.workers.for_rows(size.height, [&](int y) {
    kernels.level(depth.row(y), confidence.row(y), tilt.row(y), size.width, pooled(y));
  });
  rows_.reuse({size.width, job.workers.threads()});
  pull_and_push(job, 0, sums, known, reach);
  job.workers.for_rows(size.height, [&](int y) {
    for (Plane* plane : {&samples.values, &depth})
      kernels.fill(pooled(y), tilt.row(y), size.width, plane->row(y));
    repeat_sides(depth, y);
  });
  return std::clamp(1 - 4 * tilt.misfit, 0.0, 1.0);
}

// `sums` holds values times weights, and becomes the filled values.
void FirstGuess::pull_and_push(const Job& job, size_t level, Plane& sums, Plane& weights,
                               Plane& reach) {
  const GuessKernels& kernels = DEPTHMEND_KERNELS(job, guess_kernels);
  const Size size = sums.size();
  if (size == Size{1, 1}) {
    sums.row(0)[0] /= weights.row(0)[0];
    reach.row(0)[0] = 0;
    return;
  }
  if (pyramid_.size() == level) pyramid_.emplace_back();
  Pooled& half = pyramid_[level];
  const Size small = size.divided_by(2);
  for (Plane* plane : {&half.sums, &half.weights, &half.reach}) plane->reuse(small);
  half.down.set_box(size, small);
  half.down.prepare(job);
  job.workers.for_bands(small.height, [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      float* sum = half.sums.row(y);
      float* weight = half.weights.row(y);
      half.down.row(sums, y, sum, band.thread);
      half.down.row(weights, y, weight, band.thread);
      kernels.pool(small.width, {sum, weight, nullptr});
    }
  });
  pull_and_push(job, level + 1, half.sums, half.weights, half.reach);
  half.up.set_linear(small, size);
  half.up.prepare(job);
  job.workers.for_bands(size.height, [&](const Band& band) {
    float* guess = rows_.row(band.thread);
    for (int y = band.begin; y < band.end; ++y) {
      half.up.row(half.sums, y, guess, band.thread);
      half.up.row(half.reach, y, reach.row(y), band.thread);
      kernels.top_up(guess, size.width, {sums.row(y), weights.row(y), reach.row(y)});
    }
  });
}

}  // namespace depthmend::learned
