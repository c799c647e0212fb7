#include "learned/finish/sides.h"

#include <algorithm>
#include <cmath>

#include "learned/finish/side_kernels.h"

namespace depthmend::learned {
namespace {

constexpr float kSteep = 0.03F;  // of a pixel's value, to both its sides
constexpr int kMostHops = 24;
constexpr int kRounds = 4;
constexpr double kMostNoise = 0.02;

struct Pixel {
  int x;
  int y;
};

float* row_of(const Job& job, int y) { return job.result + ptrdiff_t{y} * job.frame.guide_width; }

// Where the pixels of a result belong.
class Terrain {
 public:
  Terrain(const Job& job, const PlaneOf<uint32_t>& ways)
      : job_(job), size_(job.guide_size()), ways_(ways) {}

  float landing_of(Pixel pixel) const {
    const float own = at(pixel);
    const float low = follow(pixel, 0);
    const float high = follow(pixel, 4);
    if (is_measured_between(pixel, low, high)) return own;
    return own - low < high - own ? low : high;
  }

 private:
  float at(Pixel pixel) const { return row_of(job_, pixel.y)[pixel.x]; }

  // Down or up the ramp, by which bits of the ways it takes, to the first pixel on a surface.
  float follow(Pixel pixel, int first_bit) const {
    for (int hop = 0; hop < kMostHops; ++hop) {
      const Ways ways = reinterpret_cast<const Ways*>(ways_.row(pixel.y))[pixel.x];
      if (ways == 0) break;
      const int place = (ways >> first_bit) & 0xf;
      pixel = {std::clamp(pixel.x + place % 3 - 1, 0, size_.width - 1),
               std::clamp(pixel.y + place / 3 - 1, 0, size_.height - 1)};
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
    const int column = reach == 0 ? pixel.x : under(pixel.x, sensor.width, size_.width);
    const int line = reach == 0 ? pixel.y : under(pixel.y, sensor.height, size_.height);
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
  const PlaneOf<uint32_t>& ways_;
};

}  // namespace

template <typename Body>
void Sides::for_airborne(int y, Body body) const {
  const uint32_t* blocks = airborne_.row(y);
  for (int block = 0, count = airborne_.width(); block < count; ++block) {
    for (uint32_t bits = blocks[block]; bits != 0; bits &= bits - 1)
      body(kBlock * block + __builtin_ctz(bits));
  }
}

// Landing can leave a pixel between two others that landed, so it is done in rounds.
void Sides::take(Job& job, const measurement::Statistics& stats, Scratch& scratch) {
  if (!stats.shows_steps(kMostNoise)) return;
  const StageTimer timer(job, Stage::kOutput);
  const Size size = job.guide_size();
  const Size blocks{size.divided_by(kBlock).width, size.height};
  const Scratch::Scope scope(scratch);
  Plane& landings = scratch.take(size);
  ways_.reuse({size.divided_by(4).width, size.height});
  airborne_.reuse(blocks);
  changed_.reuse(blocks);
  marks_.reuse({blocks.width, job.workers.threads()});
  std::fill(changed_.row(0), changed_.row(size.height), 1);
  const Terrain terrain(job, ways_);
  for (int round = 0; round < kRounds; ++round) {
    survey(job, stats);
    job.workers.for_rows(size.height, [&](int y) {
      // Packed to the left, so that little of the plane is touched.
      float* landing = landings.row(y);
      for_airborne(y, [&](int x) { *landing++ = terrain.landing_of({x, y}); });
    });
    if (!land(job, landings)) break;
  }
}

void Sides::survey(const Job& job, const measurement::Statistics& stats) {
  const auto survey_row = DEPTHMEND_KERNELS(job, side_kernels).survey;
  const Steepness rule{kSteep, std::abs(stats.scale().signed_unit), stats.inverse};
  const Size size = job.guide_size();
  job.workers.for_bands(size.height, [&](const Band& band) {
    uint32_t* marks = marks_.row(band.thread);
    for (int y = band.begin; y < band.end; ++y) {
      const int above = std::max(0, y - 1);
      const int below = std::min(size.height - 1, y + 1);
      const uint32_t* changed[] = {changed_.row(above), changed_.row(y), changed_.row(below)};
      for (int block = 0, count = marks_.width(); block < count; ++block)
        marks[block] = changed[0][block] | changed[1][block] | changed[2][block];
      const float* rows[] = {row_of(job, above), row_of(job, y), row_of(job, below)};
      survey_row(rows, size.width, rule, marks, airborne_.row(y),
                 reinterpret_cast<Ways*>(ways_.row(y)));
    }
  });
}

bool Sides::land(const Job& job, const Plane& landings) {
  const auto land_band = [&](const Band& band) {
    int moved = 0;
    for (int y = band.begin; y < band.end; ++y) {
      const float* landing = landings.row(y);
      float* depth = row_of(job, y);
      uint32_t* changed = changed_.row(y);
      std::fill_n(changed, changed_.width(), 0);
      for_airborne(y, [&](int x) {
        const int moves = depth[x] != *landing ? 1 : 0;
        depth[x] = *landing++;
        changed[std::max(0, x - 1) / kBlock] |= moves;
        changed[(x + 1) / kBlock] |= moves;
        moved += moves;
      });
    }
    return moved;
  };
  return job.workers.sum_bands(landings.height(), land_band) > 0;
}

}  // namespace depthmend::learned
