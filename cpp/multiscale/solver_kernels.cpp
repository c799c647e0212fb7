#include "common/simd.h"
#include "multiscale/bell.h"
#include "multiscale/kernels.h"

namespace depthmend::multiscale {
namespace {

using namespace simd;

// Calls `body(x, y, offset)` for each vector of the region in a band.
template <typename Body>
DEPTHMEND_INLINE void for_vectors(const System& s, const Band& band, Body body) {
  for (int y = band.begin; y < band.end; ++y) {
    for (const Span span : s.region->row(y)) {
      for (int x = span.begin; x < span.end; x += kLanes) body(x, y, y * s.stride + x);
    }
  }
}

// Spans are too short, and too many planes are read at once, for the processor to see what is next.
template <typename... Planes>
DEPTHMEND_INLINE void prefetch_below(const System& s, ptrdiff_t at, Planes... planes) {
  (__builtin_prefetch(planes + at + s.stride), ...);
}

// Leaves out the region's rim, which is there only for its links.
template <typename Body>
DEPTHMEND_INLINE void for_active_vectors(const System& s, const Band& band, Body body) {
  for_vectors(s, band, [&](int x, int y, ptrdiff_t at) {
    prefetch_below(s, at, s.preconditioner);
    if (s.activity_gain == 0 || any(load(s.preconditioner + at) > 0)) body(x, y, at);
  });
}

DEPTHMEND_INLINE void prefetch_links(const System& s, ptrdiff_t at) {
  for (int pair = 0; pair < s.link_count / 2; ++pair) prefetch_below(s, at, s.link_pairs[pair]);
}

DEPTHMEND_INLINE Words pack(Floats first, Floats second) {
  constexpr uint32_t kHalf = 0x8000;
  return ((reinterpret<Words>(first) + kHalf) & 0xffff0000U) |
         ((reinterpret<Words>(second) + kHalf) >> 16U);
}
DEPTHMEND_INLINE Floats first_of(Words pair) { return reinterpret<Floats>(pair & 0xffff0000U); }
DEPTHMEND_INLINE Floats second_of(Words pair) { return reinterpret<Floats>(pair << 16U); }

DEPTHMEND_INLINE Floats blend(const Blend& value, Floats critical) {
  return value.plain + value.change * critical;
}

struct Surface {
  Floats depth;
  Floats slope_x;
  Floats slope_y;
};

DEPTHMEND_INLINE Surface surface_at(const System& s, ptrdiff_t at) {
  return {load(s.depth + at), load(s.slope_x + at), load(s.slope_y + at)};
}

// The difference along a link that the slopes do not explain.
DEPTHMEND_INLINE Floats excess(const Link& link, const Surface& from, const Surface& to) {
  return to.depth - from.depth - link.run_x * (from.slope_x + to.slope_x) -
         link.run_y * (from.slope_y + to.slope_y);
}

template <bool kShadows>
DEPTHMEND_INLINE void weigh_vector(const System& s, int x, int y, ptrdiff_t at) {
  const Surface here = surface_at(s, at);
  const Floats critical_here = load(s.critical + at);
  const ptrdiff_t color_at = y * s.color_stride + x;
  const float* const color[3] = {s.color[0] + color_at, s.color[1] + color_at,
                                 s.color[2] + color_at};
  prefetch_links(s, at);
  prefetch_below(s, at + s.reach, s.depth, s.slope_x, s.slope_y, s.critical);
  for (const float* row : color) __builtin_prefetch(row + s.color_reach);
  const Floats color_here[3] = {load(color[0]), load(color[1]), load(color[2])};
  const bool near_border =
      x < kMaxReach || x + kLanes + kMaxReach > s.size.width || y + kMaxReach >= s.size.height;

  const auto weigh = [&](const Link& link) __attribute__((always_inline)) {
    const ptrdiff_t along = link.dy * s.color_stride + link.dx;
    const Floats luma = load(color[0] + along) - color_here[0];
    const Floats blue = load(color[1] + along) - color_here[1];
    const Floats red = load(color[2] + along) - color_here[2];
    const Floats alike =
        bell(s.luma_scale * luma * luma + s.chroma_scale * (blue * blue + red * red));

    const Floats critical_there = load(s.critical + at + link.offset);
    const Floats critical = max(critical_here, critical_there);
    const Floats step = excess(link, here, surface_at(s, at + link.offset));
    const Floats squared = step * step;
    const Floats robust = (bell(squared * blend(s.bandwidth_scale, critical)) + s.tail) *
                          rough_rsqrt(1.0F + squared * blend(s.knee_scale, critical));
    Floats weight = link.weight * robust *
                    (blend(s.color_floor, critical) + blend(s.color_gain, critical) * alike);
    if constexpr (kShadows) {
      const Floats behind = max(Floats{}, (critical_there - critical_here) * step * s.shadow_scale);
      weight *= rough_reciprocal(1.0F + s.shadow_release * (1.0F - bell(behind * behind)));
    }
    if (!near_border) return weight;
    if (y + link.dy >= s.size.height) return Floats{};
    const Ints column = lane_indices() + x;
    const int end = s.size.width - (link.dx > 0 ? link.dx : 0);
    return keep(column < end, keep(column >= -link.dx, weight));
  };
  for (int k = 0; k < s.link_count; k += 2) {
    store(s.link_pairs[k / 2] + at, pack(weigh(s.links[k]), weigh(s.links[k + 1])));
  }
}

void weigh_links(const System& system, const Band& band) {
  const System s = system;  // a private copy, which the stores below cannot alias
  if (s.shadow_scale != 0) {
    for_vectors(s, band, [&](int x, int y, ptrdiff_t at) { weigh_vector<true>(s, x, y, at); });
  } else {
    for_vectors(s, band, [&](int x, int y, ptrdiff_t at) { weigh_vector<false>(s, x, y, at); });
  }
  // A larger level may have left links just past the right border.
  const int past_end = (s.size.width + kBlock - 1) / kBlock * kBlock;
  for (int pair = 0; pair < s.link_count / 2; ++pair) {
    for (int y = band.begin; y < band.end; ++y) {
      std::memset(s.link_pairs[pair] + y * s.stride + past_end, 0, kMaxReach * sizeof(uint32_t));
    }
  }
}

// Calls `body(link, ahead, behind)` with the weights of a link that starts here and one that ends.
template <typename Body>
DEPTHMEND_INLINE void for_links(const System& s, ptrdiff_t at, Body body) {
  for (int k = 0; k < s.link_count; k += 2) {
    const uint32_t* pairs = s.link_pairs[k / 2] + at;
    const Words own = load(pairs);
    body(s.links[k], first_of(own), first_of(load(pairs - s.links[k].offset)));
    body(s.links[k + 1], second_of(own), second_of(load(pairs - s.links[k + 1].offset)));
  }
}

DEPTHMEND_INLINE Floats spread_at(const System& s, int x, int y) {
  const Taps& taps = s.spread_y;
  const float* row = s.spread_rows + taps.first[y] * s.stride + x;
  Floats total{};
  for (int t = 0; t < taps.count; ++t) {
    total += taps.weights[t * taps.stride + y] * load(row + t * s.stride);
  }
  return total;
}

double begin_solve(const System& system, const Band& band) {
  constexpr float kSmallestDiagonal = 1e-12F;
  const System s = system;
  Floats dot{};
  for_vectors(s, band, [&](int x, int y, ptrdiff_t at) {
    prefetch_below(s, at, s.critical, s.preconditioner, s.direction);
    const Floats activity =
        s.activity_gain > 0 ? min(splat(1), s.activity_gain * load(s.critical + at)) : splat(1);
    if (!any(activity > 0)) {
      store(s.preconditioner + at, Floats{});
      store(s.direction + at, Floats{});
      return;
    }
    prefetch_links(s, at);
    prefetch_below(s, at + s.reach, s.depth, s.slope_x, s.slope_y);
    prefetch_below(s, at, s.residual);
    const Surface here = surface_at(s, at);
    const ptrdiff_t own = y * s.sample_stride + x;
    Floats diagonal = s.samples ? load(s.sample_weights + own) : splat(s.data_diagonal);
    Floats residual =
        s.samples ? diagonal * (load(s.samples + own) - here.depth) : spread_at(s, x, y);
    for_links(s, at, [&](const Link& link, Floats ahead, Floats behind) {
      residual += ahead * excess(link, here, surface_at(s, at + link.offset)) -
                  behind * excess(link, surface_at(s, at - link.offset), here);
      diagonal += ahead + behind;
    });
    const Floats inverse =
        keep(lane_indices() + x < s.size.width, activity / (diagonal + kSmallestDiagonal));
    store(s.residual + at, residual);
    store(s.preconditioner + at, inverse);
    store(s.direction + at, inverse * residual);
    dot += inverse * residual * residual;
  });
  return sum(dot);
}

Dots multiply(const System& system, const Band& band) {
  const System s = system;
  Floats curvature{};
  Floats growth{};
  for_active_vectors(s, band, [&](int x, int y, ptrdiff_t at) {
    prefetch_links(s, at);
    prefetch_below(s, at + s.reach, s.direction);
    prefetch_below(s, at, s.product);
    const float* direction = s.direction + at;
    const Floats here = load(direction);
    Floats outgoing =
        s.samples ? load(s.sample_weights + y * s.sample_stride + x) * here : spread_at(s, x, y);
    Floats incoming{};
    for_links(s, at, [&](const Link& link, Floats ahead, Floats behind) {
      outgoing += ahead * (here - load(direction + link.offset));
      incoming += behind * (here - load(direction - link.offset));
    });
    const Floats product = outgoing + incoming;
    store(s.product + at, product);
    curvature += here * product;
    growth += load(s.preconditioner + at) * product * product;
  });
  return {sum(curvature), sum(growth)};
}

double advance(const System& system, const Band& band, float step, float relaxation, float beta) {
  const System s = system;
  Floats dot{};
  for_active_vectors(s, band, [&](int /*x*/, int /*y*/, ptrdiff_t at) {
    prefetch_below(s, at, s.depth, s.direction, s.residual, s.product);
    const Floats direction = load(s.direction + at);
    const Floats residual = load(s.residual + at) - step * load(s.product + at);
    const Floats scaled = load(s.preconditioner + at) * residual;
    store(s.depth + at, load(s.depth + at) + relaxation * step * direction);
    store(s.residual + at, residual);
    store(s.direction + at, scaled + beta * direction);
    dot += scaled * residual;
  });
  return sum(dot);
}

void finish(const System& system, const Band& band, float step) {
  const System s = system;
  for_vectors(s, band, [&](int /*x*/, int /*y*/, ptrdiff_t at) {
    prefetch_below(s, at, s.depth, s.direction);
    store(s.depth + at, load(s.depth + at) + step * load(s.direction + at));
  });
}

void add_direction(const System& s, int y, float weight, float* __restrict sum) {
  for_vectors(s, Band{y, y + 1, 0}, [&](int x, int /*y*/, ptrdiff_t at) {
    prefetch_below(s, at, s.direction);
    store(sum + x, load(sum + x) + weight * load(s.direction + at));
  });
}

}  // namespace

const SolverKernels& solver_kernels(simd::Target /*unused*/) {
  static constexpr SolverKernels kKernels{weigh_links, begin_solve, multiply,
                                          advance,     finish,      add_direction};
  return kKernels;
}

}  // namespace depthmend::multiscale
