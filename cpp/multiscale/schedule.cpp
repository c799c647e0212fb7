#include "multiscale/schedule.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace depthmend::multiscale {
namespace {

// Every stencil is its own mirror image, so that flips commute with restoration.
std::vector<Offset> stencil_of(int links) {
  if (links == 4) return {{1, 0}, {0, 1}, {2, 2}, {-2, 2}};
  if (links == 6) return {{1, 0}, {0, 1}, {2, 2}, {-2, 2}, {4, 0}, {0, 4}};
  if (links == 12) {
    return {{1, 0},  {0, 1},  {1, 1}, {-1, 1}, {2, 1}, {1, 2},
            {-1, 2}, {-2, 1}, {4, 0}, {0, 4},  {3, 3}, {-3, 3}};
  }
  return {{1, 0},  {0, 1}, {1, 1},  {-1, 1}, {3, 1}, {1, 3}, {-1, 3},
          {-3, 1}, {4, 4}, {-4, 4}, {8, 0},  {0, 8}, {5, 0}, {0, 5}};
}

struct Effort {
  int links;
  int iterations;
  int steps;
  double min_step;
};

// The constants were fitted to these; bench/twin.py has the same table.
Effort effort_of(bool fast, Stage stage, double factor, double ratio, bool last) {
  if (fast) {
    if (factor > 3) return {4, 1, 3 * factor > ratio ? 0 : 4, 0.3};
    if (stage == Stage::kFill) return {4, 2, 3, 0};
    if (stage == Stage::kRefine) return {6, 1, 4, 0};
    return last ? Effort{4, 2, 3, 0} : Effort{6, 2, 4, 0};
  }
  if (factor > 3) return last ? Effort{12, 2, 4, 0.3} : Effort{12, 3, 5, 0.15};
  return stage == Stage::kRefine && last ? Effort{14, 3, 7, 0} : Effort{12, 4, 5, 0};
}

Features features_of(const Statistics& stats, double factor, double ratio, int iteration,
                     int iterations) {
  constexpr double kTypicalSpread = 20;
  constexpr double kVisibleGrain = 5;
  Features features{};
  features[kOne] = 1;
  features[kOctave] = std::log2(std::max(factor, 1.0));
  features[kFirst] = std::max(0.0, 1 - features[kOctave]);
  features[kLast] = std::max(0.0, 1 - std::log2(ratio / factor));
  features[kRatio] = std::log2(ratio) - 2;
  features[kUnity] = 1 / ratio;
  features[kNoise] = std::log(kTypicalSpread / std::max(stats.spread, 3.0));
  features[kClean] = 1 - stats.noise;
  features[kFaint] = std::log(0.1 + 0.9 * stats.noise);
  features[kExact] = std::max(0.0, 1 - 100 * stats.noise);
  features[kInverse] = stats.inverse ? 1 : 0;
  features[kSmear] = stats.smear;
  features[kSharp] = stats.sharpness;
  features[kSparse] = std::max(0.0, 1 - 2 * stats.density);
  features[kGrain] = std::log(std::hypot(1, stats.guide_noise * factor / ratio / kVisibleGrain));
  features[kProgress] = iteration / std::max(iterations - 1.0, 1.0);
  features[kFinal] = iteration == iterations - 1 ? features[kLast] : 0;
  return features;
}

// Each is exp(coefficients . features).
Constants fitted_constants(int32_t preset, Stage stage, const Features& features) {
  const double* row =
      fitted_table() + (preset * kStageCount + static_cast<size_t>(stage)) * kStageSize;
  Constants constants{};
  for (double& constant : constants) {
    constant = std::exp(std::inner_product(features.begin(), features.end(), row, 0.0));
    row += kFeatureCount;
  }
  return constants;
}

}  // namespace

int Level::reach() const {
  int reach = 0;
  for (const Offset& link : stencil) reach = std::max(reach, link.dy);
  return steps > 0 ? reach : 0;
}

std::vector<Level> plan_levels(const Job& job, const Statistics& stats,
                               const std::vector<Size>& fill_sizes) {
  const depthmend_options& options = job.options;
  const Size sensor{job.frame.depth_width, job.frame.depth_height};
  const Size guide{job.frame.guide_width, job.frame.guide_height};
  const double ratio = std::sqrt(1.0 * guide.width * guide.height / sensor.width / sensor.height);
  const bool fast = options.preset == DEPTHMEND_PRESET_FAST;

  std::vector<Level> levels;
  const auto add = [&](Stage stage, Size size, double factor) {
    constexpr int kStepLimit = 500;  // when a tolerance ends the solve instead
    const Effort effort = effort_of(fast, stage, factor, ratio, size == guide);
    const int steps = options.solver_tolerance > 0 && effort.steps > 0 ? kStepLimit : effort.steps;
    Level level{stage,
                size,
                stencil_of(effort.links),
                steps,
                options.solver_tolerance,
                effort.min_step,
                fast ? 1 : 2,
                !fast && stage == Stage::kSensor,
                {}};
    const int count = options.iterations > 0 ? options.iterations : effort.iterations;
    for (int i = 0; i < count; ++i) {
      level.iterations.push_back(
          fitted_constants(options.preset, stage, features_of(stats, factor, ratio, i, count)));
      if (stage != Stage::kFill) level.iterations.back()[kSmoothness] *= options.smoothing;
    }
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
