// The valid samples nearest to one, however sparse they are.
#pragma once

#include <algorithm>

namespace depthmend::multiscale {

// Calls `visit(x, y)` on whole square rings around a sample, until it has returned true 8 times.
template <typename Visit>
void visit_rings(int centre_x, int centre_y, int width, int height, Visit visit) {
  constexpr int kWanted = 8;
  constexpr int kFarthest = 16;
  int found = 0;
  for (int ring = 1; ring <= kFarthest && found < kWanted; ++ring) {
    for (int y = std::max(0, centre_y - ring); y <= std::min(height - 1, centre_y + ring); ++y) {
      const int step = y == centre_y - ring || y == centre_y + ring ? 1 : 2 * ring;
      for (int x = centre_x - ring; x <= centre_x + ring; x += step) {
        if (x >= 0 && x < width && visit(x, y)) ++found;
      }
    }
  }
}

}  // namespace depthmend::multiscale
