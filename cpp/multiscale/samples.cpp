#include "multiscale/samples.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "multiscale/kernels.h"
#include "multiscale/neighbours.h"

namespace depthmend::multiscale {
namespace {

// Keeps every square and sum in the solver finite.
constexpr double kLargestValue = 1e7;
constexpr float kOutlierMargin = 6.01F;  // not a round number, on which integer samples would tie

template <typename Matches>
double count_weights(const Job& job, const Plane& weights, Matches matches) {
  return job.workers.sum_bands(weights.height(), [&](const Band& band) {
    int count = 0;
    for (int y = band.begin; y < band.end; ++y) {
      const float* row = weights.row(y);
      for (int x = 0; x < weights.width(); ++x) count += matches(row[x]) ? 1 : 0;
    }
    return static_cast<double>(count);
  });
}

bool needs_pooling(const Job& job, const SampleGrid& grid) {
  return grid.size() != Size{1, 1} &&
         count_weights(job, grid.weights, [](float weight) { return hollowness(weight) > 0; }) > 0;
}

// A bit for each quadrant that an offset lies in or borders on.
unsigned quadrants_of(int dx, int dy) {
  const unsigned sides = (dx >= 0 ? 1U : 0U) | (dx <= 0 ? 2U : 0U);
  return (dy >= 0 ? sides : 0U) | (dy <= 0 ? sides << 2U : 0U);
}

// Sparse samples may be alone on their surface, so only two kinds are dropped: wild ones, and those
// with nearer ones all round, which the scanner saw past something that hides them from the camera.
bool is_stray(const SampleGrid& grid, const Statistics& stats, int x, int y) {
  const double wild = std::max<double>(kOutlierMargin, 0.25 * stats.spread);
  int valid = 0;
  int above = 0;
  int below = 0;
  unsigned hidden_from = 0;
  visit_rings(x, y, grid.size().width, grid.size().height, [&](int i, int j) {
    if (grid.weights.row(j)[i] == 0) return false;
    const float difference = grid.values.row(j)[i] - grid.values.row(y)[x];
    ++valid;
    above += difference > wild ? 1 : 0;
    below += difference < -wild ? 1 : 0;
    if ((stats.larger_is_nearer ? difference : -difference) > kOutlierMargin) {
      hidden_from |= quadrants_of(i - x, j - y);
    }
    return true;
  });
  return hidden_from == quadrants_of(0, 0) ||
         (valid >= 6 && above + below == valid && std::min(above, below) < 2);
}

}  // namespace

void Samples::load(Job& job, const Statistics& stats) {
  stats_ = stats;
  if (grids_.empty()) grids_.emplace_back();
  for (Plane* plane : {&grids_[0].values, &grids_[0].weights, &scratch_}) {
    plane->reshape(job.frame.depth_width, job.frame.depth_height, 1);
  }
  normalise(job);
  if (stats.sparse()) {
    screen_sparse(job);
  } else {
    // The second pass catches outliers that only other outliers agreed with.
    screen_dense(job);
    keep_screened(job);
    screen_dense(job);
  }
  keep_screened(job);
  find_range(job);
  for (grid_count_ = 1; needs_pooling(job, coarsest()); ++grid_count_) {
    if (static_cast<int>(grids_.size()) == grid_count_) grids_.emplace_back();
    if (static_cast<int>(reducers_.size()) < grid_count_) reducers_.emplace_back();
    pool(job, grids_[grid_count_ - 1], grids_[grid_count_], reducers_[grid_count_ - 1]);
  }
}

void Samples::normalise(const Job& job) {
  // Pooling multiplies weights together, and must not lose one to underflow.
  constexpr float kSmallestWeight = 1e-6F;
  const double scale = 1 / stats_.unit;
  job.workers.for_rows(job.frame.depth_height, [&](int y) {
    float* values = grids_[0].values.row(y);
    float* weights = grids_[0].weights.row(y);
    for (int x = 0; x < job.frame.depth_width; ++x) {
      const float weight = job.confidence(x, y);
      const double sample = weight > 0 ? job.sample(x, y) : 1;
      const double value = ((stats_.inverse ? 1 / sample : sample) - stats_.centre) * scale;
      values[x] =
          weight > 0 ? static_cast<float>(std::clamp(value, -kLargestValue, kLargestValue)) : 0;
      weights[x] = weight > 0 ? std::max(weight, kSmallestWeight) : 0;
    }
  });
}

// A sample between two surfaces is a flying pixel at the guide's size. At lower resolution it is a
// mixture that tells where the edge lies.
void Samples::screen_dense(const Job& job) {
  const SampleKernels& kernels =
      *dispatch(job.options.instruction_set, [](auto isa) { return &sample_kernels(isa); });
  const auto mixed_trust =
      static_cast<float>(std::min(1.0, 1.0 * job.frame.guide_width / job.frame.depth_width - 1));
  job.workers.for_rows(scratch_.height(), [&](int y) {
    kernels.screen(grids_[0].values, grids_[0].weights, y, kOutlierMargin, mixed_trust,
                   scratch_.row(y));
  });
}

void Samples::screen_sparse(const Job& job) {
  const SampleGrid& grid = grids_[0];
  job.workers.for_rows(grid.size().height, [&](int y) {
    for (int x = 0; x < grid.size().width; ++x) {
      const float weight = grid.weights.row(y)[x];
      scratch_.row(y)[x] = weight > 0 && !is_stray(grid, stats_, x, y) ? weight : 0;
    }
  });
}

// If no sample agrees with its neighbours, there is nothing better to go by than all of them.
void Samples::keep_screened(Job& job) {
  if (count_weights(job, scratch_, [](float weight) { return weight > 0; }) > 0) {
    std::swap(scratch_, grids_[0].weights);
  }
}

void Samples::find_range(const Job& job) {
  const Size size = grids_[0].size();
  row_lows_.resize(size.height);
  row_highs_.resize(size.height);
  job.workers.for_rows(size.height, [&](int y) {
    const float* weights = grids_[0].weights.row(y);
    const float* samples = job.frame.depth + ptrdiff_t{y} * job.frame.depth_stride;
    float low = FLT_MAX;
    float high = -FLT_MAX;
#pragma omp simd reduction(min : low) reduction(max : high)
    for (int x = 0; x < size.width; ++x) {
      const float sample = samples[x];
      low = std::min(low, weights[x] > 0 ? sample : FLT_MAX);
      high = std::max(high, weights[x] > 0 ? sample : -FLT_MAX);
    }
    row_lows_[y] = low;
    row_highs_[y] = high;
  });
  lowest_ = *std::min_element(row_lows_.begin(), row_lows_.end());
  highest_ = *std::max_element(row_highs_.begin(), row_highs_.end());
}

void Samples::pool(Job& job, const SampleGrid& fine, SampleGrid& coarse, Resampler& reduce) {
  const Size from = fine.size();
  const Size to = from.divided_by(2);
  coarse.values.reshape(to.width, to.height);
  coarse.weights.reshape(to.width, to.height);
  reduce.x.set_box(from.width, to.width);
  reduce.y.set_box(from.height, to.height);
  job.workers.for_rows(from.height, [&](int y) {
    std::transform(fine.values.row(y), fine.values.row(y) + from.width, fine.weights.row(y),
                   scratch_.row(y), std::multiplies<>());
  });
  reduce.apply(job, scratch_, coarse.values);
  reduce.apply(job, fine.weights, coarse.weights);
  job.workers.for_rows(to.height, [&](int y) {
    float* values = coarse.values.row(y);
    float* weights = coarse.weights.row(y);
    for (int x = 0; x < to.width; ++x) {
      values[x] /= std::max(weights[x], FLT_MIN);
      weights[x] = std::min(1.0F, 4 * weights[x]);
    }
  });
}

void Samples::denormalise(const float* values, int count, float* out) const {
  const auto unit = static_cast<float>(std::min<double>(stats_.unit, FLT_MAX));
  const auto centre = static_cast<float>(std::min<double>(stats_.centre, FLT_MAX));
  const float lowest = lowest_;
  const float highest = highest_;
  const auto bounded = [=](float value) { return std::min(highest, std::max(lowest, value)); };
  if (stats_.inverse) {
    std::transform(values, values + count, out, [=](float value) {
      return bounded(1 / std::max(FLT_MIN, value * unit + centre));
    });
  } else {
    std::transform(values, values + count, out,
                   [=](float value) { return bounded(value * unit + centre); });
  }
}

}  // namespace depthmend::multiscale
