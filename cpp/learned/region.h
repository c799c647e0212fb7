// The parts of a grid that a network has to run on.
#pragma once

#include <algorithm>
#include <cstdint>

#include "common/job.h"
#include "learned/layout.h"

namespace depthmend::learned {

// Up to kTile pixels of row y, from column x on, which is a multiple of kBlock.
struct Tile {
  int x;
  int y;
  int count;
  int thread;
};

class Region {
 public:
  // Each includes those after it.
  enum Need : int32_t { kNothing, kContext, kOutputs };

  Region() = default;
  explicit Region(Size whole) : width_(whole.width) {}

  void cover_all(Size size);
  // Outputs are needed wherever `marks`, enlarged to `size`, can be above 0, and context as far as
  // `reach` pixels from there.
  void cover(const Job& job, const Plane& marks, Size size, int reach);

  // Calls `body(tile, needed)` for the whole of row y. Rows 2n and 2n + 1 have the same tiles.
  template <typename Body>
  void for_tiles(int y, int thread, Need least, Body body) const {
    const auto needed = [&](int x) { return whole_ || needs_.row(y / kRows)[x / kBlock] >= least; };
    for (int x = 0, end = 0; x < width_; x = end) {
      const bool first = needed(x);
      for (end = x + kBlock; end < width_ && end - x < kTile && needed(end) == first;)
        end += kBlock;
      body(Tile{x, y, std::min(end, width_) - x, thread}, first);
    }
  }

 private:
  static constexpr int kRows = 2;

  void mark(const Plane& marks, Size size, int row, int reach, Need need, float* sums);

  bool whole_ = true;
  int width_ = 0;
  PlaneOf<int32_t> needs_;  // one for each kBlock x kRows pixels
  Plane rows_;
};

}  // namespace depthmend::learned
