#include "learned/statistics.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "learned/probes.h"

namespace depthmend::learned {
namespace {

constexpr double kUnitOfSpread = 0.003;

// Fewer samples come from a scanner, whose noise is even. Between them, shape would pass for noise
// that grows with depth.
constexpr double kSparse = 0.15;

double quantile(std::vector<double>& values, double share) {
  const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

std::vector<double> values_of(const std::vector<Probe>& probes) {
  std::vector<double> values;
  values.reserve(probes.size());
  for (const Probe& probe : probes) values.push_back(probe.value);
  return values;
}

// The standard deviation, from the smaller half of the residuals: edges do not reach into that
// half, and unlike a median its mean does not jump when the samples are integers.
double deviation(const std::vector<Probe>& probes, int ring) {
  constexpr double kMeanOfSmallerHalf = 0.3247;  // for a standard normal variable
  std::vector<double> sizes;
  sizes.reserve(probes.size());
  for (const Probe& probe : probes) {
    if (!std::isnan(probe.residuals[ring])) sizes.push_back(probe.residuals[ring]);
  }
  if (sizes.empty()) return 0;
  const auto half = static_cast<ptrdiff_t>(sizes.size() + 1) / 2;
  std::nth_element(sizes.begin(), sizes.begin() + half - 1, sizes.end());
  return std::accumulate(sizes.begin(), sizes.begin() + half, 0.0) / static_cast<double>(half) /
         kMeanOfSmallerHalf;
}

struct Bulk {
  double centre;
  double spread;
};

Bulk bulk_of(std::vector<double>& values) {
  const double centre = quantile(values, 0.5);
  double spread = std::max(quantile(values, 0.85) - quantile(values, 0.15), 0.1 * std::abs(centre));
  if (spread == 0) spread = quantile(values, 1) - quantile(values, 0);
  return {centre, spread == 0 ? 1 : spread};
}

struct Noise {
  double whole;
  double own;   // the part that differs between neighbours
  double ties;  // the share of neighbours that are equal
};

Noise noise_of(const std::vector<Probe>& probes, double spread) {
  // Wider rings see more of shared noise, but in a clean frame they see only shape.
  constexpr double kGrowthFromShape = 1.5;
  const double own = deviation(probes, 0);
  const double shared = deviation(probes, 1);
  double whole = std::max(shared, deviation(probes, 2));
  if (own > 0)
    whole = std::max(own, std::min(whole, shared * std::pow(shared / (kGrowthFromShape * own), 2)));

  // Terraces leave most residuals 0, and are a rounding to their height.
  std::vector<double> rises;
  rises.reserve(2 * probes.size());
  double flat = 0;
  for (const Probe& probe : probes) {
    for (const double step : probe.steps) {
      if (step > 0) rises.push_back(step);
      if (step == 0) ++flat;
    }
  }
  const double ties = flat == 0 ? 0 : flat / (flat + static_cast<double>(rises.size()));
  if (ties > 0.25 && !rises.empty()) {
    const double terrace = quantile(rises, 0.25);
    if (terrace < 0.3 * spread) whole = std::max(whole, terrace / std::sqrt(12.0));
  }
  return {whole, own, ties};
}

// Compares the noise of the nearest and the farthest third.
bool grows_with_depth(const std::vector<Probe>& probes) {
  constexpr int kFewest = 300;
  const auto measured = [](const Probe& probe) { return !std::isnan(probe.residuals[1]); };
  if (std::count_if(probes.begin(), probes.end(), measured) < kFewest) return false;
  std::vector<double> values = values_of(probes);
  const double spread = bulk_of(values).spread;
  const auto noise_within = [&](double low, double high) {
    std::vector<Probe> some;
    some.reserve(probes.size() / 2);
    std::copy_if(probes.begin(), probes.end(), std::back_inserter(some),
                 [&](const Probe& probe) { return probe.value >= low && probe.value <= high; });
    return noise_of(some, spread).whole;
  };
  const double near = noise_within(0, quantile(values, 1.0 / 3));
  const double far = noise_within(quantile(values, 2.0 / 3), INFINITY);
  const double depth_ratio = quantile(values, 5.0 / 6) / quantile(values, 1.0 / 6);
  return near > 0 && far > near * std::max(depth_ratio, 1.3);
}

void invert(std::vector<Probe>& probes) {
  for (Probe& probe : probes) {
    const double square = probe.value * probe.value;
    for (double& residual : probe.residuals) residual /= square;
    for (double& step : probe.steps) step /= square;
    probe.value = 1 / probe.value;
  }
}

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
  return std::clamp(1 - mixture / steps / kMixtureOfAverages, -1.0, 1.5);
}

// Across a step the colour should change more than along it. That is so at two thirds of the steps
// or more in real frames, and at half of them with the guide of another scene.
double trust_in_guide(const Job& job, const std::vector<Probe>& probes, const Statistics& stats) {
  const int lag =
      std::max(2, static_cast<int>(std::ceil(5.0 * job.frame.depth_width / job.frame.guide_width)));
  double trials = 40;  // a prior, for frames with few steps
  double wins = 0.8 * trials;
  for (const Probe& probe : probes) {
    for (const bool across : {true, false}) {
      const auto x = [&](int out, int along) { return probe.x + lag * (across ? out : along); };
      const auto y = [&](int out, int along) { return probe.y + lag * (across ? along : out); };
      const auto at = [&](int out, int along) {
        const double value = sample_or_nan(job, x(out, along), y(out, along));
        return stats.inverse ? 1 / value : value;
      };
      const double step = std::abs(at(1, 0) - at(-1, 0));
      if (!(step > 8 * stats.unit && std::abs(at(1, 0) + at(-1, 0) - 2 * at(0, 0)) > step / 2))
        continue;
      const int change = colour_distance(job.frame, x(-1, 0), y(-1, 0), x(1, 0), y(1, 0));
      for (const int side : {-1, 1}) {
        if (!(std::abs(at(side, 1) - at(side, -1)) < step / 4)) continue;
        const int usual =
            colour_distance(job.frame, x(side, -1), y(side, -1), x(side, 1), y(side, 1));
        wins += change > usual ? 1 : change == usual ? 0.5 : 0;
        trials += 1;
      }
    }
  }
  return std::pow(std::clamp((wins / trials - 0.56) / 0.05, 0.0, 1.0), 2);
}

struct Census {
  double valid = 0;
  float lowest = FLT_MAX;
  float highest = -FLT_MAX;

