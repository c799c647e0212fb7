#include "registration/projection_kernels.h"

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

// Its column is NaN if the target cannot see the point.
DEPTHMEND_INLINE Seen project(const View& view, Floats px, Floats py, Floats pz) {
  const auto moved = [&](int row) {
    const float* r = view.rotation + 3 * row;
    return r[0] * px + r[1] * py + r[2] * pz + view.translation[row];
  };
  const Floats z = moved(2);
  const Floats per_z = 1 / z;
  Floats x = moved(0) * per_z, y = moved(1) * per_z;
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

DEPTHMEND_INLINE void draw(uint64_t* pixel, float z, float confidence) {
  if (!(z > 0)) return;
  const uint64_t bits =
      uint64_t{reinterpret<uint32_t>(z)} << 32 | reinterpret<uint32_t>(confidence);
  uint64_t held = __atomic_load_n(pixel, __ATOMIC_RELAXED);
  while (bits < held && !__atomic_compare_exchange_n(pixel, &held, bits, true, __ATOMIC_RELAXED,
                                                     __ATOMIC_RELAXED)) {
  }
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
  return keep((back * ahead > 0) & (abs(gentler) < kStep * z), gentler);
}

// The pixels along one axis whose centres a footprint covers.
struct Span {
  Ints first, last;

  [[gnu::always_inline]] Span(Floats centre, Floats a, Floats b, int size) {
    constexpr float kOverlap = 0.01F;
    const Floats reach = min(0.5F * (abs(a) + abs(b)) + kOverlap, splat(kWidest));
    const Floats limit = splat(static_cast<float>(size));
    const Floats from = min(max(centre - reach, Floats{}), limit);
    first = to_ints(from);
    first -= to_floats(first) < from;
    last = to_ints(min(max(centre + reach + 1, Floats{}), limit)) - 1;
  }
};

void draw_footprints(const View& target, const SourceRow& source) {
  const View view = target;
  const SourceRow row = source;
  for (int x = 0; x < row.samples.count; x += kLanes) {
    const Floats z = load(row.depth[1] + x);
    if (!any(z > 0)) continue;
    const auto seen = [&](int dx, int dy, Floats depth) __attribute__((always_inline)) {
      return project(view, depth * load(row.ray_x[dy] + x + dx),
                     depth * load(row.ray_y[dy] + x + dx), depth);
    };
    // The other two are where the next samples would be if the surface went on.
    const Seen centre = seen(0, 0, z);
    const Seen right =
        seen(1, 0, z + slope(load(row.depth[1] + x - 1), z, load(row.depth[1] + x + 1)));
    const Seen below = seen(0, 1, z + slope(load(row.depth[0] + x), z, load(row.depth[2] + x)));
    const Seen a{right.u - centre.u, right.v - centre.v, right.z - centre.z};
    const Seen b{below.u - centre.u, below.v - centre.v, below.z - centre.z};
    const Floats area = a.u * b.v - a.v * b.u;  // negative if it faces away
    const Span columns(centre.u, a.u, b.u, view.width), rows(centre.v, a.v, b.v, view.height);
    const Ints drawn = (area > 0) & (columns.first <= columns.last) & (rows.first <= rows.last) &
                       (lane_indices() + x < row.samples.count);
    if (!any(drawn)) continue;
    const Floats by_column = (a.z * b.v - b.z * a.v) / area;
    const Floats by_row = (b.z * a.u - a.z * b.u) / area;
    const Floats most = 0.5F * (abs(a.z) + abs(b.z));
    // All lanes take the same step through their footprints, which are mostly of one size.
    for (Ints y = rows.first; any(drawn & (y <= rows.last)); y += 1) {
      for (Ints i = columns.first;; i += 1) {
        const Ints inside = drawn & (y <= rows.last) & (i <= columns.last);
        if (!any(inside)) break;
        const Floats rise =
            by_column * (to_floats(i) - centre.u) + by_row * (to_floats(y) - centre.v);
        const Floats depth = centre.z + min(max(rise, -most), most);
        const Ints place = keep(inside, y) * view.width + i;
        for (unsigned lanes = bits_of(inside); lanes != 0; lanes &= lanes - 1) {
          const int lane = __builtin_ctz(lanes);
          const float weight = row.samples.weights ? row.samples.confidence(x + lane) : 1;
          draw(view.pixels + place[lane], depth[lane], weight);
        }
      }
    }
  }
}

void draw_points(const View& view, const float* points, ptrdiff_t stride, int count) {
  for (int first = 0; first < count; first += kLanes) {
    Floats p[3] = {};
    for (int lane = 0; lane < kLanes && first + lane < count; ++lane) {
      for (int axis = 0; axis < 3; ++axis) p[axis][lane] = points[(first + lane) * stride + axis];
    }
    const Seen seen = project(view, p[0], p[1], p[2]);
    const Floats u = seen.u + 0.5F, v = seen.v + 0.5F;
    const Ints inside = ((p[0] != 0) | (p[1] != 0) | (p[2] != 0)) & (u >= 0) & (v >= 0) &
                        (u < static_cast<float>(view.width)) &
                        (v < static_cast<float>(view.height));
    const Ints place = to_ints(keep(inside, v)) * view.width + to_ints(keep(inside, u));
    for (int lane = 0; lane < kLanes; ++lane) {
      if (inside[lane] != 0) draw(view.pixels + place[lane], seen.z[lane], 1);
    }
  }
}

// Noise opens gaps between the footprints of a surface, and what is behind it shows there.
void read_row(const View& view, int y, float* __restrict out) {
  const int width = view.width;
  const uint64_t* own = view.pixels + ptrdiff_t{y} * width;
  const uint64_t* above = y > 0 ? own - width : own;
  const uint64_t* below = y + 1 < view.height ? own + width : own;
  const auto read = [&](int x, int left, int right) __attribute__((always_inline)) {
    const auto depth = [](uint64_t bits) { return reinterpret<float>(uint32_t(bits >> 32)); };
    const auto farther = [&](uint64_t a, uint64_t b) {
      return depth(a) > depth(b) ? depth(a) : depth(b);
    };
    const float across = farther(own[left], own[right]), down = farther(above[x], below[x]);
    const float z = depth(own[x]);
    out[x] = ((across < down ? across : down) >= (1 - 2 * kStep) * z) & (z <= FLT_MAX) ? z : kNan;
  };
  for (int x = 1; x < width - 1; ++x) read(x, x - 1, x + 1);
  read(0, 0, 0);
  read(width - 1, width - 1, width - 1);
}

}  // namespace

const ProjectionKernels& projection_kernels(simd::Target /*unused*/) {
  static constexpr ProjectionKernels kKernels{convert, draw_footprints, draw_points, read_row};
  return kKernels;
}

}  // namespace depthmend::registration
