#include "learned/samples.h"

#include <algorithm>
#include <cmath>

namespace depthmend::learned {
namespace {

// Keeps every square and sum finite.
constexpr double kLargestValue = 1e7;

struct Moments {
  double n, x, y, v, xx, xy, yy, xv, yv, vv;

  Moments operator+(const Moments& m) const {
    return {n + m.n,   x + m.x,   y + m.y,   v + m.v,   xx + m.xx,
            xy + m.xy, yy + m.yy, xv + m.xv, yv + m.yv, vv + m.vv};
  }
};

Moments moments_of_row(const float* values, const float* confidence, int width, double y) {
  double n = 0, x = 0, v = 0, xx = 0, xv = 0, vv = 0;
#pragma omp simd reduction(+ : n, x, v, xx, xv, vv)
  for (int i = 0; i < width; ++i) {
    const double known = confidence[i] > 0 ? 1.0F : 0.0F;
    const double value = values[i];
    n += known, x += known * i, xx += known * i * i;
    v += value, xv += value * i, vv += value * value;
  }
  return {n, x, n * y, v, xx, x * y, n * y * y, xv, v * y, vv};
}

struct Tilt {
  float across, down, centre_x, centre_y;
  double misfit;  // the mean square of what it leaves

  float at(int x, int y) const {
    return across * (static_cast<float>(x) - centre_x) + down * (static_cast<float>(y) - centre_y);
  }
};

// The least-squares plane, faded out unless it explains nearly all of the samples. A pyramid alone
// would turn a few points of a plane into terraces.
Tilt dominant_tilt(const Job& job, const Plane& values, const Plane& confidence) {
  const Moments m = job.workers.sum_bands(values.height(), [&](const Band& band) {
    Moments total{};
    for (int y = band.begin; y < band.end; ++y) {
      total = total + moments_of_row(values.row(y), confidence.row(y), values.width(), y);
    }
    return total;
  });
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
  return {static_cast<float>(fade * across), static_cast<float>(fade * down),
          static_cast<float>(m.x / m.n), static_cast<float>(m.y / m.n), misfit};
}

}  // namespace

void Samples::load(const Job& job, const Statistics& stats, Plane& reach, Plane& sums,
                   Plane& known) {
  const Size size = job.sensor_size();
  for (Plane* plane : {&values, &confidence, &reach, &sums, &known}) plane->reuse(size);
  normalise(job, stats);
  planarity = 0;
  if (stats.density == 1) {
    job.workers.for_rows(size.height, [&](int y) { std::fill_n(reach.row(y), size.width, 0.0F); });
    return;
  }
  const Tilt tilt = dominant_tilt(job, values, confidence);
  planarity = std::clamp(1 - 4 * tilt.misfit, 0.0, 1.0);
  job.workers.for_rows(size.height, [&, tilt, width = size.width](int y) {
    const float* value = values.row(y);
    const float* trust = confidence.row(y);
    float* weight = known.row(y);
    float* sum = sums.row(y);
#pragma omp simd
    for (int x = 0; x < width; ++x) {
      weight[x] = trust[x] > 0 ? 1.0F : 0.0F;
      sum[x] = weight[x] * (value[x] - tilt.at(x, y));
    }
  });
  rows_.reuse({size.width, job.workers.threads()});
  fill(job, 0, sums, known, reach);
  job.workers.for_rows(size.height, [&, tilt, width = size.width](int y) {
    float* value = values.row(y);
    const float* weight = known.row(y);
    const float* guess = sums.row(y);
#pragma omp simd
    for (int x = 0; x < width; ++x) value[x] += (1 - weight[x]) * (guess[x] + tilt.at(x, y));
  });
}

void Samples::normalise(const Job& job, const Statistics& stats) {
  const double scale = 1 / stats.signed_unit();
  job.workers.for_rows(values.height(), [&, scale, stats, width = values.width()](int y) {
    float* value = values.row(y);
    float* weight = confidence.row(y);
    const float* samples = job.samples(y);
    job.confidences(y, weight);
#pragma omp simd
    for (int x = 0; x < width; ++x) {
      const double sample = samples[x];
      const double units = ((stats.inverse ? 1 / sample : sample) - stats.centre) * scale;
      const auto limited =
          static_cast<float>(std::min(kLargestValue, std::max(-kLargestValue, units)));
      value[x] = weight[x] > 0 ? limited : 0;
    }
  });
}

// Pull and push: `sums` holds values times weights, and becomes the filled values.
void Samples::fill(const Job& job, size_t depth, Plane& sums, Plane& weights, Plane& reach) {
  const Size size = sums.size();
  if (size == Size{1, 1}) {
    sums.row(0)[0] /= weights.row(0)[0];
    reach.row(0)[0] = 0;
    return;
  }
  if (pyramid_.size() == depth) pyramid_.emplace_back();
  Pooled& half = pyramid_[depth];
  const Size small = size.divided_by(2);
  for (Plane* plane : {&half.sums, &half.weights, &half.reach}) plane->reuse(small);
  half.down.set_box(size, small);
  half.down.prepare(job);
  job.workers.for_bands(small.height, [&, width = small.width](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) {
      float* sum = half.sums.row(y);
      float* weight = half.weights.row(y);
      half.down.row(sums, y, sum, band.thread);
      half.down.row(weights, y, weight, band.thread);
#pragma omp simd
      for (int x = 0; x < width; ++x) {
        const float gain = 1 / std::max(0.25F, weight[x]);
        sum[x] *= gain;
        weight[x] = std::min(1.0F, 4 * weight[x]);
      }
    }
  });
  fill(job, depth + 1, half.sums, half.weights, half.reach);
  half.up.set_linear(small, size);
  half.up.prepare(job);
  job.workers.for_bands(size.height, [&, width = size.width](const Band& band) {
    float* guess = rows_.row(band.thread);
    for (int y = band.begin; y < band.end; ++y) {
      float* value = sums.row(y);
      float* far = reach.row(y);
      const float* weight = weights.row(y);
      half.up.row(half.sums, y, guess, band.thread);
      half.up.row(half.reach, y, far, band.thread);
#pragma omp simd
      for (int x = 0; x < width; ++x) {
        value[x] += (1 - weight[x]) * guess[x];
        far[x] = (1 - weight[x]) * (1 + far[x]);
      }
    }
  });
}

}  // namespace depthmend::learned
