#include "paper/start.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "paper/guess.h"

namespace depthmend::paper {
namespace {

// Low enough that a twentieth of wild samples does not set the scale.
constexpr double kRangePercentile = 0.9;

// Farther from the samples, a range changes nothing more, but levels would not fit a float.
constexpr double kMostMisfit = 1e6;

// Sums of squares of anything larger could overflow a float.
constexpr double kMaxLevels = 1e12;

double high_percentile(std::vector<float>& sizes) {
  if (sizes.empty()) return 1;
  const auto chosen = sizes.begin() + static_cast<ptrdiff_t>(kRangePercentile * sizes.size());
  std::nth_element(sizes.begin(), chosen, sizes.end());
  return *chosen;
}

template <typename SetAxis>
void resize(Job& job, Resampler& resampler, SetAxis set, const Plane& in, int width, int height,
            Plane& out) {
  set(resampler.x, in.width(), width);
  set(resampler.y, in.height(), height);
  out.reshape(width, height);
  resampler.apply(job, in, out);
}

void cubic(Axis& axis, int from, int to) { axis.set_cubic(from, to); }
void linear(Axis& axis, int from, int to) { axis.set_linear(from, to); }
void box(Axis& axis, int from, int to) { axis.set_box(from, to); }

}  // namespace

Units Start::measure(const Job& job) {
  double lowest = FLT_MAX;
  sizes_.clear();
  for (int y = 0; y < job.frame.depth_height; ++y) {
    for (int x = 0; x < job.frame.depth_width; ++x) {
      if (job.confidence(x, y) == 0) continue;
      const float sample = job.sample(x, y);
      lowest = std::min<double>(lowest, sample);
      if (sample != 0) sizes_.push_back(std::abs(sample));
    }
  }
  const double usual = high_percentile(sizes_);
  const double given = job.options.depth_range;
  const double range =
      given == 0 ? usual : std::clamp(given, usual / kMostMisfit, usual * kMostMisfit);
  // The cubic's overshoot at a tall edge must not turn a depth into the marker of a hole.
  return {range / 255, lowest > 0 ? lowest / 2 : -FLT_MAX};
}

bool has_holes(const Job& job) {
  for (int y = 0; y < job.frame.depth_height; ++y) {
    for (int x = 0; x < job.frame.depth_width; ++x) {
      if (job.confidence(x, y) == 0) return true;
    }
  }
  return false;
}

// In a large hole, this method's own links are too short to bring in the right surface.
void Start::guess_samples(Job& job) {
  const depthmend_frame& frame = job.frame;
  const Plane guess = guess_depth(job);
  resize(job, resampler_, box, guess, frame.depth_width, frame.depth_height, samples_);
}

Units Start::enlarge(Job& job, bool holes, Plane& initial, Plane& confidence) {
  const depthmend_frame& frame = job.frame;
  const Units units = measure(job);
  if (holes) guess_samples(job);
  samples_.reshape(frame.depth_width, frame.depth_height);
  confidence_.reshape(frame.depth_width, frame.depth_height);
  job.workers.for_rows(frame.depth_height, [&](int y) {
    for (int x = 0; x < frame.depth_width; ++x) {
      confidence_.row(y)[x] = job.confidence(x, y);
      float& sample = samples_.row(y)[x];
      const double levels = (confidence_.row(y)[x] > 0 ? job.sample(x, y) : sample) / units.level;
      sample = std::clamp(levels, -kMaxLevels, kMaxLevels);
    }
  });
  resize(job, resampler_, cubic, samples_, frame.guide_width, frame.guide_height, initial);
  resize(job, resampler_, linear, confidence_, frame.guide_width, frame.guide_height, confidence);
  return units;
}

}  // namespace depthmend::paper
