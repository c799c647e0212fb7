// Hands planes to kernels that look two pixels past the border, and find it repeated.
#pragma once

#include "common/plane.h"

namespace depthmend {

// Rows y - 2 to y + 2 of a plane.
struct Window {
  const float* rows[5];
};

[[gnu::always_inline]] inline void repeat_sides(Plane& plane, int y) {
  float* row = plane.row(y);
  row[-2] = row[-1] = row[0];
  row[plane.width() + 1] = row[plane.width()] = row[plane.width() - 1];
}

[[gnu::always_inline]] inline Window window_at(const Plane& plane, int y, int x = 0) {
  Window window{};
  const int last = plane.height() - 1;
  for (int i = 0, row = y - 2; i < 5; ++i, ++row)
    window.rows[i] = plane.row(row < 0 ? 0 : row < last ? row : last) + x;
  return window;
}

}  // namespace depthmend
