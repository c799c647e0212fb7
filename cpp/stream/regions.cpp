#include "stream/regions.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace depthmend::stream {
namespace {

constexpr float kLeastAgreeing = 0.3F;
// What is left of a frame's tallies one frame later.
constexpr float kMemory = 0.75F;
// The scatter, in bounds, until it is measured. In motion it is also the most, since a change
// of the scene that has no trend looks like noise.
constexpr float kFirstScatter = 0.3F;
constexpr float kLeastScatter = 0.05F;
constexpr float kMostScatter = 1.2F;
// In units.
constexpr float kWidestScatter = 1.7F;

float sum_around(const Plane& plane, int x, int y) {
  float total = 0;
  for (int j = std::max(0, y - 1); j <= std::min(y + 1, plane.height() - 1); ++j) {
    for (int i = std::max(0, x - 1); i <= std::min(x + 1, plane.width() - 1); ++i) {
      total += plane.row(j)[i];
    }
  }
  return total;
}

double sum_of(const Plane& plane) {
  double total = 0;
  for (int y = 0; y < plane.height(); ++y) {
    total = std::accumulate(plane.row(y), plane.row(y) + plane.width(), total);
  }
  return total;
}

void fill(Plane& plane, float value) { std::fill(plane.row(0), plane.row(plane.height()), value); }

// 0 at `from`, and 1 at `to`.
float ramp(float value, float from, float to) {
  return std::clamp((value - from) / (to - from), 0.0F, 1.0F);
}

// Noise and ragged outlines stay near their mean. What moves, however slowly, leaves it behind.
float on_the_move(const Habits& habits, int x, int y) {
  const float ratio = habits.sums[kFromAnchor].row(y)[x] / (habits.sums[kFromLast].row(y)[x] + 1);
  return ramp(ratio, 1.1F, 1.3F);
}

}  // namespace

void Habits::reuse(Size blocks) {
  for (Plane& plane : sums) plane.reuse(blocks);
  calm.reuse(blocks);
}

void Regions::reuse(Size blocks) {
  blocks_ = blocks;
  for (Plane& plane : tallies) plane.reuse(blocks);
  for (Plane& plane : verdicts) plane.reuse(blocks);
}

bool Regions::show_a_cut() const {
  return !(sum_of(tallies[kAgreeing]) > kLeastAgreeing * sum_of(tallies[kMeasured]));
}

void Regions::start(Habits& after) {
  after.reuse(blocks_);
  for (Plane& plane : after.sums) fill(plane, 0);
  for (Plane& plane : verdicts) fill(plane, 0);
  fill(after.calm, 0);
  after.frames = 1;
}

void Regions::judge(const Habits& before, Habits& after) {
  after.reuse(blocks_);
  after.frames = std::min(before.frames + 1, Habits::kSeasoned);
  // Where much of the frame moves, the camera does, and what seems calm only lacks relief.
  const float standing = 1 - ramp(add_tallies(before, after), 0.3F, 0.5F);
  for (int y = 0; y < blocks_.height; ++y) {
    for (int x = 0; x < blocks_.width; ++x) {
      judge_block(before, after, before.frames == 1 ? 0 : standing, x, y);
    }
  }
}

float Regions::add_tallies(const Habits& before, Habits& after) const {
  float total = 0;
  for (int y = 0; y < blocks_.height; ++y) {
    for (int x = 0; x < blocks_.width; ++x) {
      for (int tally = 0; tally < kHabits; ++tally) {
        const float now = sum_around(tallies[tally], x, y), usual = before.sums[tally].row(y)[x];
        // The others need three frames. The first unrest stands for all before it.
        const float first = tally == kUnrest ? now : 0;
        after.sums[tally].row(y)[x] = before.frames == 1 ? first : now + kMemory * (usual - now);
      }
      total += on_the_move(after, x, y);
    }
  }
  return total / static_cast<float>(blocks_.width * blocks_.height);
}

void Regions::judge_block(const Habits& before, Habits& after, float standing, int x, int y) {
  const auto now = [&](int tally) { return sum_around(tallies[tally], x, y); };
  const auto usual = [&](int tally) { return before.sums[tally].row(y)[x]; };

  // The flow does not tell how far a surface has come nearer, so that is measured.
  const float weight = now(kWeight) + 1e-3F;
  const float flowing = ramp(now(kMoving) / weight, 0, 0.3F);
  verdicts[kDrift].row(y)[x] = now(kChange) / weight;
  verdicts[kFlowing].row(y)[x] = flowing;

  const float starting = ramp(now(kUnrest) / (usual(kUnrest) + 2), 2, 3);
  const float calm = standing * (1 - on_the_move(after, x, y)) * (1 - starting);
  verdicts[kCalm].row(y)[x] = after.calm.row(y)[x] = calm;

  const float resting = calm * (1 - flowing);
  const float steady = usual(kSteady) + 1;
  verdicts[kScatter].row(y)[x] =
      std::clamp((usual(kScatterInBounds) + kFirstScatter) / steady, kLeastScatter,
                 kFirstScatter + resting * (kMostScatter - kFirstScatter));
  // On an outline the bound is wide, though the estimate may be as steady as those around it.
  const float typical = std::min(kWidestScatter, (2 * usual(kScatterInUnits) + 0.1F) / steady);
  // Nothing passes if the surfaces have changed all at once, or if the flow fits the depth worse
  // than no motion does.
  const float sudden = ramp(now(kScatterInUnits) / (now(kSteady) + 1) / typical, 1.5F, 2.5F);
  const float misled = ramp(now(kMisled) / (now(kFitting) + 1), 0.28F, 0.4F);
  verdicts[kWidest].row(y)[x] = (typical + resting * (kWidestScatter - typical)) *
                                (before.frames > 2 ? 1 - sudden : 1) * (1 - flowing * misled);
}

}  // namespace depthmend::stream
