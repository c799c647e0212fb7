// The part of a level that is worth solving, as runs of whole blocks.
#pragma once

#include <vector>

#include "common/band.h"
#include "common/resample.h"
#include "multiscale/grid.h"

namespace depthmend {
class Workers;
}  // namespace depthmend

namespace depthmend::multiscale {

// It only saves work: the result depends on each pixel's own activity, never on the blocks.
class Region {
 public:
  void cover_all(Size size);

  // Covers every pixel within `reach` of one where the enlargement of `marks` is above 0.
  void cover_marked(const Workers& workers, const Plane& marks, const Resampler& enlarge,
                    int reach);

  [[gnu::always_inline]] Spans row(int y) const {
    const Span* first = spans_ + ptrdiff_t{y / kGroupRows} * capacity_;
    return {first, first + counts_[y / kGroupRows]};
  }

 private:
  static constexpr int kGroupRows = 4;  // rows that share their spans

  void reshape(Size size);

  std::vector<Span> span_storage_;
  std::vector<int> count_storage_;
  Plane column_marks_;  // a row for each thread
  // Kernels may not call into std::vector; see simd.h.
  Span* spans_ = nullptr;
  int* counts_ = nullptr;
  int capacity_ = 0;
};

}  // namespace depthmend::multiscale
