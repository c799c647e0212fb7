// Draws samples into another camera's view, where the nearest one wins each pixel.
#pragma once

#include <cstddef>
#include <cstdint>

#include "common/isa.h"
#include "common/sample_row.h"

namespace depthmend::registration {

// The most pixels that a footprint reaches to each side.
constexpr int kWidest = 16;

// A pixel is the bits of its depth; with weights, above as many of its weight. Positive floats are
// ordered as their bits are, so the least value is the nearest sample, on whichever thread that was
// drawn. This depth is infinity.
constexpr uint32_t kNothing = 0x7f800000;

// The target camera, and its pixels.
struct View {
  float rotation[9];
  float translation[3];
  float fx, fy, cx, cy;
  float distortion[8];
  float reach;
  bool distorted;
  bool fisheye;
  int width;
  int height;
  bool weighted;
  bool shared;  // with threads that draw at the same time
  void* pixels;
};

// A row of the source camera. Each pointer may be read a block past `count`.
struct SourceRow {
  const float* depth[3];  // above, own and below; NaN in holes, and repeated at the border
  const float* ray_x[2];  // own and below, with one more column
  const float* ray_y[2];
  SampleRow samples;
};

struct ProjectionKernels {
  // The z of each sample, or NaN.
  void (*convert)(const SourceRow& row, int32_t measure, float disparity_product, float* out);
  void (*draw_footprints)(const View& view, const SourceRow& row);
  // Each point is three floats, and `stride` from the next.
  void (*draw_points)(const View& view, const float* points, ptrdiff_t stride, int count);
  // Gives each of row y's pixels the nearer of itself and the other's. They have no weights.
  void (*merge_row)(const View& view, const View& other, int y);
  // Row y's depths, with NaN for nothing and where the background shows through a crack.
  void (*read_row)(const View& view, int y, float* out);
};

const ProjectionKernels& projection_kernels(Baseline);
const ProjectionKernels& projection_kernels(Avx2);
const ProjectionKernels& projection_kernels(Avx512);

}  // namespace depthmend::registration
