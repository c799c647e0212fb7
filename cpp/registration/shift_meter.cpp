#include "registration/shift_meter.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "common/cells.h"
#include "common/depth_step.h"

namespace depthmend::registration {
namespace {

constexpr int kLines = 64;
constexpr int kFewestSteps = 24;
// The most holes that may lie within a step.
constexpr int kWidestGap = 48;
// Offsets to each side. Each is a pixel at VGA, and more in a larger guide.
constexpr int kReach = 32;
constexpr int kOffsets = 2 * kReach + 1;
constexpr int kBlur = 2;
// How far the best offset's votes must be above the mean.
constexpr double kClear = 1.3;

struct Votes {
  std::array<float, kOffsets> at;

  Votes operator+(Votes other) const {
    std::transform(at.begin(), at.end(), other.at.begin(), other.at.begin(), std::plus<>());
    return other;
  }

  // Sensors make objects a little too fat, which would give two peaks.
  double blurred(int centre) const {
    double total = 0;
    for (int i = std::max(0, centre - kBlur); i <= std::min(2 * kReach, centre + kBlur); ++i) {
      total += 1.0 * at[i] * (kBlur + 1 - std::abs(i - centre));
    }
    return total / (kBlur + 1) / (kBlur + 1);
  }

  // Texture gives peaks everywhere, so a far one must be a quarter higher to beat a near one.
  double merit(int offset) const {
    return blurred(offset) * (1 - 0.2 * std::min(1.0, std::abs(offset - kReach) / 12.0));
  }
};

// A row or a column of the guide.
struct Line {
  const uint8_t* first;
  ptrdiff_t stride;
  int length;
};

// For the changes of colour around the border before `place`. Each step has one vote, or less where
// the guide is flat.
template <int kChannels>
void add_vote(const Line& line, int place, int pace, Votes& votes) {
  std::array<int, kOffsets> changes{};
  int total = 4 * kOffsets;
  for (int i = 0; i < kOffsets; ++i) {
    const int from = place + (i - kReach) * pace - (pace + 1) / 2;
    if (from < 0 || from + pace >= line.length) continue;
    const uint8_t *one = line.first + from * line.stride, *other = one + pace * line.stride;
    int change = 0;
    for (int c = 0; c < kChannels; ++c) change += std::abs(one[c] - other[c]);
    total += changes[i] = 3 / kChannels * change;
  }
  const float share = 1 / static_cast<float>(total);
  for (int i = 0; i < kOffsets; ++i) votes.at[i] += share * static_cast<float>(changes[i]);
}

}  // namespace

depthmend_shift ShiftMeter::measure(const Job& job, const Drawing& drawing) {
  job.workers.for_parts(2, [&](int index, int /*thread*/) {
    Axis& axis = axes_[index];
    axis.across = index == 0;
    axis.shift = axis.clarity = 0;
    find_steps(job, drawing, axis);
  });
  // A slanted edge mixes the two axes, so each is measured again at the other's shift.
  for (int turn = 0; turn < 4; ++turn) {
    Axis& own = axes_[turn % 2];
    const double aside = axes_[1 - turn % 2].shift;
    if (own.count >= kFewestSteps && (turn < 2 || std::abs(aside) > 1)) {
      vote(job, static_cast<int>(std::floor(aside + 0.5)), own);
    }
  }
  const double clarity = std::max(axes_[0].clarity, axes_[1].clarity);
  return {clarity > 0 ? 1 : 0, clarity > kClear ? 1 : 0, axes_[0].shift, axes_[1].shift};
}

// An outline belongs to the nearer side, whatever holes lie between it and the farther.
void ShiftMeter::find_steps(const Job& job, const Drawing& drawing, Axis& axis) {
  const auto along = [&](Size size) { return axis.across ? size : Size{size.height, size.width}; };
  const Size grid = along(drawing.size), guide = along(job.guide_size());
  const ptrdiff_t stride = axis.across ? 1 : drawing.size.width;
  int count = 0;
  // In this order, the lines that fit before the limit are spread over the whole frame.
  for (int turn = 0; turn < kLines; ++turn) {
    const int line = cell_at(turn * 27 % kLines, kLines, grid.height);
    const float* samples = axis.across ? drawing.row(line) : drawing.depth + line;
    int known = -kWidestGap;
    float before = 0;
    for (int i = 0; i < grid.width && count < kMostSteps; ++i) {
      const float after = samples[i * stride];
      if (std::isnan(after)) continue;
      const float near = std::min(before, after);
      if (std::abs(after - before) > kDepthStep * near && i - known < kWidestGap) {
        const int inner = before < after ? known - 1 : i + 1;
        if (inner >= 0 && inner < grid.width &&
            std::abs(samples[inner * stride] - near) < kDepthStep / 2 * near) {
          const double border = before < after ? known + 1 : i;
          axis.steps[count++] = {static_cast<int>(std::lround(border * guide.width / grid.width)),
                                 cell_at(line, grid.height, guide.height)};
        }
      }
      known = i, before = after;
    }
  }
  axis.count = count;
}

void ShiftMeter::vote(const Job& job, int aside, Axis& axis) {
  const depthmend_frame& frame = job.frame;
  const int pace = std::max(1, (std::max(frame.guide_width, frame.guide_height) + 400) / 800);
  const auto line_at = [&](ptrdiff_t index) {
    index =
        std::clamp<ptrdiff_t>(index, 0, (axis.across ? frame.guide_height : frame.guide_width) - 1);
    return axis.across ? Line{frame.guide + index * frame.guide_stride, frame.guide_channels,
                              frame.guide_width}
                       : Line{frame.guide + index * frame.guide_channels, frame.guide_stride,
                              frame.guide_height};
  };
  const auto add = frame.guide_channels == 1 ? add_vote<1> : add_vote<3>;
  const Votes votes = job.workers.sum_bands(axis.count, [&](const Band& band) {
    Votes some{};
    for (int i = band.begin; i < band.end; ++i) {
      add(line_at(axis.steps[i].line + aside), axis.steps[i].place, pace, some);
    }
    return some;
  });
  int best = kReach;
  for (int i = 0; i < kOffsets; ++i) best = votes.merit(i) > votes.merit(best) ? i : best;
  const double mean = std::accumulate(votes.at.begin(), votes.at.end(), 0.0) / kOffsets;
  const double peak = votes.blurred(best);
  const double before = votes.blurred(best - 1), after = votes.blurred(best + 1);
  const double bend = 2 * peak - before - after;
  axis.clarity = mean > 0 ? peak / mean : 0;
  const double offset = best - kReach + (bend > 0 ? (after - before) / (2 * bend) : 0);
  axis.shift = axis.clarity > kClear ? pace * offset : 0;
}

}  // namespace depthmend::registration
