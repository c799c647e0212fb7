// The constants of the paper's energy, resolved for one frame. docs/paper.md has the equations and
// their symbols. Depth, colour and bandwidth are in levels throughout.
#pragma once

#include "depthmend/depthmend.h"

namespace depthmend::paper {

constexpr int kMaxRadius = 8;

// Epsilon keeps the system regular where all of a pixel's weights vanish.
constexpr float kEpsilon = 1e-4F;

// Weights are powers of two, which are cheaper than powers of e. So a Gaussian of x is
// 2^(falloff * x^2), with a negative falloff, and a factor is its logarithm added to the exponent.
struct Model {
  // `ratio` is the guide's width over the depth map's.
  Model(const depthmend_options& options, double ratio);

  int radius;
  int data_radius;       // 0 for the pixel-to-pixel data term
  float log_data_share;  // 1 - alpha
  float log_link_share;  // alpha
  float space_falloff;
  float color_falloff;
  float data_falloff;  // at a bandwidth of 1; 0 turns the robust norm into L2
  float link_falloff;  // likewise
  float descent;       // tau over the sum of a whole patch's spatial weights
  float diffusion;     // tau * beta
  float min_bandwidth;
};

}  // namespace depthmend::paper
