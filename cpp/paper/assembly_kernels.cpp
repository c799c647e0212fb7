#include "paper/assembly_kernels.h"

#include "common/vector_math.h"

namespace depthmend::paper {
namespace {

using namespace simd;

// Turns the exponent of a power of two into t, that of e^-t.
constexpr float kToNatural = -0.693147181F;

// Links are added in tiles this wide, whose rows stay in the first-level cache for all offsets.
constexpr int kTile = 128;

DEPTHMEND_INLINE int lesser(int a, int b) { return a < b ? a : b; }

// The logarithm of the term's share times the spatial weight, by dy and dx + kMaxRadius.
struct LogWeights {
  LogWeights(const Model& model, float log_share) {
    for (int dy = 0; dy <= model.radius; ++dy) {
      for (int dx = -model.radius; dx <= model.radius; ++dx) {
        rows[dy][dx + kMaxRadius] = log_share + model.space_falloff * (dx * dx + dy * dy);
      }
    }
  }

  float at(int dx, int dy) const { return rows[dy < 0 ? -dy : dy][dx + kMaxRadius]; }

  float rows[kMaxRadius + 1][2 * kMaxRadius + 1]{};
};

void start_with_data(const Model& model, Fields& fields, System& system, int y) {
  const LogWeights log_weights(model, model.log_data_share);
  const int radius = model.data_radius;
  const int above = lesser(radius, y);
  const int below = lesser(radius, system.height() - 1 - y);
  for (int x = 0; x < system.width(); x += kLanes) {
    const Floats depth = load(fields.depth.row(y) + x);
    const Floats bandwidth = load(fields.bandwidth.row(y) + x);
    const Floats sharpness = 1 / (bandwidth * bandwidth);
    const Floats falloff = model.data_falloff * sharpness;
    Floats weights{};
    Floats pull{};
    Floats squares{};
    for (int dy = -above; dy <= below; ++dy) {
      const float* initial = fields.initial.row(y + dy) + x;
      const float* confidence = fields.confidence.row(y + dy) + x;
      for (int dx = -radius; dx <= radius; ++dx) {
        const Floats difference = load(initial + dx) - depth;
        const Floats square = difference * difference;
        const Floats weight =
            load(confidence + dx) * exp2(falloff * square + log_weights.at(dx, dy));
        weights += weight;
        pull += weight * difference;
        squares += weight * square;
      }
    }
    store(system.data_weight.row(y) + x, weights + kEpsilon);
    store(system.diagonal.row(y) + x, weights + kEpsilon);
    store(system.residual.row(y) + x, keep(lane_indices() + x < system.width(), pull));
    store(fields.slope.row(y) + x,
          load(fields.total_weight.row(y) + x) - weights - kToNatural * falloff * squares);
    store(fields.link_falloff.row(y) + x, model.link_falloff * sharpness);
  }
}

// The planes of the smoothness term, from one row on. They share a stride.
struct LinkRows {
  const float* red;
  const float* green;
  const float* blue;
  const float* depth;
  const float* falloff;
  float* diagonal;
  float* residual;
  float* slope;
  ptrdiff_t stride;
  float color_falloff;
};

// What one end of some links adds to its pixels.
struct LinkSums {
  Floats weight;
  Floats pull;
  Floats inliers;  // weight e^-t (1 + t)
};

DEPTHMEND_INLINE void add_sums(const LinkRows& rows, ptrdiff_t at, const LinkSums& sums) {
  add_to(rows.diagonal + at, sums.weight);
  add_to(rows.residual + at, sums.pull);
  add_to(rows.slope + at, -sums.inliers);
}

// Links pixels i to pixels j. Adds the far ends to the planes, and the near ends to `near`.
DEPTHMEND_INLINE Floats link(const LinkRows& rows, ptrdiff_t i, ptrdiff_t j, float log_weight,
                             LinkSums& near) {
  const Floats red = load(rows.red + j) - load(rows.red + i);
  const Floats green = load(rows.green + j) - load(rows.green + i);
  const Floats blue = load(rows.blue + j) - load(rows.blue + i);
  const Floats guided = (red * red + green * green + blue * blue) * rows.color_falloff + log_weight;
  const Floats difference = load(rows.depth + j) - load(rows.depth + i);
  const Floats square = difference * difference;
  const Floats exponent_i = square * load(rows.falloff + i);
  const Floats exponent_j = square * load(rows.falloff + j);
  const Floats weight_i = exp2(guided + exponent_i);
  const Floats weight_j = exp2(guided + exponent_j);
  const Floats weight = weight_i + weight_j;
  near.weight += weight;
  near.pull += weight * difference;
  near.inliers += weight_i * (1 + kToNatural * exponent_i);
  add_sums(rows, j, {weight, -weight * difference, weight_j * (1 + kToNatural * exponent_j)});
  return weight;
}

void add_links(const Model& model, Fields& fields, System& system, int y) {
  const LogWeights log_weights(model, model.log_link_share);
  const LinkRows rows{fields.red.row(y),      fields.green.row(y),        fields.blue.row(y),
                      fields.depth.row(y),    fields.link_falloff.row(y), system.diagonal.row(y),
                      system.residual.row(y), fields.slope.row(y),        fields.depth.stride(),
                      model.color_falloff};
  const int radius = model.radius;
  const int below = lesser(radius, system.height() - 1 - y);
  const ptrdiff_t next_dy = (2 * radius + 1) * system.links.stride();
  for (int tile = 0; tile < system.width(); tile += kTile) {
    const int end = lesser(tile + kTile, system.width());
    LinkSums near[kTile / kLanes]{};
    // In this order no load overlaps a recent store, which would stall it.
    for (int dx = -radius; dx <= radius; ++dx) {
      const int first_dy = dx > 0 ? 0 : 1;
      if (first_dy > below) continue;
      uint16_t* stored = system.links.row(y, dx, first_dy);
      for (int x = tile; x < end; x += kLanes) {
        LinkSums sums = near[(x - tile) / kLanes];
        for (int dy = first_dy; dy <= below; ++dy) {
          uint16_t* to = stored + (dy - first_dy) * next_dy + x;
          __builtin_prefetch(to + kTile, 1);
          const ptrdiff_t j = dy * rows.stride + x + dx;
          store_halves(to, Links::kScale * link(rows, x, j, log_weights.at(dx, dy), sums));
        }
        near[(x - tile) / kLanes] = sums;
      }
    }
    for (int x = tile; x < end; x += kLanes) add_sums(rows, x, near[(x - tile) / kLanes]);
  }
}

void descend(const Model& model, Fields& fields, int y) {
  float* bandwidth = fields.bandwidth.row(y);
  for (int x = 0; x < fields.bandwidth.width(); x += kLanes) {
    const Floats gradient = 4 * load(bandwidth + x) * load(fields.slope.row(y) + x);
    add_to(bandwidth + x,
           keep(lane_indices() + x < fields.bandwidth.width(), -model.descent * gradient));
  }
}

void diffuse(const Plane& in, float rate, float floor, Plane& out, int y) {
  const float* row = in.row(y);
  const float* above = in.row(y > 0 ? y - 1 : y);
  const float* below = in.row(lesser(y + 1, in.height() - 1));
  for (int x = 0; x < in.width(); x += kLanes) {
    const Ints column = lane_indices() + x;
    const Floats centre = load(row + x);
    const Floats across = keep(column > 0, load(row + x - 1) - centre) +
                          keep(column < in.width() - 1, load(row + x + 1) - centre);
    const Floats down = (load(above + x) - centre) + (load(below + x) - centre);
    store(out.row(y) + x, max(centre + rate * (across + down), splat(floor)));
  }
}

}  // namespace

const AssemblyKernels& assembly_kernels(simd::Target /*unused*/) {
  static constexpr AssemblyKernels kKernels{start_with_data, add_links, descend, diffuse};
  return kKernels;
}

}  // namespace depthmend::paper
