// From the last frame's units to this one's.
#pragma once

namespace depthmend::stream {

struct Conversion {
  float gain;
  float offset;
};

}  // namespace depthmend::stream