  Census operator+(const Census& other) const {
    return {valid + other.valid, std::min(lowest, other.lowest), std::max(highest, other.highest)};
  }
};

Census count_samples(const Job& job, Plane& rows) {
  const int width = job.frame.depth_width;
  rows.reuse({width, job.workers.threads()});
  return job.workers.sum_bands(job.frame.depth_height, [&](const Band& band) {
    float* weights = rows.row(band.thread);
    int valid = 0;
    float low = FLT_MAX;
    float high = -FLT_MAX;
    for (int y = band.begin; y < band.end; ++y) {
      const float* samples = job.samples(y);
      job.confidences(y, weights);
#pragma omp simd reduction(+ : valid) reduction(min : low) reduction(max : high)
      for (int x = 0; x < width; ++x) {
        const float sample = samples[x];
        valid += weights[x] > 0 ? 1 : 0;
        low = std::min(low, weights[x] > 0 ? sample : FLT_MAX);
        high = std::max(high, weights[x] > 0 ? sample : -FLT_MAX);
      }
    }
    return Census{static_cast<double>(valid), low, high};
  });
}

void measure_guide(const depthmend_frame& frame, Statistics& stats) {
  const std::vector<Probe> probes = probe_guide(frame);
  const std::vector<double> values = values_of(probes);
  const double total = std::accumulate(values.begin(), values.end(), 0.0);
  stats.guide_noise = deviation(probes, 0);
  stats.guide_mean = values.empty() ? 128 : total / static_cast<double>(values.size());
}

}  // namespace

Statistics measure(const Job& job, Plane& scratch) {
  const depthmend_options& options = job.options;
  const Census census = count_samples(job, scratch);
  std::vector<Probe> probes = probe_samples(job, census.valid);

  Statistics stats{};
  stats.density = census.valid / job.frame.depth_width / job.frame.depth_height;
  stats.disparity = options.quantity == DEPTHMEND_QUANTITY_DISPARITY;
  stats.inverse = census.lowest > 0 && !stats.disparity &&
                  (options.noise_model == DEPTHMEND_NOISE_AUTO
                       ? stats.density > kSparse && grows_with_depth(probes)
                       : options.noise_model == DEPTHMEND_NOISE_QUADRATIC);
  if (stats.inverse) invert(probes);
  std::vector<double> values = values_of(probes);
  const Bulk bulk = bulk_of(values);
  const Noise measured = noise_of(probes, bulk.spread);
  const double per_sample_unit = stats.inverse ? bulk.centre * bulk.centre : 1;
  stats.reported_noise = options.noise >= 0 ? options.noise : measured.whole / per_sample_unit;
  const double noise = stats.reported_noise * per_sample_unit;
  stats.centre = bulk.centre;
  stats.unit = std::hypot(noise, kUnitOfSpread * bulk.spread);
  stats.spread = bulk.spread / stats.unit;
  stats.noise = noise / stats.unit;
  stats.smear = measured.whole > 0 ? stats.noise * (1 - measured.own / measured.whole) : 0;
  stats.ties = measured.ties;
  stats.sharpness = measure_sharpness(job, probes, stats);
  stats.lowest = census.lowest;
  stats.highest = census.highest;
  measure_guide(job.frame, stats);
  stats.guide_trust = trust_in_guide(job, probes, stats);
  return stats;
}

}  // namespace depthmend::learned
