#include "learned/conditions.h"

#include <algorithm>
#include <cmath>

namespace depthmend::learned {
namespace {

double doublings(int from, int to) { return std::min(4.0, std::log2(1.0 * to / from)); }

double spread_of(const Statistics& stats) {
  return std::log(std::clamp(stats.spread, 1.0, 400.0) / 50) / 2;
}

Conditions narrowed(const std::array<double, kConditions>& values) {
  Conditions conditions{};
  std::copy(values.begin(), values.end(), conditions.begin());
  return conditions;
}

}  // namespace

Conditions conditions_of(const Job& job, const Statistics& stats, Size grid, Size source) {
  return narrowed({2 * stats.noise - 1, 2 * stats.smear, 2 * stats.ties, stats.sharpness,
                   std::log(stats.density) / 3, spread_of(stats), std::log1p(stats.guide_noise) / 2,
                   stats.disparity ? 1.0 : 0.0, stats.inverse ? 1.0 : 0.0,
                   doublings(job.frame.depth_width, grid.width) / 2,
                   doublings(source.width, job.frame.guide_width) / 2,
                   grid == job.guide_size() ? 1.0 : 0.0});
}

Conditions surface_conditions(const Job& job, const Statistics& stats, double ripple,
                              const std::array<double, 3>& by_lag) {
  const auto share = [&](int ring) { return std::log(by_lag[ring] / ripple + 0.2); };
  return narrowed({2 * stats.noise - 1, 2 * stats.smear, 2 * stats.ties, stats.sharpness,
                   std::log(ripple) + 1, share(0), share(1), share(2), spread_of(stats),
                   stats.guide_trust, stats.inverse ? 1.0 : 0.0,
                   doublings(job.frame.depth_width, job.frame.guide_width) / 2});
}

float colour_scale(const Job& job, const Statistics& stats, Size grid) {
  const double noise = stats.guide_noise * grid.width / job.frame.guide_width;
  return static_cast<float>(stats.guide_trust / (0.5 + 0.02 * stats.guide_mean + noise));
}

// The finer the grid, the less a low step gains from it.
float plain_bend(const Job& job, const Statistics& stats, Size grid) {
  return static_cast<float>((0.07 + 0.003 * stats.spread) *
                            std::pow(0.5 * grid.width / job.frame.depth_width, 1.5));
}

Scale scale_of(const Statistics& stats) {
  const auto limited = [](double value) {
    return static_cast<float>(std::clamp<double>(value, -FLT_MAX, FLT_MAX));
  };
  return {stats.inverse, limited(stats.centre), limited(stats.signed_unit()), stats.lowest,
          stats.highest};
}

}  // namespace depthmend::learned
