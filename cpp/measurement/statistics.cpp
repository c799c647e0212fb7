#include "measurement/statistics.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "measurement/census_kernels.h"

namespace depthmend::measurement {
namespace {

constexpr double kUnitOfSpread = 0.003;

// With more noise than this, the passes see a flat frame already, and floats would lose its detail.
constexpr double kMostNoiseOfSpread = 100;

// A count of trials, and the sum of their results.
struct Score {
  double trials;
  double sum;

  Score operator+(const Score& other) const { return {trials + other.trials, sum + other.sum}; }
};

// The mean result of `judge(read, probe, score)`, where `read` gives what the passes work on.
template <typename Judge>
double mean_score(const Job& job, const std::vector<Probe>& probes, const Statistics& stats,
                  Score prior, Judge judge) {
  const auto read = [inverse = stats.inverse, reader = SampleReader(job)](int x, int y) {
    return inverse ? 1 / reader(x, y) : reader(x, y);
  };
  const auto of_band = [&](const Band& band) {
    Score score{};
    for (int i = band.begin; i < band.end; ++i) judge(read, probes[i], score);
    return score;
  };
  const Score total = prior + job.workers.sum_bands(static_cast<int>(probes.size()), of_band);
  return total.sum / total.trials;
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
  const auto judge = [&](const auto& read, const Probe& probe, Score& score) {
    for (int dx = 0; dx < 2; ++dx) {
      const auto at = [&](int i) { return read(probe.x + i * dx, probe.y + i * (1 - dx)); };
      const double step = at(1) - at(-1);
      if (!(std::abs(step) > 8 * stats.unit)) continue;
      if (!(std::abs(at(2) - at(1)) + std::abs(at(-1) - at(-2)) < 0.49 * std::abs(step))) continue;
      score.sum += std::max(-0.5, std::min((at(0) - at(-1)) / step, (at(1) - at(0)) / step));
      score.trials += 1;
    }
  };
  const double mixture = mean_score(job, probes, stats, {4, 4 * kMixtureOfAverages}, judge);
  return std::clamp(1 - mixture / kMixtureOfAverages, -1.0, 1.5);
}

// Across a step the colour should change more than along it. That is so at two thirds of the steps
// or more in real frames, and at half of them with the guide of another scene.
double trust_in_guide(const Job& job, const std::vector<Probe>& probes, const Statistics& stats) {
  const int lag =
      std::max(2, static_cast<int>(std::ceil(5.0 * job.frame.depth_width / job.frame.guide_width)));
  const auto judge = [&](const auto& read, const Probe& probe, Score& score) {
    for (const bool across : {true, false}) {
      const auto x = [&](int out, int along) { return probe.x + lag * (across ? out : along); };
      const auto y = [&](int out, int along) { return probe.y + lag * (across ? along : out); };
      const auto at = [&](int out, int along) { return read(x(out, along), y(out, along)); };
      const double step = std::abs(at(1, 0) - at(-1, 0));
      if (!(step > 8 * stats.unit && std::abs(at(1, 0) + at(-1, 0) - 2 * at(0, 0)) > step / 2))
        continue;
      const int change = colour_distance(job.frame, x(-1, 0), y(-1, 0), x(1, 0), y(1, 0));
      for (const int side : {-1, 1}) {
        if (!(std::abs(at(side, 1) - at(side, -1)) < step / 4)) continue;
        const int usual =
            colour_distance(job.frame, x(side, -1), y(side, -1), x(side, 1), y(side, 1));
        score.sum += change > usual ? 1 : change == usual ? 0.5 : 0;
        score.trials += 1;
      }
    }
  };
  // The prior is for frames with few steps.
  const double wins = mean_score(job, probes, stats, {40, 32}, judge);
  return std::pow(std::clamp((wins - 0.56) / 0.05, 0.0, 1.0), 2);
}

struct Total {
  Census census{0, FLT_MAX, -FLT_MAX};

