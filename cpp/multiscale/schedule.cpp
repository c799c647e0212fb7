#include "multiscale/schedule.h"

#include <algorithm>
#include <cmath>

namespace depthmend::multiscale {
namespace {

// Every stencil is its own mirror image, so that flips commute with restoration.
std::vector<Offset> twelve_links() {
  return {{1, 0},  {0, 1},  {1, 1}, {-1, 1}, {2, 1}, {1, 2},
          {-1, 2}, {-2, 1}, {4, 0}, {0, 4},  {3, 3}, {-3, 3}};
}
std::vector<Offset> six_links() { return {{1, 0}, {0, 1}, {2, 2}, {-2, 2}, {3, 0}, {0, 3}}; }
std::vector<Offset> four_links() { return {{1, 0}, {0, 1}, {2, 2}, {-2, 2}}; }

void set_accurate_effort(Level& level, bool last) {
  level.stencil = twelve_links();
  level.iterations = level.factor > 3 && last ? 3 : 4;
  level.steps = level.factor > 3 && last ? 5 : 6;
  if (level.factor > 3) level.min_step = last ? 0.2 : 0.1;
}

void set_fast_effort(Level& level, bool last) {
  const bool large = last && level.factor > 3;
  level.stencil = large ? four_links() : six_links();
  level.iterations = large ? 1 : 2;
  level.steps = large ? 3 : 4;
  if (level.factor > 3) level.min_step = last ? 0.5 : 0.25;
}

Features features_of(const Statistics& stats, double factor, double ratio) {
  constexpr double kTypicalSpread = 20;
  Features features{};
  features[kOne] = 1;
  features[kOctave] = std::log2(std::max(factor, 1.0));
  features[kLast] = std::max(0.0, 1 - std::log2(ratio / factor));
  features[kRatio] = std::log2(ratio) - 2;
  features[kNoise] = std::log(kTypicalSpread / std::max(stats.spread, 3.0));
  features[kClean] = 1 - stats.noise;
  features[kSharp] = stats.sharpness;
  features[kSparse] = std::clamp(1 - 2 * stats.density, 0.0, 1.0);
  return features;
}

}  // namespace

std::vector<Level> plan_levels(const Job& job, const Statistics& stats,
                               const std::vector<Size>& fill_sizes) {
  const depthmend_options& options = job.options;
  const Size sensor{job.frame.depth_width, job.frame.depth_height};
  const Size guide{job.frame.guide_width, job.frame.guide_height};
  const double ratio = std::sqrt(1.0 * guide.width * guide.height / sensor.width / sensor.height);
  const bool fast = options.preset == DEPTHMEND_PRESET_FAST;

  std::vector<Level> levels;
  const auto add = [&](Stage stage, Size size, double factor) {
    Level level{stage, size, factor, {}, 0, 0, 0, 0, {}};
    (fast ? set_fast_effort : set_accurate_effort)(level, size == guide);
    if (options.iterations > 0) level.iterations = options.iterations;
    if (options.solver_tolerance > 0) {
      constexpr int kStepLimit = 500;
      level.tolerance = options.solver_tolerance;
      level.steps = kStepLimit;
    }
    level.constants = fitted_constants(options.preset, stage, features_of(stats, factor, ratio));
    if (stage != Stage::kFill) level.constants[kSmoothness] *= options.smoothing;
    levels.push_back(level);
  };

  for (auto size = fill_sizes.rbegin(); size != fill_sizes.rend(); ++size) {
    add(Stage::kFill, *size, 0.5);
  }
  add(Stage::kSensor, sensor, 1);
  // A last step of less than this would be a level that adds little.
  constexpr double kSmallestStep = 1.3;
  for (int factor = fast ? 2 : 1; factor * kSmallestStep < ratio; factor *= 2) {
    const Size size{std::min(sensor.width * factor, guide.width),
                    std::min(sensor.height * factor, guide.height)};
    add(Stage::kRefine, size, factor);
  }
  add(Stage::kRefine, guide, ratio);
  return levels;
}

}  // namespace depthmend::multiscale
