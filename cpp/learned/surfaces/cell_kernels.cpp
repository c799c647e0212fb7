#include "learned/surfaces/cell_kernels.h"

#include "learned/surfaces/cell_math.h"

namespace depthmend::learned {
namespace {

constexpr float kPerPixel = 1.0F / (kCell * kCell);

DEPTHMEND_INLINE Floats mean_of(const float* first, ptrdiff_t stride, int pixels) {
  float columns[kCell * kLanes];
#pragma GCC unroll 4
  for (int x = 0; x < kCell * kLanes; x += kLanes) {
    Floats sum{};
    for (int y = 0; x < pixels && y < kCell; ++y) sum += load(first + y * stride + x);
    store(columns + x, sum);
  }
  Floats places[kCell];
  load_places(columns, kCell * kLanes, places);
  return (places[0] + places[1] + places[2] + places[3]) * kPerPixel;
}

DEPTHMEND_INLINE Floats roughness_of(const Floats (&levels)[kCell][kCell], Floats mean) {
  constexpr float kPerSquare = kPerPixel / (kPlaces[0] * kPlaces[0] + kPlaces[1] * kPlaces[1]) * 2;
  Floats across{}, down{}, total{};
#pragma GCC unroll 16
  for (int i = 0; i < kCell * kCell; ++i) {
    across += (levels[i / kCell][i % kCell] - mean) * (kPlaces[i % kCell] * kPerSquare);
    down += (levels[i / kCell][i % kCell] - mean) * (kPlaces[i / kCell] * kPerSquare);
  }
#pragma GCC unroll 16
  for (int i = 0; i < kCell * kCell; ++i) {
    total += abs(levels[i / kCell][i % kCell] - mean - across * kPlaces[i % kCell] -
                 down * kPlaces[i / kCell]);
  }
  return total * kPerPixel;
}

void pool(const PixelRows& in, float bend, int cells, Channels out) {
  const auto level_of = [&](Floats depth) {
    return bend == 0 ? depth : depth / stretch_of(depth, bend);
  };
  for (int cell = 0; cell < cells; cell += kLanes) {
    const int x = cell * kCell;
    const int pixels = cells * kCell - x;
    Floats levels[kCell][kCell];
    Floats level{}, measured{}, offset{}, removed{};
    for (int y = 0; y < kCell; ++y) {
      Floats samples[kCell], confidence[kCell];
      load_places(in.depth + y * in.stride + x, pixels, levels[y]);
      load_places(in.samples + y * in.stride + x, pixels, samples);
      load_places(in.confidence + y * in.stride + x, pixels, confidence);
#pragma GCC unroll 4
      for (int i = 0; i < kCell; ++i) {
        levels[y][i] = level_of(levels[y][i]);
        const Floats misfit =
            keep(confidence[i] > 0, clamp(level_of(samples[i]) - levels[y][i], -4, 4));
        level += levels[y][i];
        measured += keep(confidence[i] > 0, splat(kPerPixel));
        offset += misfit;
        removed += abs(misfit);
      }
    }
    store(out[kCellLevel] + cell, level * kPerPixel);
    store(out[kCellMeasured] + cell, measured);
    store(out[kCellOffset] + cell, offset * kPerPixel);
    store(out[kCellRemoved] + cell, removed * kPerPixel);
    store(out[kCellRoughness] + cell, roughness_of(levels, level * kPerPixel));
    store(out[kCellBound] + cell, mean_of(in.log_bound + x, in.stride, pixels));
    for (int c = 0; c < 3; ++c)
      store(out[kCellColour + c] + cell, mean_of(in.colour[c] + x, in.stride, pixels));
  }
}

// A difference is 0 where one of its cells is outside the grid.
void features(const CellGrid& cells, const Tile& tile, Channels out) {
  const CellGrid grid = cells;
  const ptrdiff_t row_step = grid.first_row.stride * kCellChannels;
  const auto has_rows = [&](int before, int after) {
    return tile.y >= before && tile.y + after < grid.height;
  };
  for (int i = 0; i < tile.count; i += kLanes) {
    const Channels here = grid.row(tile.y).from(tile.x + i);
    const Ints x = lane_indices() + (tile.x + i);
    const auto step = [&](int axis, int channel) {
      const float* at = here[channel];
      if (axis == 0) return keep(x + 1 < grid.width, load(at + 1) - load(at));
      return has_rows(0, 1) ? load(at + row_step) - load(at) : Floats{};
    };
    const auto bend = [&](int axis, int lag, const float* at) {
      const ptrdiff_t far = axis == 0 ? lag : lag * row_step;
      if (axis == 1 && !has_rows(lag, lag)) return Floats{};
      const Floats value = (load(at - far) - load(at)) + (load(at + far) - load(at));
      return axis == 0 ? keep((x >= lag) & (x + lag < grid.width), value) : value;
    };
    int next = 0;
    const auto put = [&](Floats value) { store(out[next++] + i, value); };
    const float* level = here[kCellLevel];
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; ++axis) {
      put(soft(step(axis, kCellLevel) * grid.per_ripple));
      put(soft(step(axis, kCellColour) * grid.colour_scale));
      put(soft((abs(step(axis, kCellColour + 1)) + abs(step(axis, kCellColour + 2))) *
               grid.colour_scale));
      for (int lag = 1; lag <= 8; lag *= 2) put(soft(bend(axis, lag, level) * grid.per_ripple));
    }
    const Floats twist = has_rows(2, 2) ? bend(0, 2, level - 2 * row_step) - 2 * bend(0, 2, level) +
                                              bend(0, 2, level + 2 * row_step)
                                        : Floats{};
    const Floats measured = load(here[kCellMeasured]);
    put(soft(abs(twist) * (grid.per_ripple / 3)));
    put(soft(load(here[kCellRoughness]) * (4 * grid.per_ripple)));
    put(soft(load(here[kCellRemoved]) / (measured + 0.05F) * grid.per_ripple));
    put((load(here[kCellBound]) - grid.log_ripple) / 2);
    put(2 * clamp(load(level) * grid.farness, -1, 1));
    put(1 - measured);
  }
}

}  // namespace

const CellKernels& cell_kernels(simd::Target /*unused*/) {
  static constexpr CellKernels kKernels{pool, features};
  return kKernels;
}

}  // namespace depthmend::learned
