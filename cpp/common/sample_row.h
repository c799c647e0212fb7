// A row of the caller's samples, and the rule for which of them are holes.
#pragma once

#include <cfloat>

namespace depthmend {

struct SampleRow {
  const float* values;
  const float* weights;  // null for all 1
  float least;           // valid value
  int count;

  // From 0, for a missing sample, to 1.
  [[gnu::always_inline]] float weigh(float value, float weight) const {
    const float limited = weight < 1 ? weight : 1;
    // NOLINTNEXTLINE(readability-implicit-bool-conversion): && would keep loops scalar.
    return (value >= least) & (value <= FLT_MAX) & (weight >= FLT_MIN) ? limited : 0;
  }

  [[gnu::always_inline]] float confidence(int x) const {
    return weigh(values[x], weights != nullptr ? weights[x] : 1);
  }
};

}  // namespace depthmend
