#include "multiscale/region.h"

#include <algorithm>
#include <functional>

#include "common/workers.h"

namespace depthmend::multiscale {
namespace {

// The inputs that the outputs [begin, end) read.
Span inputs_of(const Axis& axis, int begin, int end) {
  return {axis.first()[std::max(begin, 0)],
          axis.first()[std::min(end, axis.to()) - 1] + axis.taps()};
}

}  // namespace

void Region::reshape(Size size) {
  const int groups = size.divided_by(kGroupRows).height;
  capacity_ = size.divided_by(2 * kBlock).width;
  span_storage_.resize(static_cast<size_t>(groups) * capacity_);
  count_storage_.assign(groups, 0);
  spans_ = span_storage_.data();
  counts_ = count_storage_.data();
}

void Region::cover_all(Size size) {
  reshape(size);
  for (size_t group = 0; group < count_storage_.size(); ++group) {
    spans_[group * capacity_] = {0, round_up_to_block(size.width)};
    counts_[group] = 1;
  }
}

void Region::cover_marked(const Workers& workers, const Plane& marks, const Resampler& enlarge,
                          int reach) {
  const Size size{enlarge.x.to(), enlarge.y.to()};
  reshape(size);
  const int columns = enlarge.x.from();
  column_marks_.reshape(marks.width(), workers.threads());
  workers.for_bands(size.height, [&](const Band& band) {
    float* marked = column_marks_.row(band.thread);
    for (int top = band.begin; top < band.end; top += kGroupRows) {
      const Span rows = inputs_of(enlarge.y, top - reach, top + kGroupRows + reach);
      std::fill_n(marked, columns, 0.0F);
      for (int y = rows.begin; y < rows.end; ++y) {
        std::transform(marked, marked + columns, marks.row(y), marked, std::plus<>());
      }
      Span* spans = spans_ + ptrdiff_t{top / kGroupRows} * capacity_;
      int count = 0;
      for (int x = 0; x < size.width; x += kBlock) {
        const Span read = inputs_of(enlarge.x, x - reach, x + kBlock + reach);
        if (std::none_of(marked + read.begin, marked + read.end, [](float m) { return m > 0; })) {
          continue;
        }
        if (count == 0 || spans[count - 1].end != x) spans[count++].begin = x;
        spans[count - 1].end = x + kBlock;
      }
      counts_[top / kGroupRows] = count;
    }
  });
}

}  // namespace depthmend::multiscale
