// What is made of the outputs of the surface pass's networks.
#pragma once

#include "learned/surfaces/cell_kernels.h"

namespace depthmend::learned {

// What the first network decided, as the second sees it and as the fits need it.
enum Decision { kOpenness, kLogWeight = kOpenness + 4, kWeight, kDecisions };

// What a cell offers to the pixels around it. Beside the grid, all are 0.
enum Proposal {
  kHeight,
  kSlopeAcross,
  kSlopeDown,
  kSay,
  kStrictness,  // 1 over the distance at which a pixel is hardly on the plane
  kBoundChange,
  kProposals
};

// A stretch of one row of cells.
struct CellTile {
  Channels cells;
  Channels decisions;
  Channels fits;
  int count;
  int candidates;
  float per_ripple;
};

struct PixelRow {
  float* depth;
  float* log_bound;
  int width;
  int place;  // from 0 to 3, in its cell
};

struct SurfaceKernels {
  // `across` and `down` get a link for each fit, cell by cell.
  void (*link)(Channels outputs, const CellTile& tile, float* across, float* down);
  // The second network's features after those of the cells.
  void (*review)(const CellTile& tile, Channels features);
  void (*propose)(Channels outputs, const CellTile& tile, Channels proposals);
  // `proposals` has the row of cells above the pixels', their own, and the one below. The pixels
  // go `share` of their way.
  void (*move)(const Channels* proposals, Gauge gauge, float share, const PixelRow& row);
};

const SurfaceKernels& surface_kernels(Baseline);
const SurfaceKernels& surface_kernels(Avx2);
const SurfaceKernels& surface_kernels(Avx512);

}  // namespace depthmend::learned
