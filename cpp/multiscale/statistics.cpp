#include "multiscale/statistics.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "multiscale/neighbours.h"

namespace depthmend::multiscale {
namespace {

constexpr int kProbes = 6144;
constexpr double kUnitOfSpread = 0.01;

struct Probe {
  int x;
  int y;
  double value;
};

// What is left of a sample after its neighbours' surface is taken away, scaled like the noise.
struct Residual {
  double value;
  double size;
};

// Visits one pixel in `step`. The choice is mirror-symmetric, so that flips commute with
// restoration, and shifts from row to row, so that it cannot fall between a sensor's columns.
template <typename Visit>
void visit_subset(int width, int height, int step, Visit visit) {
  for (int y = 0; y < height; ++y) {
    const auto folded = static_cast<uint32_t>(std::min(y, height - 1 - y));
    for (int x = static_cast<int>((folded * 2654435761U) >> 8U) % step; 2 * x < width; x += step) {
      visit(x, y);
      if (2 * x + 1 < width) visit(width - 1 - x, y);
    }
  }
}

std::vector<Probe> choose_probes(const Job& job, int step) {
  std::vector<Probe> probes;
  visit_subset(job.frame.depth_width, job.frame.depth_height, step, [&](int x, int y) {
    if (job.confidence(x, y) > 0) probes.push_back({x, y, job.sample(x, y)});
  });
  return probes.empty() ? choose_probes(job, 1) : probes;
}

double quantile(std::vector<double>& values, double share) {
  const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

// The standard deviation, from the smaller half of the sizes: edges do not reach into that half,
// and unlike a median its mean does not jump when the samples are integers.
double deviation(std::vector<double> sizes) {
  constexpr double kMeanOfSmallerHalf = 0.3247;  // for a standard normal variable
  if (sizes.empty()) return 0;
  const auto half = static_cast<ptrdiff_t>(sizes.size() + 1) / 2;
  std::nth_element(sizes.begin(), sizes.begin() + half - 1, sizes.end());
  return std::accumulate(sizes.begin(), sizes.begin() + half, 0.0) / static_cast<double>(half) /
         kMeanOfSmallerHalf;
}

// The second difference in x of the second difference in y, which is 0 on planes and upright edges.
template <typename Read>
double mixed_difference(Read read) {
  const auto across = [&](int dy) { return read(-1, dy) - 2 * read(0, dy) + read(1, dy); };
  return std::abs(across(-1) - 2 * across(0) + across(1)) / 6;
}

double sample_or_nan(const Job& job, int x, int y) {
  const bool inside = x >= 0 && y >= 0 && x < job.frame.depth_width && y < job.frame.depth_height;
  return inside && job.confidence(x, y) > 0 ? job.sample(x, y) : NAN;
}

std::vector<Residual> grid_residuals(const Job& job, const std::vector<Probe>& probes, int lag) {
  std::vector<Residual> residuals;
  residuals.reserve(probes.size());
  for (const Probe& probe : probes) {
    const double size = mixed_difference(
        [&](int dx, int dy) { return sample_or_nan(job, probe.x + lag * dx, probe.y + lag * dy); });
    if (!std::isnan(size)) residuals.push_back({probe.value, size});
  }
  return residuals;
}

// The distance from a least-squares plane through the nearest samples.
std::optional<double> plane_residual(const Job& job, const Probe& probe) {
  constexpr double kRidge = 1e-3;  // for neighbours that lie on one line
  double n = 0, x = 0, y = 0, v = 0, xx = kRidge, xy = 0, yy = kRidge, xv = 0, yv = 0;
  visit_rings(probe.x, probe.y, job.frame.depth_width, job.frame.depth_height, [&](int i, int j) {
    if (job.confidence(i, j) == 0) return false;
    const double dx = i - probe.x;
    const double dy = j - probe.y;
    const double dv = job.sample(i, j) - probe.value;
    n += 1, x += dx, y += dy, v += dv;
    xx += dx * dx, xy += dx * dy, yy += dy * dy, xv += dx * dv, yv += dy * dv;
    return true;
  });
  if (n < 4) return std::nullopt;
  xx -= x * x / n, xy -= x * y / n, yy -= y * y / n, xv -= x * v / n, yv -= y * v / n;
  const double determinant = xx * yy - xy * xy;
  const double along_x = (yy * x - xy * y) / n / determinant;
  const double along_y = (xx * y - xy * x) / n / determinant;
  const double leverage = (1 + along_x * x + along_y * y) / n;
  return std::abs(v / n - along_x * xv - along_y * yv) / std::sqrt(1 + leverage);
}

std::vector<Residual> scattered_residuals(const Job& job, const std::vector<Probe>& probes) {
  std::vector<Residual> residuals;
  for (const Probe& probe : probes) {
    if (const auto size = plane_residual(job, probe)) residuals.push_back({probe.value, *size});
  }
  return residuals;
}

// Compares the noise of the nearest and the farthest third.
bool grows_with_depth(const std::vector<Residual>& residuals) {
  constexpr size_t kFewest = 300;
  if (residuals.size() < kFewest) return false;
  std::vector<double> values;
  values.reserve(residuals.size());
  for (const Residual& residual : residuals) values.push_back(residual.value);
  const double near_limit = quantile(values, 1.0 / 3);
  const double far_limit = quantile(values, 2.0 / 3);
  std::vector<double> near;
  std::vector<double> far;
  for (const Residual& residual : residuals) {
    if (residual.value <= near_limit) near.push_back(residual.size);
    if (residual.value >= far_limit) far.push_back(residual.size);
  }
  const double depth_ratio = quantile(values, 5.0 / 6) / quantile(values, 1.0 / 6);
  const double near_noise = deviation(near);
  return near_noise > 0 && deviation(far) > near_noise * std::max(depth_ratio, 1.3);
}

double noise_of(const std::vector<Residual>& residuals, bool inverse) {
  std::vector<double> sizes;
  sizes.reserve(residuals.size());
  for (const auto& [value, size] : residuals)
    sizes.push_back(inverse ? size / value / value : size);
  return deviation(std::move(sizes));
}

struct Noise {
  double deviation;
  double smear;
};

// Real sensors smooth their own noise over a few pixels, so wider lags see more of it. The narrow
// one caps that, because in a clean frame the wider ones see only shape.
struct NoiseEvidence {
  std::vector<Residual> narrow;
  std::vector<Residual> wide;
  std::vector<Residual> widest;

  NoiseEvidence(const Job& job, const std::vector<Probe>& probes)
      : narrow(grid_residuals(job, probes, 1)) {
    const int lag = std::min(4, std::min(job.frame.depth_width, job.frame.depth_height) / 128);
    if (10 * narrow.size() < probes.size()) {
      narrow = scattered_residuals(job, probes);
    } else if (lag > 1) {
      wide = grid_residuals(job, probes, lag);
      widest = grid_residuals(job, probes, 2 * lag);
    }
    if (20 * wide.size() < probes.size()) wide = narrow;
    if (20 * widest.size() < probes.size()) widest = wide;
  }

  Noise noise(bool inverse) const {
    constexpr double kGrowthFromShape = 1.5;
    constexpr double kLargestGrowth = 8;
    const double own = noise_of(narrow, inverse);
    if (own == 0) return {0, 0};
    const double shared = noise_of(wide, inverse);
    const double projected = shared * shared / (kGrowthFromShape * own);
    const double deviation = std::min(
        kLargestGrowth * own, std::max(shared, std::min(projected, noise_of(widest, inverse))));
    return {deviation, std::log(std::max(1.0, deviation / (kGrowthFromShape * own)))};
  }
};

// Looks at how far the middle sample of each clear step lies from the nearer side.
double measure_sharpness(const Job& job, const std::vector<Probe>& probes,
                         const Statistics& stats) {
  constexpr double kMixtureOfAverages = 0.16;
  constexpr double kPriorSteps = 4;
  double mixture = kPriorSteps * kMixtureOfAverages;
  double steps = kPriorSteps;
  for (const Probe& probe : probes) {
    for (int dx = 0; dx < 2; ++dx) {
      const auto at = [&](int i) {
        const double value = sample_or_nan(job, probe.x + i * dx, probe.y + i * (1 - dx));
        return stats.inverse ? 1 / value : value;
      };
      const double step = at(1) - at(-1);
      if (!(std::abs(step) > 8 * stats.unit)) continue;
      if (!(std::abs(at(2) - at(1)) + std::abs(at(-1) - at(-2)) < 0.49 * std::abs(step))) continue;
      mixture += std::max(-0.5, std::min((at(0) - at(-1)) / step, (at(1) - at(0)) / step));
      steps += 1;
    }
  }
  return std::clamp(1 - mixture / steps / kMixtureOfAverages, 0.0, 1.0);
}

double measure_guide_noise(const depthmend_frame& frame) {
  const int width = frame.guide_width - 2;
  const int height = frame.guide_height - 2;
  if (width < 1 || height < 1) return 0;
  std::vector<double> sizes;
  visit_subset(width, height, 1 + width * height / (kProbes / 4), [&](int x, int y) {
    sizes.push_back(mixed_difference([&](int dx, int dy) {
      const uint8_t* row = frame.guide + ptrdiff_t{y + 1 + dy} * frame.guide_stride;
      const int green = (x + 1 + dx) * frame.guide_channels + frame.guide_channels / 2;
      return 1.0 * row[green];
    }));
  });
  return deviation(std::move(sizes));
}

struct Census {
  double valid;
  bool all_positive;
};

Census count_samples(Job& job) {
  const auto count = [&](auto matches) {
    return job.workers.sum_bands(job.frame.depth_height, [&](const Band& band) {
      double total = 0;
      for (int y = band.begin; y < band.end; ++y) {
        int count = 0;
        for (int x = 0; x < job.frame.depth_width; ++x) count += matches(x, y) ? 1 : 0;
        total += count;
      }
      return total;
    });
  };
  return {
      count([&](int x, int y) { return job.confidence(x, y) > 0; }),
      count([&](int x, int y) { return job.sample(x, y) <= 0 && job.confidence(x, y) > 0; }) == 0};
}

}  // namespace

Statistics measure(Job& job) {
  const depthmend_options& options = job.options;
  const Census census = count_samples(job);
  const std::vector<Probe> probes =
      choose_probes(job, 1 + static_cast<int>(census.valid) / kProbes);
  const NoiseEvidence evidence(job, probes);

  Statistics stats{};
  stats.inverse = census.all_positive && options.quantity == DEPTHMEND_QUANTITY_DEPTH &&
                  (options.noise_model == DEPTHMEND_NOISE_AUTO
                       ? grows_with_depth(evidence.wide)
                       : options.noise_model == DEPTHMEND_NOISE_QUADRATIC);
  stats.larger_is_nearer = stats.inverse || options.quantity == DEPTHMEND_QUANTITY_DISPARITY;
  std::vector<double> values;
  values.reserve(probes.size());
  for (const Probe& probe : probes) values.push_back(stats.inverse ? 1 / probe.value : probe.value);
  stats.centre = quantile(values, 0.5);
  double spread =
      std::max(quantile(values, 0.85) - quantile(values, 0.15), 0.1 * std::abs(stats.centre));
  if (spread == 0) spread = quantile(values, 1) - quantile(values, 0);
  if (spread == 0) spread = 1;

  const double per_sample_unit = stats.inverse ? stats.centre * stats.centre : 1;
  const Noise measured = evidence.noise(stats.inverse);
  stats.reported_noise = options.noise >= 0 ? options.noise : measured.deviation / per_sample_unit;
  const double noise = stats.reported_noise * per_sample_unit * std::sqrt(options.smoothing);
  stats.unit = std::hypot(noise, kUnitOfSpread * spread);
  stats.noise = noise / stats.unit;
  stats.spread = spread / stats.unit;
  // It fades out with the noise, so that the rounding of a clean frame cannot decide it.
  stats.smear = measured.smear * std::min(1.0, 20 * stats.noise);
  stats.sharpness = measure_sharpness(job, probes, stats);
  stats.density = census.valid / job.frame.depth_width / job.frame.depth_height;
  stats.guide_noise = measure_guide_noise(job.frame);
  return stats;
}

}  // namespace depthmend::multiscale
