// What a stream keeps of its past frames; docs/video.md describes its use.
#pragma once

#include <array>
#include <optional>

#include "learned/pass.h"
#include "stream/flow.h"
#include "stream/history_kernels.h"

namespace depthmend::stream {

class History {
 public:
  learned::Steadiness steadiness;

  void clear();
  // Clears it unless the frame has the last one's size and quantity.
  void expect(const Job& job);

  // Adds the history to an estimate on the sensor's grid, which then becomes the history. The
  // range in `stats` is widened to what a hole may hold from earlier frames.
  void fuse(Job& job, learned::Statistics& stats, const Plane& luma, const Plane& confidence,
            learned::Estimate& estimate);

 private:
  enum Row { kAcross, kDown, kLift, kTallyRows, kRows = kTallyRows + kTallies };

  Present present(int y);
  // Returns whether enough of it fits the frame.
  bool carry(const Job& job, const learned::Statistics& stats);
  void carry_band(const Job& job, const Past& past, const Travel* travel, const Band& band);
  void find_drift();
  void widen_range(learned::Statistics& stats, bool afresh);
  void carry_nothing(const Job& job);
  Channels rows_of(int thread) { return {rows_.row(thread * kRows), rows_.stride()}; }
  Channels carried(int y) { return {carried_.row(y * kKept), carried_.stride()}; }

  std::optional<learned::Statistics> earlier_;
  // Of the last frames' samples, the newest first. By then a held depth has long aged out.
  std::array<float, 32> lowest_{};
  std::array<float, 32> highest_{};
  Size size_{};
  Flow flow_;
  Resampler from_flow_;
  Resampler from_blocks_;
  Plane kept_;
  Plane carried_;
  Plane tallies_[kTallies];  // one value for each block, as are the next two
  Plane drift_;
  Plane calm_;
  Plane rows_;
  // This frame's.
  learned::Estimate* estimate_ = nullptr;
  const Plane* luma_ = nullptr;
  const Plane* confidence_ = nullptr;
};

}  // namespace depthmend::stream
