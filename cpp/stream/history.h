// What a stream keeps of its past frames; docs/video.md describes its use.
#pragma once

#include <array>
#include <optional>

#include "common/resample.h"
#include "measurement/statistics.h"
#include "stream/flow.h"
#include "stream/regions.h"

namespace depthmend::stream {

// Planes of one size, which is the samples' or that of their bins.
struct Newest {
  Plane* depth;  // in units
  Plane* log_bound;
  const Plane* luma;
  const Plane* confidence;
};

// A frame calls `expect`, `fuse`, perhaps `hold_outlines`, and `commit`. Until the last, the
// history stays as it was.
class History {
 public:
  measurement::Steadiness steadiness;  // this frame's

  void clear() { past_.stats.reset(); }
  // The history counts only for a frame of the last one's size and quantity.
  void expect(const Job& job);
  // Adds the history to the depth and its bound. The range in `stats` is widened to what
  // a hole may hold from earlier frames.
  void fuse(Job& job, measurement::Statistics& stats, const Newest& newest);
  // For a result in units, with repeated sides, that is finer than what was fused: where in a bin
  // an outline lies would still waver. What it returns lives until the next frame.
  const Plane& hold_outlines(Job& job, const Plane& depth);
  // Makes those the history.
  void commit();

 private:
  enum Row { kAcross, kDown, kLift, kWasCalm, kTallyRows, kRows = kTallyRows + kTallies };

  // All that one frame hands to the next.
  struct Memory {
    std::optional<measurement::Statistics> stats;
    measurement::Steadiness steadiness;
    Size samples{};
    // Of the last frames' samples, the newest first. By then a held depth has long aged out.
    std::array<float, 32> lowest{};
    std::array<float, 32> highest{};
    Plane kept;
    Plane traces[kTraces];
    Habits habits;
    bool has_outlines = false;
    Plane shown;
    Plane anchor;
  };

  Present present(int y);
  void reuse_planes(const Job& job);
  // Returns whether enough of it fits the frame.
  bool carry(const Job& job, const measurement::Statistics& stats,
             const measurement::Statistics& then);
  void carry_band(const Job& job, const Past& past, const Travel* travel, const Band& band);
  void carry_nothing(const Job& job);
  void fuse_band(const Job& job, const Band& band);
  void widen_range(measurement::Statistics& stats, bool afresh);
  Channels rows_of(int thread) { return {rows_.row(thread * kRows), rows_.stride()}; }
  Channels carried(int y) { return {carried_.row(y * kCarried), carried_.stride()}; }

  Memory past_;
  Memory next_;
  Flow flow_;
  Regions regions_;
  Resampler from_flow_;
  Resampler from_blocks_;
  Resampler blocks_to_guide_;
  Plane carried_;
  Plane rows_;
  // This frame's.
  Size size_{};
  bool fits_ = false;
  bool continues_ = false;
  Conversion units_{};
  Newest newest_{};
};

}  // namespace depthmend::stream
