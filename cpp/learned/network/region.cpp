#include "learned/network/region.h"

#include <cmath>

namespace depthmend::learned {

// The coarse pixels that bilinear enlargement reads for fine pixels from `first` to `last`.
Region::Range Region::sources(int first, int last, double scale, int count) {
  const auto before = [&](int i) { return static_cast<int>(std::floor((i + 0.5) * scale - 0.5)); };
  return {std::max(0, before(std::max(0, first))), std::min(count - 1, before(last) + 1)};
}

void Region::cover_all(Size size) {
  whole_ = true;
  size_ = size;
}

void Region::cover(const Job& job, const Plane& marks, Size size, int reach) {
  whole_ = false;
  size_ = size;
  needs_.reuse({size.divided_by(kBlock).width, size.divided_by(kRows).height});
  rows_.reuse({marks.width(), job.workers.threads()});
  for (const int margin : {0, reach}) {
    std::vector<Range>& columns = columns_[margin > 0 ? 1 : 0];
    columns.resize(needs_.width());
    for (int block = 0; block < needs_.width(); ++block) {
      columns[block] = sources(block * kBlock - margin, (block + 1) * kBlock - 1 + margin,
                               1.0 * marks.width() / size.width, marks.width());
    }
  }
  job.workers.for_bands(needs_.height(), [&](const Band& band) {
    for (int row = band.begin; row < band.end; ++row) {
      std::fill_n(needs_.row(row), needs_.width(), kNothing);
      if (reach > 0) mark(marks, row, reach, kContext, rows_.row(band.thread));
      mark(marks, row, 0, kOutputs, rows_.row(band.thread));
    }
  });
}

void Region::mark(const Plane& marks, int row, int reach, Need need, float* sums) {
  const int width = marks.width();
  const Range rows = sources(row * kRows - reach, (row + 1) * kRows - 1 + reach,
                             1.0 * marks.height() / size_.height, marks.height());
  std::copy_n(marks.row(rows.first), width, sums);
  for (int y = rows.first + 1; y <= rows.last; ++y) {
    const float* more = marks.row(y);
#pragma omp simd
    for (int x = 0; x < width; ++x) sums[x] += more[x];
  }
  for (int block = 0; block < needs_.width(); ++block) {
    const Range columns = columns_[reach > 0 ? 1 : 0][block];
    if (std::any_of(sums + columns.first, sums + columns.last + 1,
                    [](float sum) { return sum > 0; })) {
      needs_.row(row)[block] = need;
    }
  }
}

}  // namespace depthmend::learned
