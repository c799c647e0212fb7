// What a stream learns of each block of the frame, from the tallies of it and the blocks around.
#pragma once

#include "stream/history_kernels.h"

namespace depthmend::stream {

// Tallies of the recent frames, in which each frame counts less than the next.
struct Habits {
  static constexpr int kSeasoned = 6;

  Plane sums[kHabits];
  Plane calm;
  int frames = 0;  // since the last cut, up to kSeasoned

  void reuse(Size blocks);
};

// Each plane has one value for each block.
class Regions {
 public:
  Plane tallies[kTallies];
  Plane verdicts[kVerdicts];

  void reuse(Size blocks);
  // Whether so few samples agree with the history that there has been a cut.
  bool show_a_cut() const;
  void judge(const Habits& before, Habits& after);
  // For a frame without a history.
  void start(Habits& after);

 private:
  // Returns the share of the blocks that are on the move.
  float add_tallies(const Habits& before, Habits& after) const;
  void judge_block(const Habits& before, Habits& after, float standing, int x, int y);

  Size blocks_{};
};

}  // namespace depthmend::stream
