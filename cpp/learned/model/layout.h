// What every model shares: the order of a network's inputs and outputs. docs/method.md defines
// them.
#pragma once

namespace depthmend::learned {

enum Feature {
  kContrastAcross,
  kContrastDown,
  kStepAcross,
  kStepDown,
  kPull,
  kResidual,
  kProminence,
  kBrightness,
  kRelief,
  kPosition,
  kConfidence,
  kEarlierBound,
  kFeatures
};

enum Output {
  kLogTrust,
  kLogResistanceAcross,
  kLogResistanceDown,
  kLogByColour,
  kLogByStep,
  kLean,
  kResidualGain,
  kPullGain,
  kSlopeShare,
  kLogBound,
  kOutputs
};

// What the binned pass predicts for the detail, after its other outputs.
enum Hint {
  kAppeal,
  kLogByLikeness,
  kLogBySample,
  kLogSharpness,
  kSampleShare,
  kShareByWay,
  kHints
};

constexpr int kFinishFeatures = 8;

enum FinishOutput { kLogByPlace, kLogByHint, kLeanShare, kWidening, kFinishOutputs };

// The surface pass. Its first network gives two links for each fit, and a weight. Its second also
// sees each candidate and six more features, and gives a share for each and three more outputs.
constexpr int kCell = 4;
constexpr int kCellFeatures = 20;
constexpr int kFits = 4;

// A plane for each fit, and in the second degree a quadric for two of them.
constexpr int candidates_of(int degree) { return kFits + 2 * (degree - 1); }

constexpr int kConditions = 12;

// The most channels in a level.
constexpr int kWidest = 256;

// A convolution makes this many channels at once.
constexpr int kGroup = 4;

// The pixels of a row that go through the finest level together, so that they stay in the cache.
constexpr int kTile = 96;

}  // namespace depthmend::learned
