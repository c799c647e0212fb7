// The parts of a grid that a network has to run on.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/job.h"
#include "common/tile.h"
#include "learned/model/layout.h"

namespace depthmend::learned {

class Region {
 public:
  // Each includes those after it.
  enum Need : int32_t { kNothing, kContext, kOutputs };

  Region() = default;
  explicit Region(Size whole) { cover_all(whole); }

  void cover_all(Size size);
  // Outputs are needed wherever `marks`, enlarged to `size`, can be above 0, and context as far as
  // `reach` pixels from there.
  void cover(const Job& job, const Plane& marks, Size size, int reach);

  // Calls `body(tile, needed)` for the whole of row y, in tiles of up to kTile pixels. Rows 2n and
  // 2n + 1 have the same tiles.
  template <typename Body>
  void for_tiles(int y, int thread, Need least, Body body) const {
    const auto needed = [&](int x) { return whole_ || needs_.row(y / kRows)[x / kBlock] >= least; };
    for (int x = 0, end = 0; x < size_.width; x = end) {
      const bool first = needed(x);
      for (end = x + kBlock; end < size_.width && end - x < kTile && needed(end) == first;)
        end += kBlock;
      body(Tile{x, y, std::min(end, size_.width) - x, thread}, first);
    }
  }

  // Calls `body(tile)` for all rows, in parallel.
  template <typename Body>
  void for_all_tiles(const Job& job, Body body) const {
    job.workers.for_bands(size_.height, [&](const Band& band) {
      for (int y = band.begin; y < band.end; ++y) {
        for_tiles(y, band.thread, kNothing, [&](const Tile& tile, bool /*needed*/) { body(tile); });
      }
    });
  }

 private:
  static constexpr int kRows = 2;

  struct Range {
    int first;
    int last;
  };

  static Range sources(int first, int last, double scale, int count);
  void mark(const Plane& marks, int row, int reach, Need need, float* sums);

  bool whole_ = true;
  Size size_{};
  PlaneOf<int32_t> needs_;         // one for each kBlock x kRows pixels
  std::vector<Range> columns_[2];  // of the marks, for each block: without and with the reach
  Plane rows_;
};

}  // namespace depthmend::learned
