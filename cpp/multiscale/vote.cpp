#include "multiscale/vote.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "multiscale/ballot.h"

namespace depthmend::multiscale {
namespace {

constexpr int kReach = 32;   // pixels
constexpr float kStep = 10;  // a larger difference lies between two surfaces

float square(float value) { return value * value; }

struct Pixel {
  int x;
  int y;
};

float at(const Plane& plane, Pixel pixel) { return plane.row(pixel.y)[pixel.x]; }

// Where a ray from a hole ends: on a sample, or else at its full reach.
struct Hit {
  Pixel pixel;
  float distance;
  bool found;
};

// The two rays along one line.
using Chord = std::array<Hit, 2>;
using Chords = std::array<Chord, 4>;

struct Voters {
  const SampleGrid& samples;
  const ColorPlanes& color;
  const Workspace& work;
  float nearer;  // the sign of a step towards the camera
  float least_likeness;

  float likeness(Pixel a, Pixel b, float sigma) const {
    float distance = 0;
    for (const Plane& plane : color) distance += square(at(plane, a) - at(plane, b));
    return 1 / square(1 + distance / square(2 * sigma));
  }

  bool poll(Ballot& ballot, Pixel hole, Pixel sample, float distance, float rise) const {
    constexpr float kColorSigma = 15;
    return ballot.add(at(samples.values, sample) + rise,
                      at(samples.weights, sample) / square(distance + 0.5F),
                      least_likeness + likeness(hole, sample, kColorSigma));
  }

  Hit cast(Pixel from, int dx, int dy) const {
    const auto room = [](int position, int step, int size) {
      return step == 0 ? kReach : (step > 0 ? size - 1 - position : position);
    };
    const Size size = samples.size();
    const int steps =
        std::min({kReach, room(from.x, dx, size.width), room(from.y, dy, size.height)});
    const float length = dx != 0 && dy != 0 ? std::sqrt(2.0F) : 1;
    const float* weights = samples.weights.row(from.y) + from.x;
    const ptrdiff_t stride = dy * samples.weights.stride() + dx;
    for (int step = 1; step <= steps; ++step) {
      if (weights[step * stride] > 0) {
        return {{from.x + step * dx, from.y + step * dy}, static_cast<float>(step) * length, true};
      }
    }
    return {from, kReach * length, false};
  }

  // How much nearer the chord's first end is than its second; 0 unless that is a step.
  float step_along(const Chord& chord) const {
    if (!chord[0].found || !chord[1].found) return 0;
    const float step =
        nearer * (at(samples.values, chord[0].pixel) - at(samples.values, chord[1].pixel));
    return std::abs(step) > kStep ? step : 0;
  }

  // Each sample votes for where its own slope leads.
  float by_distance(Pixel hole, const Chords& chords) const {
    Ballot ballot;
    for (const Chord& chord : chords) {
      for (const auto& [sample, distance, found] : chord) {
        if (!found) continue;
        const float rise = at(work.slope_x, sample) * static_cast<float>(hole.x - sample.x) +
                           at(work.slope_y, sample) * static_cast<float>(hole.y - sample.y);
        poll(ballot, hole, sample, distance, rise);
      }
    }
    return ballot.decide(at(work.depth, hole));
  }

  // Only colour can speak for the nearer side.
  float as_shadow(Pixel hole, const Chords& chords) const {
    constexpr float kColorSigma = 4;
    constexpr float kLeastLikeness = 0.1F;
    constexpr float kOddsOfTheFarSide = 5;
    Ballot ballot;
    for (const Chord& chord : chords) {
      const float step = step_along(chord);
      if (step == 0) continue;
      for (const bool far : {false, true}) {
        const Pixel sample = chord[(step > 0) == far ? 1 : 0].pixel;
        ballot.add(
            at(samples.values, sample), 1,
            kLeastLikeness + (far ? kOddsOfTheFarSide : 1) * likeness(hole, sample, kColorSigma));
      }
    }
    return ballot.decide(at(work.depth, hole));
  }

  // A hole that runs far along a step, between its two sides, is likely its shadow.
  float by_rays(Pixel hole) const {
    // Not round numbers, on which lengths in whole pixels would tie.
    constexpr float kPerhapsShadow = 2.01F;
    constexpr float kShadow = 4.01F;
    const auto chord_along = [&](int dx, int dy) {
      return Chord{cast(hole, dx, dy), cast(hole, -dx, -dy)};
    };
    const Chords chords{chord_along(1, 0), chord_along(0, 1), chord_along(1, 1),
                        chord_along(1, -1)};
    float length = 0;
    float width = INFINITY;
    for (const Chord& chord : chords) {
      const float span = chord[0].distance + chord[1].distance;
      length = std::max(length, span);
      if (step_along(chord) != 0) width = std::min(width, span);
    }
    if (length > kShadow * width) return as_shadow(hole, chords);
    const float own = at(work.depth, hole);
    const float chosen = by_distance(hole, chords);
    return length > kPerhapsShadow * width && nearer * (chosen - own) > kStep ? own : chosen;
  }

  // Rays would pass between sparse samples, so all in a window vote, unless it is crowded.
  float by_window(Pixel hole, int radius, const Plane& next_sample) const {
    const Size size = samples.size();
    const int left = std::max(0, hole.x - radius);
    const int right = std::min(size.width - 1, hole.x + radius);
    Ballot ballot;
    for (int y = std::max(0, hole.y - radius); y <= std::min(size.height - 1, hole.y + radius);
         ++y) {
      const float* next = next_sample.row(y);
      for (int x = static_cast<int>(next[left]); x <= right; x = static_cast<int>(next[x + 1])) {
        const auto squared =
            static_cast<float>((x - hole.x) * (x - hole.x) + (y - hole.y) * (y - hole.y));
        if (!poll(ballot, hole, {x, y}, std::sqrt(squared), 0)) return by_rays(hole);
      }
    }
    return ballot.decide(at(work.depth, hole));
  }
};

// For each column, and one past the last, the first from it on that has a sample.
void index_samples(const Job& job, const Plane& weights, Plane& next_sample) {
  job.workers.for_rows(weights.height(), [&](int y) {
    float* next = next_sample.row(y);
    next[weights.width()] = static_cast<float>(weights.width());
    for (int x = weights.width() - 1; x >= 0; --x) {
      next[x] = weights.row(y)[x] > 0 ? static_cast<float>(x) : next[x + 1];
    }
  });
}

}  // namespace

void vote_in_holes(const Job& job, const Statistics& stats, const SampleGrid& samples,
                   const ColorPlanes& color, Workspace& work) {
  constexpr double kWindow = 1.41;  // its radius, in distances between samples
  // Smeared or projected samples have their edges a little off the guide's, so colour counts less.
  const double least_likeness = 0.03 + 0.3 * (stats.sparse() ? 1 : std::min(1.0, stats.smear));
  const Voters voters{samples, color, work, stats.larger_is_nearer ? 1.0F : -1.0F,
                      static_cast<float>(least_likeness)};
  const int radius = std::min(kReach, static_cast<int>(kWindow / std::sqrt(stats.density)));
  if (stats.sparse()) index_samples(job, samples.weights, work.residual);
  job.workers.for_rows(samples.size().height, [&](int y) {
    for (int x = 0; x < samples.size().width; ++x) {
      if (samples.weights.row(y)[x] > 0) continue;
      work.depth.row(y)[x] =
          stats.sparse() ? voters.by_window({x, y}, radius, work.residual) : voters.by_rays({x, y});
    }
  });
}

}  // namespace depthmend::multiscale
