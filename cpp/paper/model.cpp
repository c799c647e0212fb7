#include "paper/model.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace depthmend::paper {
namespace {

// The paper's values at 1, 2, 4, 8 and 16x, interpolated in the logarithm of the ratio.
double printed_alpha(double ratio) {
  constexpr std::array<double, 5> kAlphas{0.8, 0.7, 0.75, 0.8, 0.9};
  const double octave = std::min(4.0, std::log2(ratio));
  const int below = std::min(3, static_cast<int>(octave));
  return kAlphas[below] + (octave - below) * (kAlphas[below + 1] - kAlphas[below]);
}

double falloff(double variance) { return -1 / (2 * std::log(2.0) * variance); }

// Finite even for 0.
double log_share(double share) { return share > 0 ? std::log2(share) : -1000; }

double window_sum(int radius, double space_falloff) {
  double line = 0;
  for (int d = -radius; d <= radius; ++d) line += std::exp2(space_falloff * d * d);
  return line * line;
}

}  // namespace

Model::Model(const depthmend_options& options, double ratio) {
  const double alpha = options.alpha < 0 ? printed_alpha(ratio) : options.alpha;
  const bool robust_data = options.data_term == DEPTHMEND_DATA_ROBUST_PATCH;
  radius = options.radius;
  data_radius = robust_data ? radius : 0;
  log_data_share = log_share(1 - alpha);
  log_link_share = log_share(alpha);
  space_falloff = falloff(options.sigma_space * options.sigma_space);
  color_falloff = falloff(3 * options.sigma_color * options.sigma_color);
  data_falloff = robust_data ? falloff(1) : 0;
  link_falloff = options.smoothness_term == DEPTHMEND_SMOOTHNESS_ROBUST ? falloff(1) : 0;
  descent = options.bandwidth_step / window_sum(radius, space_falloff);
  diffusion = options.bandwidth_step * options.bandwidth_smoothness;
  min_bandwidth = options.min_bandwidth;
}

}  // namespace depthmend::paper
