#include "registration/projection_kernels.h"

#include "common/depth_step.h"
#include "common/packing.h"
#include "common/vector_math.h"

namespace depthmend::registration {
namespace {

using namespace simd;

constexpr float kNan = __builtin_nanf("");

// A column, a row and a z in the target's view; or a difference of two.
struct Seen {
  Floats u, v, z;
};

DEPTHMEND_INLINE Floats gain_of(const View& view, Floats square) {
  const float* k = view.distortion;
  if (!view.fisheye) {
    return (1 + square * (k[0] + square * (k[1] + square * k[4]))) /
           (1 + square * (k[5] + square * (k[6] + square * k[7])));
  }
  const Floats radius = sqrt(square + 1e-20F);
  const Floats angle = atan(radius);
  const Floats a = angle * angle;
  return angle * (1 + a * (k[0] + a * (k[1] + a * (k[2] + a * k[3])))) / radius;
}

// On the target's plane z = 1, with its own z.
DEPTHMEND_INLINE Seen in_view(const View& view, Floats px, Floats py, Floats pz) {
  const auto moved = [&](int row) {
    const float* r = view.rotation + 3 * row;
    return r[0] * px + r[1] * py + r[2] * pz + view.translation[row];
  };
  const Floats z = moved(2);
  const Floats per_z = 1 / z;
  return {moved(0) * per_z, moved(1) * per_z, z};
}

// Its column is NaN if the target cannot see the point.
DEPTHMEND_INLINE Seen in_pixels(const View& view, const Seen& point) {
  Floats x = point.u, y = point.v;
  const Floats z = point.z;
  const Floats square = x * x + y * y;
  if (view.distorted) {
    const float p1 = view.fisheye ? 0 : view.distortion[2];
    const float p2 = view.fisheye ? 0 : view.distortion[3];
    const Floats gain = gain_of(view, square), twice = 2 * x * y;
    x = x * gain + p1 * twice + p2 * (square + 2 * x * x);
    y = y * gain + p2 * twice + p1 * (square + 2 * y * y);
  }
  const Ints visible = (z > 0) & (square <= view.reach * view.reach);
  return {visible ? view.fx * x + view.cx : splat(kNan), view.fy * y + view.cy, z};
}

template <typename Pixel>
DEPTHMEND_INLINE void draw_shared(Pixel* pixel, Pixel bits) {
  Pixel held = __atomic_load_n(pixel, __ATOMIC_RELAXED);
  while (bits < held && !__atomic_compare_exchange_n(pixel, &held, bits, true, __ATOMIC_RELAXED,
                                                     __ATOMIC_RELAXED)) {
  }
}

// Pixels that are yet to be drawn. A long list has none of the branches that a vector's lanes
// would.
struct Strokes {
  static constexpr int kRoom = 512;

  uint32_t places[kRoom];
  uint32_t depths[kRoom];
  uint32_t weights[kRoom];
};

// The bits of a negative depth, or of NaN, are above kNothing, so it never wins.
[[gnu::noinline]] void draw(const View& view, const Strokes& list, int count) {
  auto* const pixels = static_cast<uint32_t*>(view.pixels);
  if (view.weighted) {
    for (int i = 0; i < count; ++i) {
      draw_shared(static_cast<uint64_t*>(view.pixels) + list.places[i],
                  uint64_t{list.depths[i]} << 32 | list.weights[i]);
    }
  } else if (view.shared) {
    for (int i = 0; i < count; ++i) draw_shared(pixels + list.places[i], list.depths[i]);
  } else {
#pragma GCC unroll 4
    for (int i = 0; i < count; ++i) {
      const uint32_t held = pixels[list.places[i]];
      pixels[list.places[i]] = list.depths[i] < held ? list.depths[i] : held;
    }
  }
}

// Adds some lanes to `count` strokes, and draws them if that fills the list. Returns the new count.
DEPTHMEND_INLINE int add(const View& view, Strokes& list, int count, unsigned lanes, Ints place,
                         Floats z, const Floats* weight) {
  store(list.places + count, pack(lanes, reinterpret<Words>(place)));
  store(list.depths + count, pack(lanes, reinterpret<Words>(z)));
  if (weight != nullptr) store(list.weights + count, pack(lanes, reinterpret<Words>(*weight)));
  count += __builtin_popcount(lanes);
  if (count <= Strokes::kRoom - kLanes) return count;
  draw(view, list, count);
  return 0;
}

void convert(const SourceRow& row, int32_t measure, float disparity_product, float* out) {
  const SampleRow in = row.samples;
  for (int x = 0; x < in.count; x += kLanes) {
    const Floats value = load_first(in.values + x, in.count - x);
    const Floats weight = in.weights ? load_first(in.weights + x, in.count - x) : splat(1);
    Floats z = value;
    if (measure == DEPTHMEND_MEASURE_DISPARITY) z = disparity_product / value;
    if (measure == DEPTHMEND_MEASURE_RADIAL) {
      const Floats across = load(row.ray_x[0] + x), down = load(row.ray_y[0] + x);
      z = value / sqrt(1 + across * across + down * down);
    }
    store(out + x, (value > 0) & (value <= FLT_MAX) & (weight >= FLT_MIN) ? z : splat(kNan));
  }
}

// The gentler of the steps to either side, if they agree and are no edge.
DEPTHMEND_INLINE Floats slope(Floats before, Floats z, Floats after) {
  const Floats back = z - before, ahead = after - z;
  const Floats gentler = abs(back) < abs(ahead) ? back : ahead;
  return keep((back * ahead > 0) & (abs(gentler) < kDepthStep * z), gentler);
}

// The pixels along one axis whose centres a footprint covers.
struct Span {
  Ints first, count;

