// From pixels to cells, and from cells to what the surface pass's networks see.
#pragma once

#include "common/isa.h"
#include "common/tile.h"
#include "learned/model/layout.h"

namespace depthmend::learned {

// Turns units into levels, in which planes are linear and ripples are about 1.
struct Gauge {
  float bend;  // the level is u / (1 + bend u), which is linear in the inverse of the sample
  float ripple;
};

// Means over a cell's pixels. Levels here are not yet divided by the ripple.
enum CellChannel {
  kCellLevel,
  kCellMeasured,   // the share of pixels that have a sample
  kCellOffset,     // the samples less the estimate
  kCellRemoved,    // the size of that
  kCellRoughness,  // the distance from the cell's own plane
  kCellBound,
  kCellColour,
  kCellChannels = kCellColour + 3
};

// The first of the four rows of a row of cells, in planes of one stride.
struct PixelRows {
  const float* depth;
  const float* log_bound;
  const float* samples;
  const float* confidence;
  const float* colour[3];
  ptrdiff_t stride;
};

struct CellGrid {
  Channels first_row;  // each later row follows the channels of the one before
  int width;
  int height;
  float per_ripple;
  float log_ripple;
  float colour_scale;
  float farness;  // the share of the typical nearness that one level takes away

  [[gnu::always_inline]] Channels row(int y) const {
    return first_row.from_channel(y * kCellChannels);
  }
};

struct CellKernels {
  void (*pool)(const PixelRows& pixels, float bend, int cells, Channels out);
  void (*features)(const CellGrid& grid, const Tile& tile, Channels out);
};

const CellKernels& cell_kernels(Baseline);
const CellKernels& cell_kernels(Avx2);
const CellKernels& cell_kernels(Avx512);

}  // namespace depthmend::learned
