// The constants of one iteration, as smooth functions of what was measured in the frame.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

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
  kFirst,
  kLast,
  kRatio,
  kUnity,
  kNoise,
  kClean,
  kFaint,
  kExact,
  kInverse,
  kSmear,
  kSharp,
  kSparse,
  kGrain,
  kProgress,
  kFinal,
  kFeatureCount
};

// Depths are in the frame's unit (statistics.h), colours in levels, lengths in pixels. A pixel is
// `critical` in a hole for the first two stages and near a depth edge for the last; else `plain`.
enum Constant : uint8_t {
  kSmoothness,      // the cost of a step, against 1 for a sample's squared miss
  kFalloff,         // links weaken with this power of their length
  kLumaSigma,       // the colour weight's width in brightness
  kChromaSigma,     // and in hue
  kColorFloor,      // what a link keeps across a colour edge
  kPlainFloor,      // the same between plain pixels
  kPlainGain,       // the colour weight's share between plain pixels
  kBandwidth,       // of the robust norm
  kPlainBandwidth,  // relative to that
  kKnee,            // differences above it cost like L1
  kPlainKnee,       // relative to that
  kTail,            // what a link keeps across a depth edge
  kDataKnee,        // a sample that is missed by this much counts half
  kDataDiagonal,    // the data term's part in the preconditioner
  kRelaxation,      // above 1, more than the solved correction is applied
  kShadowDepth,     // a hole this far behind its neighbour may be the neighbour's shadow
  kShadowRelease,   // the odds by which their link then weakens
  // The rest are read at a level's first iteration only.
  kPickLuma,       // as kLumaSigma, when a pixel picks its start among the coarser ones around it
  kPickChroma,     // as kChromaSigma
  kPickFloor,      // as kColorFloor
  kPickBandwidth,  // coarser pixels this far from the blind guess count less
  kSlopeScale,     // gradients this far from the slope are edges
  kSlopeWindow,    // in cells of the slope grid
  kSlopeShrink,    // slopes below it are taken for noise
  kEdgeScale,      // the step that makes a pixel half critical
  kEdgeReach,      // how far it does so
  kFootprint,      // the width that a sample averages, in samples
  kSoftness,       // of the footprint's sides
  kOvershoot,      // how far past the nearby samples a result may go, as a share of their range
  kLeeway,         // and as a depth
  kConstantCount
};

constexpr size_t kStageCount = 3;
constexpr size_t kStageSize = size_t{kConstantCount} * kFeatureCount;

using Features = std::array<double, kFeatureCount>;
using Constants = std::array<double, kConstantCount>;

// The coefficients that bench/fit.py wrote to fitted.inc, by preset, stage, constant and feature.
const double* fitted_table();

}  // namespace depthmend::multiscale