  [[gnu::always_inline]] Span(Floats centre, Floats a, Floats b, int size) {
    constexpr float kOverlap = 0.01F;
    const Floats reach = min(0.5F * (abs(a) + abs(b)) + kOverlap, splat(kWidest));
    const Floats limit = splat(static_cast<float>(size));
    const Floats from = min(max(centre - reach, Floats{}), limit);
    first = to_ints(from);
    first -= to_floats(first) < from;
    count = to_ints(min(max(centre + reach + 1, Floats{}), limit)) - first;
  }
};

// Slanted rectangles of pixels. One that is not drawn has no rows.
struct Footprints {
  Ints corner, columns, rows;
  Floats z, rise, by_column, by_row, most;  // `rise` from the centre's z to the corner's
};

// The other two are where the next samples would be if the surface went on.
DEPTHMEND_INLINE Footprints footprints_of(const View& view, const Seen& centre, const Seen& right,
                                          const Seen& below, Ints exists) {
  const Seen a{right.u - centre.u, right.v - centre.v, right.z - centre.z};
  const Seen b{below.u - centre.u, below.v - centre.v, below.z - centre.z};
  const Floats area = a.u * b.v - a.v * b.u;  // negative if it faces away
  const Span columns(centre.u, a.u, b.u, view.width), rows(centre.v, a.v, b.v, view.height);
  const Floats by_column = (a.z * b.v - b.z * a.v) / area;
  const Floats by_row = (b.z * a.u - a.z * b.u) / area;
  return {rows.first * view.width + columns.first,
          columns.count,
          keep(exists & (area > 0) & (columns.count > 0), rows.count),
          centre.z,
          by_column * (to_floats(columns.first) - centre.u) +
              by_row * (to_floats(rows.first) - centre.v),
          by_column,
          by_row,
          0.5F * (abs(a.z) + abs(b.z))};
}

// All lanes take the same step through their footprints, which are mostly of one size.
DEPTHMEND_INLINE int add(const View& view, Strokes& list, int count, const Footprints& prints,
                         const Floats* weight) {
  Ints left = prints.corner, rows = prints.rows;
  Floats first = prints.rise;
  for (unsigned in_row = 0; (in_row = bits_of(rows > 0)) != 0;
       rows -= 1, left += view.width, first += prints.by_row) {
    Ints place = left, columns = prints.columns;
    Floats rise = first;
    for (unsigned lanes = in_row; lanes != 0; place += 1, rise += prints.by_column) {
      const Floats z = prints.z + min(max(rise, -prints.most), prints.most);
      count = add(view, list, count, lanes, place, z, weight);
      lanes &= bits_of((columns -= 1) > 0);
    }
  }
  return count;
}

// A footprint is a long chain of dependent steps. Each is a loop of its own over a stretch of the
// row, so that the processor can overlap many.
void draw_footprints(const View& view, const SourceRow& row) {
  constexpr int kVectors = 16;
  const int width = row.samples.count;
  Strokes list;
  int count = 0;
  for (int next = 0; next < width;) {
    int starts[kVectors];
    int n = 0;
    for (; next < width && n < kVectors; next += kLanes) {
      starts[n] = next;
      n += any(load(row.depth[1] + next) > 0) ? 1 : 0;
    }
    Floats depths[3][kVectors];
    for (int i = 0; i < n; ++i) {
      const float* own = row.depth[1] + starts[i];
      const Floats z = depths[0][i] = load(own);
      depths[1][i] = z + slope(load(own - 1), z, load(own + 1));
      depths[2][i] = z + slope(load(row.depth[0] + starts[i]), z, load(row.depth[2] + starts[i]));
    }
    Seen seen[3][kVectors];
    for (int which = 0; which < 3; ++which) {
      const float* across = row.ray_x[which / 2] + which % 2;
      const float* down = row.ray_y[which / 2] + which % 2;
      for (int i = 0; i < n; ++i) {
        const Floats z = depths[which][i];
        seen[which][i] = in_view(view, z * load(across + starts[i]), z * load(down + starts[i]), z);
      }
      for (int i = 0; i < n; ++i) seen[which][i] = in_pixels(view, seen[which][i]);
    }
    Footprints prints[kVectors];
    for (int i = 0; i < n; ++i) {
      prints[i] = footprints_of(view, seen[0][i], seen[1][i], seen[2][i],
                                lane_indices() < width - starts[i]);
    }
    for (int i = 0; i < n; ++i) {
      if (!view.weighted) {
        count = add(view, list, count, prints[i], nullptr);
        continue;
      }
      const Floats weight =
          min(load_first(row.samples.weights + starts[i], width - starts[i]), splat(1));
      count = add(view, list, count, prints[i], &weight);
    }
  }
  draw(view, list, count);
}

void draw_points(const View& view, const float* points, ptrdiff_t stride, int total) {
  Strokes list;
  int count = 0;
  for (int first = 0; first < total; first += kLanes) {
    Floats p[3] = {};
    for (int lane = 0; lane < kLanes && first + lane < total; ++lane) {
      for (int axis = 0; axis < 3; ++axis) p[axis][lane] = points[(first + lane) * stride + axis];
    }
    const Seen seen = in_pixels(view, in_view(view, p[0], p[1], p[2]));
    const Floats u = seen.u + 0.5F, v = seen.v + 0.5F;
    const Ints inside = ((p[0] != 0) | (p[1] != 0) | (p[2] != 0)) & (u >= 0) & (v >= 0) &
                        (u < static_cast<float>(view.width)) &
                        (v < static_cast<float>(view.height));
    const Ints place = to_ints(keep(inside, v)) * view.width + to_ints(keep(inside, u));
    count = add(view, list, count, bits_of(inside), place, seen.z, nullptr);
  }
  draw(view, list, count);
}

void merge_row(const View& view, const View& other, int y) {
  const int width = view.width;
  uint32_t* __restrict own = static_cast<uint32_t*>(view.pixels) + ptrdiff_t{y} * width;
  const uint32_t* theirs = static_cast<const uint32_t*>(other.pixels) + ptrdiff_t{y} * width;
  for (int x = 0; x < width; ++x) own[x] = theirs[x] < own[x] ? theirs[x] : own[x];
}

// Noise opens gaps between the footprints of a surface, and what is behind it shows there.
template <typename Pixel>
void read_pixels(const View& view, int y, float* __restrict out) {
  const int width = view.width;
  const Pixel* own = static_cast<const Pixel*>(view.pixels) + ptrdiff_t{y} * width;
  const Pixel* above = y > 0 ? own - width : own;
  const Pixel* below = y + 1 < view.height ? own + width : own;
  const auto read = [&](int x, int left, int right) __attribute__((always_inline)) {
    const auto depth = [](Pixel bits) {
      return reinterpret<float>(uint32_t(bits >> (8 * sizeof bits - 32)));
    };
    const auto farther = [&](Pixel a, Pixel b) {
      return depth(a) > depth(b) ? depth(a) : depth(b);
    };
    const float across = farther(own[left], own[right]), down = farther(above[x], below[x]);
    const float z = depth(own[x]);
    out[x] =
        ((across < down ? across : down) >= (1 - 2 * kDepthStep) * z) & (z > 0) & (z <= FLT_MAX)
            ? z
            : kNan;
  };
  for (int x = 1; x < width - 1; ++x) read(x, x - 1, x + 1);
  read(0, 0, 0);
  read(width - 1, width - 1, width - 1);
}

void read_row(const View& view, int y, float* out) {
  (view.weighted ? read_pixels<uint64_t> : read_pixels<uint32_t>)(view, y, out);
}

}  // namespace

const ProjectionKernels& projection_kernels(simd::Target /*unused*/) {
  static constexpr ProjectionKernels kKernels{convert, draw_footprints, draw_points, merge_row,
                                              read_row};
  return kKernels;
}

}  // namespace depthmend::registration
