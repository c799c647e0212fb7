#include "limits/field_of_view.h"

#include <algorithm>

#include "common/cells.h"
#include "common/search_kernels.h"

namespace depthmend::limits {
namespace {

// The hull is widened by this many samples, so that a few holes at its rim are still filled.
constexpr int kMargin = 2;

double between(const std::vector<double>& gaps, int from, int to, int row) {
  return gaps[from] + (gaps[to] - gaps[from]) * (row - from) / (to - from);
}

}  // namespace

double FieldOfView::clear_outside(const Job& job) {
  const Size grid = job.sensor_size(), size = job.guide_size();
  find_gaps(job);
  make_convex(left_, grid.width);
  make_convex(right_, grid.width);
  const int top = corners_.front(), bottom = corners_.back();
  const int64_t cleared = job.workers.sum_bands(size.height, [&](const Band& band) {
    int64_t count = 0;
    for (int y = band.begin; y < band.end; ++y) {
      const int row = cell_at(y, size.height, grid.height);
      const int from = std::max(top, row - kMargin), to = std::min(bottom, row + kMargin);
      const auto pixels = [&](const std::vector<double>& gaps) {
        const double least = *std::min_element(gaps.begin() + from, gaps.begin() + to + 1);
        return static_cast<int>(std::max(0.0, least - kMargin) * size.width / grid.width);
      };
      const int left = from > to ? size.width : pixels(left_);
      const int right = from > to ? 0 : pixels(right_);
      float* const result = job.result + ptrdiff_t{y} * size.width;
      std::fill_n(result, left, NAN);
      std::fill_n(result + size.width - right, right, NAN);
      count += left + right;
    }
    return count;
  });
  return static_cast<double>(cleared) / size.width / size.height;
}

void FieldOfView::find_gaps(const Job& job) {
  const SearchKernels& search = DEPTHMEND_KERNELS(job, search_kernels);
  const Size grid = job.sensor_size();
  left_.resize(grid.height);
  right_.resize(grid.height);
  corners_.reserve(grid.height);
  job.workers.for_rows(grid.height, [&](int y) {
    const float* row = job.samples(y).values;
    left_[y] = search.first_sample(row, 0, grid.width);
    right_[y] = grid.width - search.end_of_samples(row, 0, grid.width);
  });
}

// Lowers the gaps to their greatest convex minorant, by Andrew's monotone chain.
void FieldOfView::make_convex(std::vector<double>& gaps, int none) {
  corners_.clear();
  for (int row = 0; row < static_cast<int>(gaps.size()); ++row) {
    if (gaps[row] == none) continue;
    while (corners_.size() > 1 &&
           between(gaps, corners_.end()[-2], row, corners_.back()) <= gaps[corners_.back()]) {
      corners_.pop_back();
    }
    corners_.push_back(row);
  }
  for (size_t i = 1; i < corners_.size(); ++i) {
    for (int row = corners_[i - 1] + 1; row < corners_[i]; ++row) {
      gaps[row] = between(gaps, corners_[i - 1], corners_[i], row);
    }
  }
}

}  // namespace depthmend::limits
