// The constants of one level, as smooth functions of what was measured in the frame.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace depthmend::multiscale {

enum class Stage : uint8_t {
  kFill,    // grids coarser than the sensor's, which carry depth into holes
  kSensor,  // the first solve on the sensor's grid
  kRefine,  // every later solve, up to the guide's grid
};

// What the constants depend on; schedule.cpp defines each.
enum Feature : uint8_t {
  kOne,
  kOctave,
  kLast,
  kRatio,
  kNoise,
  kClean,
  kSharp,
  kSparse,
  kFeatureCount
};

// Depths are in the frame's unit (statistics.h), colours in levels, lengths in pixels. A pixel is
// `critical` in a hole for the first two stages and near a depth edge for the last; else `plain`.
enum Constant : uint8_t {
  kSmoothness,      // the sum of a pixel's link weights, against 1 for a sample
  kFalloff,         // links weaken with this power of their length
  kLumaSigma,       // widths of the colour weight
  kChromaSigma,     //
  kGuideNoiseGain,  // how much the guide's noise widens them
  kColorFloor,      // what a link keeps across a colour edge
  kPlainFloor,      // the same between plain pixels
  kPlainGain,       // the colour weight's share between plain pixels
  kBandwidthStart,  // annealed within the level
  kBandwidthEnd,    //
  kPlainBandwidth,  // relative to that
  kKnee,            // differences above it cost like L1
  kTail,            // what a link keeps across a depth edge
  kDataKnee,        // a sample that is missed by this much counts half
  kSlopeScale,      // gradients this far from the slope are edges
  kSlopeWindow,     // in cells of the slope grid
  kSlopeShrink,     // slopes below it are taken for noise
  kShadowDepth,     // a hole this far behind its neighbour may be the neighbour's shadow
  kShadowRelease,   // the odds by which their link then weakens
  kEdgeScale,       // the step that makes a pixel half critical
  kEdgeReach,       // how far it does so
  kFootprint,       // the width that a sample averages, in samples
  kSoftness,        // of the footprint's sides
  kDataDiagonal,    // the data term's part in the preconditioner
  kOvershoot,       // how far past the nearby samples a result may go, in their range
  kLeeway,          // and in depth
  kConstantCount
};

using Features = std::array<double, kFeatureCount>;
using Constants = std::array<double, kConstantCount>;

constexpr size_t kStageCount = 3;
constexpr size_t kCoefficientCount = 2 * kStageCount * kConstantCount * kFeatureCount;

// Each constant is exp(coefficients . features). The table is indexed by preset, stage, constant
// and feature, in that order.
inline Constants evaluate(const double* table, int32_t preset, Stage stage,
                          const Features& features) {
  const double* row =
      table + (preset * kStageCount + static_cast<size_t>(stage)) * kConstantCount * kFeatureCount;
  Constants constants{};
  for (double& constant : constants) {
    constant = std::exp(std::inner_product(features.begin(), features.end(), row, 0.0));
    row += kFeatureCount;
  }
  return constants;
}

// With the table in fitted.inc, which bench/tune.py writes.
Constants fitted_constants(int32_t preset, Stage stage, const Features& features);

}  // namespace depthmend::multiscale
