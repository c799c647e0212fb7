#include "learned/sides.h"

#include <algorithm>
#include <cmath>

#include "learned/side_kernels.h"

namespace depthmend::learned {
namespace {

constexpr float kSteep = 0.03F;  // of a pixel's value, to both its sides
constexpr int kMostHops = 24;
constexpr int kRounds = 4;
// Between a scanner's lines, a far road is as steep as a step.
constexpr double kLeastDensity = 0.15;
// Of the median. With more, the samples themselves are in the air, and no edge is sharp.
constexpr double kMostNoise = 0.02;

struct Pixel {
  int x;
  int y;
};

// Where the pixels of a result belong.
class Terrain {
 public:
  Terrain(const Job& job, const Statistics& stats)
      : job_(job), size_(job.guide_size()), stats_(stats) {}

  float* row(int y) const { return job_.result + ptrdiff_t{y} * size_.width; }

  float landing_of(Pixel pixel) const {
    const float own = at(pixel);
    const Around around = look_around(pixel);
    if (!around.airborne) return own;
    const float low = follow(around.lowest, &Around::lowest);
    const float high = follow(around.highest, &Around::highest);
    if (is_measured_between(pixel, low, high)) return own;
    return own - low < high - own ? low : high;
  }

 private:
  struct Around {
    Pixel lowest;
    Pixel highest;
    bool airborne;
  };

  float at(Pixel pixel) const { return row(pixel.y)[pixel.x]; }

  Around look_around(Pixel pixel) const {
    const float own = at(pixel);
    Around around{pixel, pixel, false};
    float low = own;
    float high = own;
    for (int y = std::max(0, pixel.y - 1); y < std::min(size_.height, pixel.y + 2); ++y) {
      for (int x = std::max(0, pixel.x - 1); x < std::min(size_.width, pixel.x + 2); ++x) {
        const float value = row(y)[x];
        if (value < low) around.lowest = {x, y};
        if (value > high) around.highest = {x, y};
        low = std::min(low, value);
        high = std::max(high, value);
      }
    }
    const double unit = stats_.unit * (stats_.inverse ? 1.0 * own * own : 1);
    around.airborne =
        std::min(own - low, high - own) > std::max<double>(kSteep * std::abs(own), unit);
    return around;
  }

  // Down or up the ramp, to the first pixel that is on a surface.
  float follow(Pixel pixel, Pixel Around::*way) const {
    for (int hop = 1; hop < kMostHops; ++hop) {
      const Around around = look_around(pixel);
      if (!around.airborne) break;
      pixel = around.*way;
    }
    return at(pixel);
  }

  // Then the sensor's edge is soft here, or the ramp is a real surface that is seen edge-on.
  bool is_measured_between(Pixel pixel, float low, float high) const {
    const Size sensor = job_.sensor_size();
    const int reach = sensor == size_ ? 0 : 1;
    const auto under = [](int place, int samples, int pixels) {
      return static_cast<int>((2 * int64_t{place} + 1) * samples / (2 * pixels));
    };
    const int column = under(pixel.x, sensor.width, size_.width);
    const int line = under(pixel.y, sensor.height, size_.height);
    const float margin = kSteep * std::abs(at(pixel));
    for (int y = std::max(0, line - reach); y <= std::min(sensor.height - 1, line + reach); ++y) {
      for (int x = std::max(0, column - reach); x <= std::min(sensor.width - 1, column + reach);
           ++x) {
        const float sample = job_.sample(x, y);
        if (sample > low + margin && sample < high - margin && job_.confidence(x, y) > 0)
          return true;
      }
    }
    return false;
  }

  const Job& job_;
  Size size_;
  const Statistics& stats_;
};

}  // namespace

template <typename Body>
void Sides::for_steep_pixels(int y, Body body) const {
  for (int word = 0; word < steep_.width(); ++word) {
    for (uint32_t bits = steep_.row(y)[word]; bits != 0; bits &= bits - 1)
      body(32 * word + __builtin_ctz(bits));
  }
}

// Landing can leave a pixel between two others that landed, so it is done in rounds.
void Sides::take(Job& job, const Statistics& stats, Plane& landings) {
  if (stats.density <= kLeastDensity) return;
  if (stats.noise * stats.unit > kMostNoise * std::abs(stats.centre)) return;
  const StageTimer timer(job, Stage::kOutput);
  const auto mark_steep = DEPTHMEND_KERNELS(job, side_kernels).mark_steep;
  const Size size = job.guide_size();
  const Terrain terrain(job, stats);
  landings.reuse(size);
  steep_.reuse({(size.width + 31) / 32, size.height});
  changed_rows_.assign(size.height, 1);
  for (int round = 0; round < kRounds; ++round) {
    job.workers.for_rows(size.height, [&](int y) {
      const int above = std::max(0, y - 1);
      const int below = std::min(size.height - 1, y + 1);
      if ((changed_rows_[above] | changed_rows_[y] | changed_rows_[below]) != 0) {
        const float* rows[] = {terrain.row(above), terrain.row(y), terrain.row(below)};
        mark_steep(rows, size.width, kSteep, steep_.row(y));
      }
      // Packed to the left, so that little of the plane is touched.
      float* landing = landings.row(y);
      for_steep_pixels(y, [&](int x) { *landing++ = terrain.landing_of({x, y}); });
    });
    job.workers.for_rows(size.height, [&](int y) {
      const float* landing = landings.row(y);
      bool changed = false;
      for_steep_pixels(y, [&](int x) {
        changed |= terrain.row(y)[x] != *landing;
        terrain.row(y)[x] = *landing++;
      });
      changed_rows_[y] = changed ? 1 : 0;
    });
    if (std::count(changed_rows_.begin(), changed_rows_.end(), 1) == 0) break;
  }
}

}  // namespace depthmend::learned
