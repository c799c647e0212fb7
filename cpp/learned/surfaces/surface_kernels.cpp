#include "learned/surfaces/surface_kernels.h"

#include "learned/surfaces/cell_math.h"
#include "learned/surfaces/fit_kernels.h"

namespace depthmend::learned {
namespace {

// For each cell of the way. Rows are swept twice, so they fade sooner.
constexpr float kDecays[kFits] = {0.9F, 0.3F, 0.08F, 0};
constexpr float kRowsDecay = 1.4F;
constexpr float kHoleWeight = 0.02F;

void link(Channels outputs, const CellTile& tile, float* across, float* down) {
  for (int axis = 0; axis < 2; ++axis) {
    Floats most[kFits];
    for (int fit = 0; fit < kFits; ++fit)
      most[fit] = splat(__builtin_expf(-kDecays[fit] * (axis == 0 ? kRowsDecay : 1)));
    for (int x = 0; x < tile.count; x += kLanes) {
      Floats links[kFits];
      for (int fit = 0; fit < kFits; ++fit) {
        const Floats openness = load(outputs[axis * kFits + fit] + x);
        links[fit] = most[fit] * sigmoid(2 * openness);
        if (fit % 2 != 0)
          store(tile.decisions[kOpenness + 2 * axis + fit / 2] + x, clamp(openness, -6, 6) / 3);
      }
      store_fours((axis == 0 ? across : down) + kFits * x, links);
    }
  }
  for (int x = 0; x < tile.count; x += kLanes) {
    const Floats log_weight = clamp(load(outputs[2 * kFits] + x), -10, 4);
    store(tile.decisions[kLogWeight] + x, log_weight);
    store(tile.decisions[kWeight] + x,
          (load(tile.cells[kCellMeasured] + x) + kHoleWeight) * limited_exp(log_weight));
  }
}

void review(const CellTile& tile, Channels features) {
  for (int x = 0; x < tile.count; x += kLanes) {
    int next = 0;
    const auto put = [&](Floats value) { store(features[next++] + x, value); };
    for (int k = 0; k < tile.candidates; ++k)
      put(soft(2 * load(tile.fits[kFirstCandidate + 3 * k] + x)));
    for (int k = kOpenness; k < kLogWeight; ++k) put(load(tile.decisions[k] + x));
    const Floats log_weight = load(tile.decisions[kLogWeight] + x);
    put(log_weight / 3);
    put(soft(load(tile.fits[kSupport] + x) * limited_exp(-log_weight)) / 4);
  }
}

void propose(Channels outputs, const CellTile& tile, Channels proposals) {
  for (int x = 0; x < tile.count; x += kLanes) {
    Floats total{};
    Floats terms[3]{};
    for (int k = 0; k < tile.candidates; ++k) {
      const Floats share = limited_exp(clamp(load(outputs[k] + x), -8, 8));
      total += share;
      for (int i = 0; i < 3; ++i)
        terms[i] += share * load(tile.fits[kFirstCandidate + 3 * k + i] + x);
    }
    for (Floats& term : terms) term = clamp(term / total, -1e9F, 1e9F);
    const Channels rest = outputs.from_channel(tile.candidates).from(x);
    // In a hole, the estimate is no evidence against a plane that is far from it.
    const Floats tolerance = limited_exp(clamp(load(rest[1]), -2, 8)) *
                             (1 + (1 - load(tile.cells[kCellMeasured] + x)) * abs(terms[0]) / 4);
    store(proposals[kHeight] + x, load(tile.cells[kCellLevel] + x) * tile.per_ripple + terms[0]);
    store(proposals[kSlopeAcross] + x, terms[1]);
    store(proposals[kSlopeDown] + x, terms[2]);
    store(proposals[kSay] + x, limited_exp(clamp(2 * load(rest[0]), -8, 8)));
    store(proposals[kStrictness] + x, 1 / tolerance);
    store(proposals[kBoundChange] + x, clamp(load(rest[2]), -16, 16));
  }
}

// The quadratic B-spline's weight for the cell at this offset.
DEPTHMEND_INLINE float spline(float place, int offset) {
  const float near = 0.5F + static_cast<float>(offset) * place;
  return offset == 0 ? 0.75F - place * place : near * near / 2;
}

void move(const Channels* proposals, Gauge gauge, float share, const PixelRow& row) {
  const float y = kPlaces[row.place];
  for (int cell = 0; cell * kCell < row.width; cell += kLanes) {
    const int pixels = row.width - cell * kCell;
    Floats depth[kCell], bound[kCell], stretch[kCell], level[kCell];
    Floats total[kCell], way[kCell]{}, bound_change[kCell]{};
    load_places(row.depth + cell * kCell, pixels, depth);
    load_places(row.log_bound + cell * kCell, pixels, bound);
    for (int i = 0; i < kCell; ++i) {
      stretch[i] = stretch_of(depth[i], gauge.bend);
      level[i] = depth[i] / (stretch[i] * gauge.ripple);
      total[i] = splat(1);
    }
    for (int dy = -1; dy <= 1; ++dy) {
#pragma GCC unroll 3
      for (int dx = -1; dx <= 1; ++dx) {
        const Channels other = proposals[1 + dy].from(cell + dx);
        const Floats height = load(other[kHeight]) + load(other[kSlopeDown]) * (y - dy);
        const Floats say = load(other[kSay]) * spline(y, dy);
#pragma GCC unroll 4
        for (int i = 0; i < kCell; ++i) {
          const Floats change = height - level[i] + load(other[kSlopeAcross]) * (kPlaces[i] - dx);
          const Floats distance = change * load(other[kStrictness]);
          const Floats near = 1 / (1 + distance * distance);
          const Floats weight = say * spline(kPlaces[i], dx) * near * near * near;
          total[i] += weight;
          way[i] += weight * change;
          bound_change[i] += weight * load(other[kBoundChange]);
        }
      }
    }
    for (int i = 0; i < kCell; ++i) {
      const Floats taken = share / total[i];
      const Floats stretched = way[i] * taken * gauge.ripple * stretch[i];
      depth[i] += stretched * stretch[i] / max(1 - gauge.bend * stretched, splat(0.5F));
      bound[i] += bound_change[i] * taken;
    }
    store_places(row.depth + cell * kCell, pixels, depth);
    store_places(row.log_bound + cell * kCell, pixels, bound);
  }
}

}  // namespace

const SurfaceKernels& surface_kernels(simd::Target /*unused*/) {
  static constexpr SurfaceKernels kKernels{link, review, propose, move};
  return kKernels;
}

}  // namespace depthmend::learned
