// Tells two surfaces apart, as DepthStep does in Java.
#pragma once

namespace depthmend {

// Neighbours whose depths differ by a larger share are on different surfaces.
constexpr float kDepthStep = 0.05F;

}  // namespace depthmend
