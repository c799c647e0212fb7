#include "limits/fill_limit.h"

#include <algorithm>

#include "common/cells.h"

namespace depthmend::limits {
namespace {

// Columns that one thread takes at a time.
constexpr int kStrip = 128;

}  // namespace

// Each column's nearest covered pixel reaches a stretch of the row. A gap of the frame's height
// stands for a column that has none.
void FillLimit::clear_beyond(const Job& job, double limit) {
  const Size size = job.guide_size();
  find_cells(size.width, job.frame.depth_width, cells_);
  gaps_.resize(static_cast<size_t>(size.width) * size.height);
  widths_.assign(size.height + 1, 0);
  for (int gap = 0; gap < size.height && gap <= limit; ++gap) {
    const double reach = std::sqrt(limit * limit - 1.0 * gap * gap);
    widths_[gap] = 1 + static_cast<int>(std::min(size.width - 1.0, reach));
  }
  job.workers.for_parts(size.divided_by(kStrip).width, [&](int strip, int /*thread*/) {
    measure_columns(job, strip * kStrip, std::min(size.width, (strip + 1) * kStrip));
  });
  job.workers.for_rows(size.height, [&](int y) { sweep_row(job, y); });
}

void FillLimit::measure_columns(const Job& job, int first, int end) {
  const Size size = job.guide_size();
  const auto gaps = [&](ptrdiff_t y) { return gaps_.data() + y * size.width; };
  const auto follow = [&](int y, int previous) {
    uint16_t* own = gaps(y);
    const uint16_t* other = gaps(previous);
    for (int x = first; x < end; ++x) own[x] = other[x] < own[x] ? other[x] + 1 : own[x];
  };
  for (int y = 0; y < size.height; ++y) {
    const float* samples = job.samples(cell_at(y, size.height, job.frame.depth_height)).values;
    uint16_t* own = gaps(y);
    for (int x = first; x < end; ++x) own[x] = std::isnan(samples[cells_[x]]) ? size.height : 0;
    if (y > 0) follow(y, y - 1);
  }
  for (int y = size.height - 2; y >= 0; --y) follow(y, y + 1);
}

void FillLimit::sweep_row(const Job& job, int y) {
  const int width = job.frame.guide_width;
  uint16_t* const row = gaps_.data() + ptrdiff_t{y} * width;
  float* const result = job.result + ptrdiff_t{y} * width;
  for (int x = 0, left = 0; x < width; ++x) {
    row[x] = left = std::max<int>(left - 1, widths_[row[x]]);
  }
  for (int x = width - 1, left = 0; x >= 0; --x) {
    left = std::max<int>(left - 1, row[x]);
    if (left == 0) result[x] = NAN;
  }
}

}  // namespace depthmend::limits
