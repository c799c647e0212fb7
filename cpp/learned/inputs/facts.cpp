#include "learned/inputs/facts.h"

#include <algorithm>
#include <cmath>

namespace depthmend::learned {
namespace {

double doublings(int from, int to) { return std::min(4.0, std::log2(1.0 * to / from)); }

double spread_of(const measurement::Statistics& stats) {
  return std::log(std::clamp(stats.spread, 1.0, 400.0) / 50) / 2;
}

Conditions narrowed(const std::array<double, kConditions>& values) {
  Conditions conditions{};
  std::copy(values.begin(), values.end(), conditions.begin());
  return conditions;
}

}  // namespace

Conditions Facts::conditions(Size grid, Size source) const {
  return narrowed({2 * stats.noise - 1, 2 * stats.smear, 2 * stats.ties, stats.sharpness,
                   std::log(stats.density) / 3, spread_of(stats), std::log1p(stats.guide_noise) / 2,
                   stats.disparity ? 1.0 : 0.0, stats.inverse ? 1.0 : 0.0,
                   doublings(base.width, grid.width) / 2, doublings(source.width, guide.width) / 2,
                   grid == guide ? 1.0 : 0.0});
}

Conditions Facts::surface_conditions(double ripple, const std::array<double, 3>& by_lag) const {
  const auto share = [&](int ring) { return std::log(by_lag[ring] / ripple + 0.2); };
  return narrowed({2 * stats.noise - 1, 2 * stats.smear, 2 * stats.ties, stats.sharpness,
                   std::log(ripple) + 1, share(0), share(1), share(2), spread_of(stats),
                   stats.guide_trust, stats.inverse ? 1.0 : 0.0,
                   doublings(base.width, guide.width) / 2});
}

float Facts::colour_scale(Size grid) const {
  const double noise = stats.guide_noise * grid.width / guide.width;
  return static_cast<float>(stats.guide_trust / (0.5 + 0.02 * stats.guide_mean + noise));
}

// The finer the grid, the less a low step gains from it.
float Facts::plain_bend(Size grid) const {
  return static_cast<float>((0.07 + 0.003 * stats.spread) *
                            std::pow(0.5 * grid.width / base.width, 1.5));
}

}  // namespace depthmend::learned
