#include "paper/start.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace depthmend::paper {
namespace {

// Low enough that a twentieth of wild samples does not set the scale.
constexpr double kRangePercentile = 0.9;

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
  const bool range_given = job.options.depth_range != 0;
  double lowest = FLT_MAX;
  sizes_.clear();
  for (int y = 0; y < job.frame.depth_height; ++y) {
    for (int x = 0; x < job.frame.depth_width; ++x) {
      if (job.confidence(x, y) == 0) continue;
      const float sample = job.sample(x, y);
      lowest = std::min<double>(lowest, sample);
      if (!range_given && sample != 0) sizes_.push_back(std::abs(sample));
    }
  }
  const double range = range_given ? job.options.depth_range : high_percentile(sizes_);
  // The cubic's overshoot at a tall edge must not turn a depth into the marker of a hole.
  return {range / 255, lowest > 0 ? lowest / 2 : -FLT_MAX};
}

Units Start::enlarge(Job& job, Plane& initial, Plane& confidence) {
  const depthmend_frame& frame = job.frame;
  const Units units = measure(job);
  Plane& samples = layers_.front().sums;
  samples.reshape(frame.depth_width, frame.depth_height);
  confidence_.reshape(frame.depth_width, frame.depth_height);
  job.workers.for_rows(frame.depth_height, [&](int y) {
    for (int x = 0; x < frame.depth_width; ++x) {
      confidence_.row(y)[x] = job.confidence(x, y);
      const double levels = confidence_.row(y)[x] > 0 ? job.sample(x, y) / units.level : 0;
      samples.row(y)[x] = std::clamp(levels, -kMaxLevels, kMaxLevels);
    }
  });
  fill_holes(job);
  resize(job, resampler_, cubic, samples, frame.guide_width, frame.guide_height, initial);
  resize(job, resampler_, linear, confidence_, frame.guide_width, frame.guide_height, confidence);
  return units;
}

void Start::fill_holes(Job& job) {
  Plane& cover = layers_.front().cover;
  cover.reshape(confidence_.width(), confidence_.height());
  job.workers.for_rows(cover.height(), [&](int y) {
    for (int x = 0; x < cover.width(); ++x) cover.row(y)[x] = confidence_.row(y)[x] > 0 ? 1 : 0;
  });
  push_pull(job, 0);
}

void Start::push_pull(Job& job, size_t depth) {
  Layer& fine = layers_[depth];
  const int width = fine.sums.width();
  const int height = fine.sums.height();
  if (width == 1 && height == 1) {
    fine.sums.row(0)[0] /= fine.cover.row(0)[0];
    return;
  }
  if (layers_.size() == depth + 1) layers_.emplace_back();
  Layer& half = layers_[depth + 1];
  resize(job, resampler_, box, fine.sums, (width + 1) / 2, (height + 1) / 2, half.sums);
  resize(job, resampler_, box, fine.cover, (width + 1) / 2, (height + 1) / 2, half.cover);
  push_pull(job, depth + 1);
  resize(job, resampler_, linear, half.sums, width, height, fine.coarse);
  job.workers.for_rows(height, [&](int y) {
    for (int x = 0; x < width; ++x) {
      fine.sums.row(y)[x] += (1 - fine.cover.row(y)[x]) * fine.coarse.row(y)[x];
    }
  });
}

}  // namespace depthmend::paper
