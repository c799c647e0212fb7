// The vectorised inner loops of the coarse-to-fine engine. docs/method.md has the equations.
#pragma once

#include <cstddef>
#include <cstdint>

#include "common/isa.h"
#include "common/resample.h"
#include "multiscale/grid.h"
#include "multiscale/region.h"

namespace depthmend::multiscale {

struct Link {
  int dx;
  int dy;
  ptrdiff_t offset;  // to the other pixel, in the workspace's planes
  float weight;
  float run_x;  // times the sum of both pixels' slopes, the rise that costs nothing
  float run_y;
};

// A value that goes from `plain` to `plain + change` as a link becomes critical.
struct Blend {
  float plain;
  float change;
};

// One iteration's linear system. Plain arrays and pointers only; see simd.h.
struct System {
  Size size;
  const Region* region;
  int link_count;
  Link links[kMaxLinks];

  ptrdiff_t reach;  // the offset of the lowest row that a link ends in

  const float* color[3];
  ptrdiff_t color_stride;
  ptrdiff_t color_reach;  // the offset of the row after that one
  float luma_scale;
  float chroma_scale;
  Blend color_floor;
  Blend color_gain;
  Blend bandwidth_scale;
  Blend knee_scale;
  float tail;
  float shadow_scale;  // negative if smaller values are farther; 0 for no shadows
  float shadow_release;
  float activity_gain;  // a pixel moves in proportion to min(1, gain * critical); 0 moves all

  // The data term, where each pixel has its own sample...
  const float* samples;
  const float* sample_weights;
  ptrdiff_t sample_stride;
  // ...or else its part of a product, already spread along x, and the axis that spreads it along y.
  const float* spread_rows;
  Taps spread_y;
  float data_diagonal;

  ptrdiff_t stride;
  float* depth;
  const float* slope_x;
  const float* slope_y;
  const float* critical;
  uint32_t* link_pairs[kMaxLinks / 2];
  float* residual;
  float* direction;
  float* product;
  float* preconditioner;
};

struct Dots {
  double curvature;  // p . A p
  double growth;     // A p . M A p

  Dots operator+(const Dots& other) const {
    return {curvature + other.curvature, growth + other.growth};
  }
};

// Each works on the region's part of a band of rows, and returns that part of a dot product.
struct SolverKernels {
  void (*weigh_links)(const System& system, const Band& band);
  // Sets the residual, the preconditioner and the first direction. Returns r . M r.
  double (*begin_solve)(const System& system, const Band& band);
  Dots (*multiply)(const System& system, const Band& band);
  // Moves the depth along the direction, and turns to the next. Returns the new r . M r.
  double (*advance)(const System& system, const Band& band, float step, float relaxation,
                    float beta);
  // Only moves the depth.
  void (*finish)(const System& system, const Band& band, float step);
  // Adds `weight` times the region's part of one row of the direction.
  void (*add_direction)(const System& system, int y, float weight, float* sum);
};

// A level's start, before and after it was enlarged blindly.
struct Enlargement {
  Taps x;
  Taps y;
  const Plane* coarse_depth;
  const Plane* coarse_color;  // three planes
  const Plane* color;         // three planes
  const Plane* critical;
  const Region* region;
  Plane* depth;
  float luma_scale;
  float chroma_scale;
  float color_floor;
  float bandwidth_scale;
};

struct GuideKernels {
  // Adds `weight` times a span of a row of the guide, as luma and chroma, to `sums`; or sets them.
  void (*convert)(const depthmend_frame& frame, int y, Span span, float weight, bool add,
                  float* const* sums);
  // Moves each critical pixel towards those of its coarser pixels that have its colour.
  void (*pick)(const Enlargement& enlargement, const Band& band);
};

struct SampleKernels {
  // Sets `kept` to one row's weights, less those of outliers and flying pixels. The planes have a
  // margin of one row.
  void (*screen)(const Plane& values, const Plane& weights, int y, float margin, float mixed_trust,
                 float* kept);
};

const SolverKernels& solver_kernels(Baseline);
const SolverKernels& solver_kernels(Avx2);
const SolverKernels& solver_kernels(Avx512);
const GuideKernels& guide_kernels(Baseline);
const GuideKernels& guide_kernels(Avx2);
const GuideKernels& guide_kernels(Avx512);
const SampleKernels& sample_kernels(Baseline);
const SampleKernels& sample_kernels(Avx2);
const SampleKernels& sample_kernels(Avx512);

}  // namespace depthmend::multiscale
