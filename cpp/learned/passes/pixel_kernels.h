// The arithmetic of single pixels: what goes into a network, and what is made of its outputs.
#pragma once

#include <cstdint>

#include "common/isa.h"
#include "common/tile.h"
#include "common/window.h"
#include "learned/model/layout.h"

namespace depthmend::learned {

// What the start gives a tile. Here and below, pointers are to its first pixel.
struct Prior {
  const float* high;
  const float* low;
  const float* bound;
  const float* activity;  // from 0, where the start stays, to 1
  const float* confidence;
  const float* residual;
};

// Everything that a pass knows of a tile.
struct TileInputs {
  Window start;
  Window colour[3];
  float colour_scale;
  const float* slope_across;
  const float* slope_down;
  const float* mean_depth;
  const float* mean_luma;
  Prior prior;
  // The estimate whose steps weaken the links: the start, or the last iteration's result.
  Window current;
};

// A tile's part of the linear system. A link and a rise lead to the next pixel across or down.
struct TileSystem {
  float* sum;  // trust times target
  float* weight;
  float* link[2];
  float* rise[2];
  float* bound;          // null if it is not wanted yet
  float* log_bandwidth;  // for every second pixel; may be null
};

struct Assembly {
  bool first;  // whether the start is the samples themselves
  float resistance_scale;
};

// What both the features and the system are made of, and is worth keeping in between.
struct Terms {
  float* squares[2];  // of the change of colour, across and down
  float* pull;
};

// All work on whole vectors.
struct PixelKernels {
  // The highest and the lowest of each 3 x 3 pixels.
  void (*extremes)(const Window& in, int count, float* high, float* low);
  // From 0 where 5 x 5 pixels lie on a plane, to 1 where they bend by twice `plain_bend`.
  void (*activity)(const Window& in, const float* high, const float* low, float plain_bend,
                   int count, float* out);
  void (*terms)(const TileInputs& in, int count, Terms out);
  void (*features)(const TileInputs& in, Terms terms, int count, Channels out);
  // The terms may be where the links and the sum go.
  void (*assemble)(const TileInputs& in, Terms terms, Channels outputs, const Assembly& assembly,
                   int count, const TileSystem& out);
  // The same as `assemble` where the activity is 0, but for the bound.
  void (*keep_start)(const float* start, int count, const TileSystem& out);
};

const PixelKernels& pixel_kernels(Baseline);
const PixelKernels& pixel_kernels(Avx2);
const PixelKernels& pixel_kernels(Avx512);

}  // namespace depthmend::learned