  Total operator+(const Total& other) const {
    return {{census.valid + other.census.valid, std::min(census.lowest, other.census.lowest),
             std::max(census.highest, other.census.highest)}};
  }
};

Census count_samples(const Job& job) {
  const auto count = DEPTHMEND_KERNELS(job, census_kernels).count;
  const auto of_band = [&](const Band& band) {
    Total total;
    for (int y = band.begin; y < band.end; ++y) total = total + Total{count(job.samples(y))};
    return total;
  };
  return job.workers.sum_bands(job.frame.depth_height, of_band).census;
}

}  // namespace

Scale Statistics::scale() const {
  const auto limited = [](double value) {
    return static_cast<float>(std::clamp<double>(value, -FLT_MAX, FLT_MAX));
  };
  return {inverse, limited(centre), limited(signed_unit()), lowest, highest};
}

bool Steadiness::choose_model(double new_median, bool suggested, bool free) {
  constexpr int kMostDissent = 8;
  const bool alike = std::abs(new_median - median) < 0.15 * std::abs(median);
  median = new_median;
  dissent = std::max(0, dissent + (suggested != inverse ? 1 : -1));
  if (alike && (suggested == inverse || (free && dissent <= kMostDissent))) return inverse;
  noise = 0;
  // A choice that rests on one frame is soon given up.
  dissent = alike ? 0 : kMostDissent - 1;
  return inverse = suggested;
}

double Steadiness::choose_noise(double measured) {
  const bool alike = measured < 1.3 * noise && noise < 1.3 * measured;
  return noise = alike ? noise + 0.15 * (measured - noise) : measured;
}

void Survey::measure_guide(const depthmend_frame& frame, Statistics& stats, Values& values) {
  probe_guide(frame, guide_probes_);
  double total = 0;
  for (const Probe& probe : guide_probes_) total += probe.value;
  stats.guide_noise = deviation({guide_probes_}, 0, values);
  stats.guide_mean =
      guide_probes_.empty() ? 128 : total / static_cast<double>(guide_probes_.size());
}

Statistics Survey::measure(Job& job, Steadiness* steadiness) {
  const StageTimer timer(job, Stage::kMeasure);
  const depthmend_options& options = job.options;
  const Census census = count_samples(job);
  // How many there are varies from frame to frame, and a later frame should not have to allocate.
  const size_t room = std::min(2 * kProbes, job.frame.depth_width * job.frame.depth_height);
  std::vector<Probe>& probes = probes_;
  probes.reserve(room);
  probe_samples(job, census.valid, probes);
  guide_probes_.reserve(most_guide_probes(job.frame));
  for (Values& values : scratches_) {
    values.resize(2 * std::max(probes.capacity(), guide_probes_.capacity()));
  }

  Statistics stats{};
  stats.density = 1.0 * census.valid / job.frame.depth_width / job.frame.depth_height;
  stats.disparity = options.quantity == DEPTHMEND_QUANTITY_DISPARITY;
  const bool invertible = census.lowest > 0 && !stats.disparity;
  const bool automatic = options.noise_model == DEPTHMEND_NOISE_AUTO;
  // Between sparse samples, shape would pass for noise that grows with depth.
  stats.inverse =
      invertible && (automatic ? !stats.is_sparse() && grows_with_depth(job, probes, scratches_)
                               : options.noise_model == DEPTHMEND_NOISE_QUADRATIC);
  if (steadiness != nullptr) {
    stats.inverse = steadiness->choose_model(bulk_of(probes, scratches_[0]).centre, stats.inverse,
                                             invertible && automatic);
  }
  if (stats.inverse) invert(probes);
  Bulk bulk{};
  job.workers.for_parts(2, [&](int part, int /*thread*/) {
    if (part == 0) {
      bulk = bulk_of(probes, scratches_[0]);
    } else {
      measure_guide(job.frame, stats, scratches_[1]);
    }
  });
  const Noise measured = noise_of(job, {probes}, bulk.spread, scratches_);
  const double per_sample_unit = stats.inverse ? bulk.centre * bulk.centre : 1;
  const double found =
      steadiness != nullptr ? steadiness->choose_noise(measured.whole) : measured.whole;
  stats.reported_noise = options.noise >= 0 ? options.noise : found / per_sample_unit;
  const double noise =
      std::min(stats.reported_noise * per_sample_unit, kMostNoiseOfSpread * bulk.spread);
  stats.centre = bulk.centre;
  stats.unit = std::hypot(noise, kUnitOfSpread * bulk.spread);
  stats.spread = bulk.spread / stats.unit;
  stats.noise = noise / stats.unit;
  stats.smear = measured.whole > 0 ? stats.noise * (1 - measured.own / measured.whole) : 0;
  stats.ties = measured.ties;
  stats.sharpness = measure_sharpness(job, probes, stats);
  stats.lowest = census.lowest;
  stats.highest = census.highest;
  stats.guide_trust = trust_in_guide(job, probes, stats);
  return stats;
}

}  // namespace depthmend::measurement
