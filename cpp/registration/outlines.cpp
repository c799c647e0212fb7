#include "registration/outlines.h"

#include <algorithm>
#include <array>

#include "common/cells.h"
#include "common/depth_step.h"
#include "registration/leap_kernels.h"

namespace depthmend::registration {
namespace {

// The least squared difference of the two sides' colours, in levels, for each channel.
constexpr int kContrast = 100;
// Places that are searched at a time.
constexpr int kStretch = 64 * kLeap;

bool is_alike(float depth, float other) { return std::abs(depth - other) <= kDepthStep * depth; }

// A place in the drawing, or a step between two.
struct Spot {
  int x;
  int y;

  Spot after(int count, Spot step) const { return {x + count * step.x, y + count * step.y}; }
};

}  // namespace

class Outlines::Snapper {
 public:
  Snapper(const Job& job, const Outlines& cells, const Drawing& drawing, float* snapped)
      : frame_(job.frame),
        cells_(cells),
        drawing_(drawing),
        snapped_(snapped),
        find_(DEPTHMEND_KERNELS(job, leap_kernels).find) {}

  // Over the steps in the leaps that begin at `count` places of a row, and go one way.
  void snap(Spot first, int count, Spot way) const {
    std::array<int, size_t{kStretch} * kLeap> steps;
    const int found = find_(drawing_.depth + index_of(first), count, index_of(way),
                            way.x != 0 ? kLeap : 1, steps.data());
    for (int i = 0; i < found; ++i) {
      const Spot before = Spot{first.x + steps[i] / kLeap, first.y}.after(steps[i] % kLeap, way);
      const Spot after = before.after(std::isnan(depth_at(before.after(1, way))) ? 2 : 1, way);
      consider(before, way, depth_at(after));
      consider(after, {-way.x, -way.y}, depth_at(before));
    }
  }

 private:
  // Only a side that is three samples wide can lose one, so thin things stay.
  void consider(Spot place, Spot outwards, float other) const {
    const Spot inner = place.after(-1, outwards);
    if (!is_alike(depth_at(place), depth_at(inner)) ||
        !is_alike(depth_at(inner), depth_at(place.after(-2, outwards)))) {
      return;
    }
    const uint8_t *inside = pixel_at(inner), *here = pixel_at(place);
    const uint8_t* outside = pixel_at(place.after(2, outwards));
    int contrast = 0, likeness = 0;
    for (int c = 0; c < frame_.guide_channels; ++c) {
      contrast += (outside[c] - inside[c]) * (outside[c] - inside[c]);
      likeness += (outside[c] - inside[c]) * (here[c] - inside[c]);
    }
    if (contrast > kContrast * frame_.guide_channels && 2 * likeness > contrast)
      snapped_[index_of(place)] = other;
  }

  int index_of(Spot spot) const { return spot.y * drawing_.size.width + spot.x; }
  float depth_at(Spot spot) const { return drawing_.depth[index_of(spot)]; }

  const uint8_t* pixel_at(Spot spot) const {
    return frame_.guide + ptrdiff_t{cells_.rows_[spot.y]} * frame_.guide_stride +
           ptrdiff_t{cells_.columns_[spot.x]} * frame_.guide_channels;
  }

  const depthmend_frame& frame_;
  const Outlines& cells_;
  Drawing drawing_;
  float* snapped_;
  decltype(LeapKernels::find) find_;
};

void Outlines::snap(const Job& job, const Drawing& drawing, float* snapped) {
  const int width = drawing.size.width, height = drawing.size.height;
  find_cells(width, job.frame.guide_width, columns_);
  find_cells(height, job.frame.guide_height, rows_);
  const Snapper snapper(job, *this, drawing, snapped);
  job.workers.for_rows(height, [&](int y) {
    std::copy_n(drawing.row(y), width, snapped + ptrdiff_t{y} * width);
    if (y < kLeap || y >= height - kLeap) return;
    for (int x = kLeap, end = width - 2 * kLeap; x < end; x += kStretch) {
      snapper.snap({x, y}, std::min(kStretch, end - x), {1, 0});
    }
  });
  // Where two steps claim a sample the later one wins, so each column is one thread's.
  job.workers.for_parts(drawing.size.divided_by(kStretch).width, [&](int strip, int /*thread*/) {
    const int x = strip * kStretch;
    for (int y = kLeap; y < height - 2 * kLeap; y += kLeap) {
      snapper.snap({x, y}, std::min(kStretch, width - x), {0, 1});
    }
  });
}

}  // namespace depthmend::registration
