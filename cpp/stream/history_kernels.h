// Carries a stream's last result to the new frame, and weighs it against that frame's own.
#pragma once

#include "common/isa.h"
#include "common/plane.h"
#include "common/tile.h"
#include "common/window.h"
#include "measurement/scale.h"
#include "stream/conversion.h"

namespace depthmend::stream {

// What the history holds of each point. The four lie side by side, so that one load finds them.
enum Kept { kDepth, kBound, kCount, kLuma, kKept };

// What is carried to a pixel: the first three of those, and these.
enum Carried {
  kMatch = kLuma,  // from 0 to 1, how sure it is that they show the same point
  kMayHold,        // 1 if a jump here can be a sensor's wavering: in a hole, or along a still step
  kCarried
};

// What the history holds of each pixel. It does not move with the scene.
enum Trace {
  kAlone,        // the frame's own estimate
  kStep,         // that, less the one before
  kAnchor,       // a slow mean of those estimates
  kWasMeasured,  // its confidence
  kTrend,        // the recent mean of the estimate less the history, in deviations of the noise
  kTraces
};

// Sums over a block of kBlock x kBlock pixels. The first are also kept from frame to frame.
enum Tally {
  kFromLast,    // how far the frame's own estimate is from the last one
  kFromAnchor,  // and from the anchor
  kUnrest,      // samples that are on another surface than in the last frame, or were holes there
  kSteady,      // samples that have stayed on their surface for three frames
  kScatterInUnits,  // of those
  kScatterInBounds,
  kHabits,
  kWeight = kHabits,
  kChange,
  kMoving,
  kFitting,  // pixels whose carried depth is on the same surface
  kMisled,   // those for which it is twice as far off as the last estimate, which was not moved
  kMeasured,
  kAgreeing,
  kTallies
};

// What the tallies say of the surroundings of a pixel.
enum Verdict {
  kDrift,    // the estimate less the carried depth, on average
  kFlowing,  // 1 where the guide or the camera moves
  kCalm,     // 1 where nothing moves, whatever the guide shows
  kScatter,  // the standard deviation of an estimate from frame to frame, in bounds
  kWidest,   // the most that it may be, in units
  kVerdicts
};

// A row of this frame's estimate, and of the traces that it leaves.
struct Present {
  float* depth;
  float* log_bound;
  const float* confidence;
  const float* luma;
  float* traces[kTraces];
  int count;
};

// The last frame's traces.
struct Earlier {
  Window alone;
  const float* step;
  const float* anchor;
  const float* measured;
  const float* trend;
};

// Where a row's pixels were, less where they are; and what that way does to their depth.
struct Shifts {
  float* across;
  float* down;
  float* lift;
  const float* calm;  // the last frame's Verdict
};

// A pinhole camera on the sensor's grid, and the way from this frame to the last.
struct Travel {
  float fx, fy, cx, cy;
  float rotation[9];
  float translation[3];
  measurement::Scale scale;
};

struct Past {
  const float* pixels;  // with a copy of the last column and row after them
  ptrdiff_t stride;
  Size size;
  Conversion units;
  float exposure;  // this frame's brightness over its own
  float per_colour_tolerance;
};

struct HistoryKernels {
  // Scales a row of the flow to the sensor's grid, and takes what is within its noise for rest.
  // That is more where the last frame was calm, since a guide also shows lights and shadows move.
  void (*settle)(float scale_across, float scale_down, int count, const Shifts& shifts);
  void (*follow_camera)(const Travel& travel, const Present& now, int y, const Shifts& out);
  // Adds to `tallies`, which has a row of single pixels for each Tally.
  void (*carry)(const Past& past, const Present& now, int y, const Shifts& shifts, Channels carried,
                Channels tallies);
  // Follows `carry`, with what the estimates alone show. `around` is this frame's.
  void (*compare)(const Past& past, const Earlier& then, const Present& now, const Window& around,
                  Channels carried, Channels tallies);
  // Corrects `now`, and writes it to the history. Until the stream is `seasoned`, its calm may be a
  // slow motion.
  void (*fuse)(Channels carried, Channels verdicts, const Present& now, bool seasoned, float* kept);
};

const HistoryKernels& history_kernels(Baseline);
const HistoryKernels& history_kernels(Avx2);
const HistoryKernels& history_kernels(Avx512);

}  // namespace depthmend::stream
