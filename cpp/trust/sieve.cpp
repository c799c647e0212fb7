#include "trust/sieve.h"

#include <cmath>

#include "common/cells.h"
#include "trust/view.h"

namespace depthmend::trust {
namespace {

// In samples: how far away a pixel's surface is looked for. A sensor's own mixtures are narrow. A
// ramp that the restoration has made may be wider, but it departs from its samples.
constexpr int kLag = 2;
constexpr int kDepartedLag = 6;

// The lesser of two slopes, or 0 if they are opposed.
float common_slope(float a, float b) {
  return std::max(std::min(a, b), std::min(std::max(a, b), 0.0F));
}

bool is_between(float one, float own, float other, float tolerance) {
  const float limit = tolerance * std::abs(own);
  return (own - one > limit && other - own > limit) || (one - own > limit && own - other > limit);
}

// `at(i)` is the nearness i lags along a line.
template <typename At>
bool lies_between_surfaces(At at, float tolerance) {
  const float own = at(0), limit = tolerance * std::abs(own);
  const auto continues = [&](int side) {
    const float slope = common_slope(at(side) - at(2 * side), at(2 * side) - at(3 * side));
    return std::abs(at(side) + slope - own) <= limit;
  };
  return is_between(at(-1), own, at(1), tolerance) && !continues(-1) && !continues(1);
}

// A guess may draw the samples beside it into the air, with no surface behind them to show it.
bool is_near_guess(const Job& job, const Fills& fills, int x, int y) {
  const Size size = job.sensor_size();
  for (int i = -kLag; i <= kLag; ++i) {
    if (fills.known(y)[std::clamp(x + i, 0, size.width - 1)] == 0 ||
        fills.known(std::clamp(y + i, 0, size.height - 1))[x] == 0) {
      return true;
    }
  }
  return false;
}

}  // namespace

void Sieve::apply(const Job& job, const Fills& fills) {
  const Size size = job.guide_size();
  tolerance_ = tolerance(job);
  nearness_.reuse(size);
  find_cells(size.width, job.frame.depth_width, cells_);
  job.workers.for_rows(size.height, [&](int y) {
    const float* row = job.result + ptrdiff_t{y} * size.width;
    std::transform(row, row + size.width, nearness_.row(y),
                   [&](float value) { return nearness(job, value); });
  });
  job.workers.for_rows(size.height, [&](int y) { sift_row(job, fills, y); });
}

void Sieve::sift_row(const Job& job, const Fills& fills, int y) const {
  const depthmend_frame& frame = job.frame;
  const int row = cell_at(y, frame.guide_height, frame.depth_height);
  const uint8_t* known = fills.known(row);
  const SampleRow samples = job.samples(row);
  const int lag = kLag * frame.guide_width / frame.depth_width;
  const int departed_lag = kDepartedLag * frame.guide_width / frame.depth_width;
  const bool enlarged = job.sensor_size() != job.guide_size();
  float* result = job.result + ptrdiff_t{y} * frame.guide_width;
  for (int x = 0; x < frame.guide_width; ++x) {
    const int cell = cells_[x];
    const float sample = sample_or_nan(samples, cell);
    const bool departed = departs(result[x], sample, tolerance_);
    if (known[cell] == 0) {
      result[x] = NAN;
    } else if (is_flying(x, y, lag) || (departed && (is_flying(x, y, departed_lag) ||
                                                     is_near_guess(job, fills, cell, row)))) {
      result[x] = enlarged || is_flying_sample(job, cell, row) ? NAN : sample;
    }
  }
}

bool Sieve::is_flying(int x, int y, int lag) const {
  const auto across = [&](int i) {
    return nearness_.row(y)[std::clamp(x + i * lag, 0, nearness_.width() - 1)];
  };
  const auto down = [&](int i) {
    return nearness_.row(std::clamp(y + i * lag, 0, nearness_.height() - 1))[x];
  };
  return lies_between_surfaces(across, tolerance_) || lies_between_surfaces(down, tolerance_);
}

bool Sieve::is_flying_sample(const Job& job, int x, int y) const {
  const auto at = [&](int dx, int dy) {
    const int column = std::clamp(x + dx, 0, nearness_.width() - 1);
    const int row = std::clamp(y + dy, 0, nearness_.height() - 1);
    return job.confidence(column, row) > 0 ? nearness(job, job.sample(column, row))
                                           : nearness_.row(row)[column];
  };
  return is_between(at(-kLag, 0), at(0, 0), at(kLag, 0), tolerance_) ||
         is_between(at(0, -kLag), at(0, 0), at(0, kLag), tolerance_);
}

}  // namespace depthmend::trust
