// Tells a sensor's wavering outline from a thing that arrives. Include it only from kernel files.
#pragma once

#include "common/pixel_math.h"
#include "stream/conversion.h"

namespace depthmend::stream {

using namespace simd;

// In units. A larger change is to another surface, and a mixture of the two would be none.
constexpr float kJump = 6;
// How fast a pixel's votes against its history add up, and the share that overturns it.
constexpr float kTrendRate = 0.25F;
constexpr float kMajority = 0.62F;

// Whether a value is on, or between, the surfaces within two pixels.
DEPTHMEND_INLINE Ints is_nearby(Floats value, const Window& window, int x, float margin) {
  Floats low = at(window, x), high = low;
  for (int dy = -2; dy <= 2; dy += 2) {
    for (int dx = -2; dx <= 2; dx += 2) {
      low = min(low, at(window, x, dx, dy));
      high = max(high, at(window, x, dx, dy));
    }
  }
  return (value > low - margin) & (value < high + margin);
}

DEPTHMEND_INLINE Ints is_thin_obstacle(const Window& window, int x) {
  const Floats across = min(at(window, x, -2, 0), at(window, x, 2, 0));
  const Floats down = min(at(window, x, 0, -2), at(window, x, 0, 2));
  return max(across, down) - at(window, x) > kJump;
}

DEPTHMEND_INLINE Floats in_new_units(Conversion units, Floats depth) {
  return clamp(depth * units.gain + units.offset, -1e8F, 1e8F);
}

// Whether each of two frames has the other's surface nearby. `held` is in the units of `now`.
DEPTHMEND_INLINE Ints wavers(const Window& now, const Window& then, Conversion units, Floats held,
                             int x) {
  return ~is_thin_obstacle(now, x) & is_nearby(held, now, x, kJump / 2) &
         is_nearby((at(now, x) - units.offset) / units.gain, then, x, kJump / 2 / units.gain);
}

}  // namespace depthmend::stream
