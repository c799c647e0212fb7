#include "learned/passes/sweep_kernels.h"

#include "common/shuffles.h"

namespace depthmend::learned {
namespace {

using namespace simd;

// Lines side by side: one in each lane, with `stride` from a pixel to the next along them.
struct Lines {
  float* sums;
  float* weights;
  const float* links;
  const float* rises;
  ptrdiff_t stride;
  int length;
};

struct Gathered {
  Floats sum;
  Floats weight;
  Floats count;
};

DEPTHMEND_INLINE Gathered carried(const Gathered& so_far, Floats sum, Floats weight, Floats link,
                                  Floats rise) {
  // Written so that each depends on its last value through one multiply-add.
  const Floats weights = link * so_far.weight + link * weight;
  return {link * so_far.sum + (link * sum + rise * weights), weights, link * so_far.count + link};
}

DEPTHMEND_INLINE Floats link_at(const Lines& lines, ptrdiff_t at, Round round) {
  Floats link = load(lines.links + at);
  for (int i = 0; i < round.index; ++i) link *= link;
  return link;
}

// `vectors` is at most kMost. Only the last sweep has a `solution`.
template <int kMost>
DEPTHMEND_INLINE void sweep(Lines lines, int vectors, Round round, float* solution,
                            float* scratch) {
  constexpr int kAhead = 4;
  auto* before = reinterpret_cast<Gathered*>(scratch);
  Gathered state[kMost] = {};
  for (int i = 0; i < lines.length; ++i) {
    for (int v = 0; v < vectors; ++v) {
      const ptrdiff_t at = i * lines.stride + v * kLanes;
      if (kMost > 1 && v % (kBlock / kLanes) == 0 && i + kAhead < lines.length) {
        const float* planes[] = {lines.sums, lines.weights, lines.links, lines.rises};
        for (const float* plane : planes) __builtin_prefetch(plane + at + kAhead * lines.stride);
      }
      before[i * vectors + v] = state[v];
      state[v] = carried(state[v], load(lines.sums + at), load(lines.weights + at),
                         link_at(lines, at, round), load(lines.rises + at));
    }
  }
  for (Gathered& after : state) after = Gathered{};
  for (int i = lines.length - 1; i >= 0; --i) {
    for (int v = 0; v < vectors; ++v) {
      const ptrdiff_t at = i * lines.stride + v * kLanes;
      const Gathered& other = before[i * vectors + v];
      const Floats sum = load(lines.sums + at);
      const Floats weight = load(lines.weights + at);
      const Floats sums = other.sum + state[v].sum + sum;
      const Floats weights = other.weight + state[v].weight + weight;
      const Floats share = 1 / (other.count + state[v].count + 1);
      if (solution != nullptr) {
        store(solution + at, sums / weights);
      } else {
        store(lines.sums + at, sums * share);
      }
      store(lines.weights + at, weights * share);
      if (i == 0) continue;
      state[v] = carried(state[v], sum, weight, link_at(lines, at - lines.stride, round),
                         -load(lines.rises + at - lines.stride));
    }
  }
}

// Rows from y on become lanes. Past the last row it is repeated.
DEPTHMEND_INLINE void to_lanes(const Plane& plane, int y, float* lanes) {
  const float* rows[kLanes];
  for (int i = 0; i < kLanes; ++i) {
    rows[i] = plane.row(y + i < plane.height() ? y + i : plane.height() - 1);
  }
  for (int x = 0, width = plane.width(); x < width; x += kLanes) {
    Floats block[kLanes];
    for (int i = 0; i < kLanes; ++i) block[i] = load(rows[i] + x);
    transpose(block);
    for (int i = 0; i < kLanes; ++i) store(lanes + (x + i) * kLanes, block[i]);
  }
}

DEPTHMEND_INLINE void from_lanes(const float* lanes, int y, Plane& plane) {
  const int rows = plane.height() - y;
  float* first = plane.row(y);
  const ptrdiff_t stride = plane.stride();
  for (int x = 0, width = plane.width(); x < width; x += kLanes) {
    Floats block[kLanes];
    for (int i = 0; i < kLanes; ++i) block[i] = load(lanes + (x + i) * kLanes);
    transpose(block);
    for (int i = 0; i < kLanes; ++i) {
      if (i < rows) store(first + i * stride + x, block[i]);
    }
  }
}

void across(const System& system, Round round, const Band& band, float* scratch) {
  const int width = system.sums->width();
  const ptrdiff_t size = system.sums->stride() * kLanes;
  const Plane* planes[] = {system.sums, system.weights, system.links[0], system.rises[0]};
  for (int y = band.begin; y < band.end; y += kLanes) {
    for (int i = 0; i < 4; ++i) to_lanes(*planes[i], y, scratch + i * size);
    sweep<1>({scratch, scratch + size, scratch + 2 * size, scratch + 3 * size, kLanes, width}, 1,
             round, nullptr, scratch + 4 * size);
    from_lanes(scratch, y, *system.sums);
    from_lanes(scratch + size, y, *system.weights);
  }
}

void down(const System& system, Round round, int x, float* scratch) {
  const int columns = system.sums->width() - x < kStrip ? system.sums->width() - x : kStrip;
  sweep<kStrip / kLanes>(
      {system.sums->row(0) + x, system.weights->row(0) + x, system.links[1]->row(0) + x,
       system.rises[1]->row(0) + x, system.sums->stride(), system.sums->height()},
      (columns + kLanes - 1) / kLanes, round,
      round.solution != nullptr ? round.solution->row(0) + x : nullptr, scratch);
}

}  // namespace

const SweepKernels& sweep_kernels(simd::Target /*unused*/) {
  static constexpr SweepKernels kKernels{across, down};
  return kKernels;
}

}  // namespace depthmend::learned
