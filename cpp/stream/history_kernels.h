// Carries a stream's last result to the new frame, and weighs it against that frame's own.
#pragma once

#include "common/plane.h"
#include "learned/pixel_kernels.h"

namespace depthmend::stream {

// What the history holds of each pixel. The four lie side by side, so that one load finds them.
enum Kept { kDepth, kBound, kCount, kLuma, kKept };

// What is carried to a pixel: the first three of those, and in place of the brightness, from 0 to
// 1, how sure it is that they show the same point.
constexpr int kMatch = kLuma;

// Sums over a block of kBlock x kBlock pixels.
enum Tally { kWeight, kChange, kMoving, kDoubt, kMeasured, kAgreeing, kTallies };

// A row of this frame's estimate.
struct Present {
  float* depth;
  float* log_bound;
  const float* confidence;
  const float* luma;
  int count;
};

// Where a row's pixels were, less where they are; and what that way does to their depth.
struct Shifts {
  float* across;
  float* down;
  float* lift;
};

// A pinhole camera on the sensor's grid, and the way from this frame to the last.
struct Travel {
  float fx, fy, cx, cy;
  float rotation[9];
  float translation[3];
  learned::Scale scale;
};

struct Past {
  const float* pixels;  // with a copy of the last column and row after them
  ptrdiff_t stride;
  Size size;
  float depth_gain;  // from its units to this frame's
  float depth_offset;
  float exposure;  // this frame's brightness over its own
  float per_colour_tolerance;
};

struct HistoryKernels {
  // Scales a row of the flow to the sensor's grid, and takes what is within its noise for rest.
  void (*settle)(float scale_across, float scale_down, int count, const Shifts& shifts);
  void (*follow_camera)(const Travel& travel, const Present& now, int y, const Shifts& out);
  // Adds to `tallies`, which has a row of single pixels for each Tally.
  void (*carry)(const Past& past, const Present& now, int y, const Shifts& shifts, Channels carried,
                Channels tallies);
  // Corrects `now`, and writes it to the history. `drift` is added to the carried depth, and `calm`
  // is 1 where the samples around are as the history has them.
  void (*fuse)(Channels carried, const float* drift, const float* calm, const Present& now,
               float* kept);
};

const HistoryKernels& history_kernels(Baseline);
const HistoryKernels& history_kernels(Avx2);
const HistoryKernels& history_kernels(Avx512);

}  // namespace depthmend::stream
