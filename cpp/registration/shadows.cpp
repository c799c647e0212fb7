#include "registration/shadows.h"

#include <algorithm>
#include <array>

#include "common/cells.h"
#include "common/flags.h"
#include "common/search_kernels.h"

namespace depthmend::registration {

void Shadows::fill(const Job& job, const depthmend_rig& rig, const Drawing& drawing) {
  filled_.assign(static_cast<size_t>(drawing.size.width) * drawing.size.height, 0);
  const double* baseline = rig.pose.translation;
  if (std::abs(baseline[0]) >= std::abs(baseline[1])) {
    fill_rows(job, drawing, rig.target.fx * baseline[0]);
  } else {
    fill_columns(job, drawing, rig.target.fy * baseline[1]);
  }
}

void Shadows::fill_rows(const Job& job, const Drawing& drawing, double parallax) {
  const SearchKernels& search = DEPTHMEND_KERNELS(job, search_kernels);
  const int width = drawing.size.width;
  job.workers.for_rows(drawing.size.height, [&](int y) {
    const float* row = drawing.row(y);
    for (int after = search.first_sample(row, 0, width); after < width;) {
      const int hole = search.first_hole(row, after, width);
      after = search.first_sample(row, hole, width);
      if (after < width)
        fill_gap(drawing, ptrdiff_t{y} * width + hole - 1, after - hole, 1, parallax);
    }
  });
}

void Shadows::fill_columns(const Job& job, const Drawing& drawing, double parallax) {
  constexpr int kStrip = 64;
  const Size size = drawing.size;
  job.workers.for_parts(size.divided_by(kStrip).width, [&](int strip, int /*thread*/) {
    const int first = strip * kStrip, count = std::min(kStrip, size.width - first);
    std::array<int, kStrip> known{};  // the row of each column's last sample
    known.fill(-1);
    for (int y = 0; y < size.height; ++y) {
      const float* row = drawing.row(y) + first;
      for (int i = 0; i < count; ++i) {
        if (std::isnan(row[i])) continue;
        if (y - known[i] > 1 && known[i] >= 0) {
          fill_gap(drawing, ptrdiff_t{known[i]} * size.width + first + i, y - known[i] - 1,
                   size.width, parallax);
        }
        known[i] = y;
      }
    }
  });
}

// A point at depth z has moved parallax / z samples along the line.
void Shadows::fill_gap(const Drawing& drawing, ptrdiff_t before, int gap, ptrdiff_t stride,
                       double parallax) {
  const ptrdiff_t after = before + (gap + 1) * stride;
  float* const depth = drawing.depth;
  const double width = parallax / depth[after] - parallax / depth[before];
  const bool starts_far = depth[before] > depth[after];
  const ptrdiff_t from = starts_far ? before : after, step = starts_far ? stride : -stride;
  // The sample beside the object is left for the guide to decide.
  for (int i = 1; i < gap && i <= width; ++i) {
    const ptrdiff_t to = from + i * step;
    depth[to] = depth[from];
    filled_[to] = 1;
    if (drawing.weights != nullptr) drawing.weights[to] = drawing.weights[from];
  }
}

double Shadows::take_back(const Job& job, const Drawing& drawing) const {
  const int width = drawing.size.width;
  const int count = job.workers.sum_bands(drawing.size.height, [&](const Band& band) {
    int found = 0;
    for (int y = band.begin; y < band.end; ++y) {
      const uint8_t* flags = filled_.data() + ptrdiff_t{y} * width;
      for (int run = next_flag(flags, 0, width, 1); run < width;) {
        const int end = next_flag(flags, run, width, 0);
        std::fill(drawing.row(y) + run, drawing.row(y) + end, NAN);
        if (job.options.keep == DEPTHMEND_KEEP_TRUSTED) fill_under(job, y, run, end, NAN);
        found += end - run;
        run = next_flag(flags, end, width, 1);
      }
    }
    return found;
  });
  return count / static_cast<double>(filled_.size());
}

}  // namespace depthmend::registration
