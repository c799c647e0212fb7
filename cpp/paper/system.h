// The linear system of one iteration, for the change x of the depth:
//
//   data_weight_i x_i + sum over j of w_ij (x_i - x_j) = residual_i
//
// Solving for the change keeps the solver's tolerance relative to the starting residual. It also
// lets the links be stored coarsely: the residual is summed from the unrounded weights, so rounding
// them bends a step slightly but does not move the point that the iterations reach.
#pragma once

#include <cstddef>
#include <cstdint>

#include "common/plane.h"

namespace depthmend::paper {

// The weights w_ij, once for each pair of neighbours. Reading them is most of a solver step's
// memory traffic, so they are IEEE half-precision floats.
class Links {
 public:
  // Weights run from 0 to 2. Times this, they use the whole range of a half.
  static constexpr float kScale = 1 << 14;

  void reshape(int width, int height, int radius) {
    // Widths that round to the same blocks share a shape, but the padding must start as zeros.
    if (width != width_ || radius != radius_) words_ = {};
    width_ = width;
    radius_ = radius;
    words_.reshape(round_up_to_block(width) / 2, height * count());
  }

  [[gnu::always_inline]] int radius() const { return radius_; }
  [[gnu::always_inline]] int count() const { return 2 * radius_ * (radius_ + 1); }
  // Halves from the row of one dx to that of the next.
  [[gnu::always_inline]] ptrdiff_t stride() const { return 2 * words_.stride(); }

  // The links from the pixels of row y to their neighbours at (dx, dy), which comes after (0, 0) in
  // reading order. A link between a pixel and the padding is 0.
  [[gnu::always_inline]] uint16_t* row(int y, int dx, int dy) {
    return reinterpret_cast<uint16_t*>(words_.row(index(y, dx, dy)));
  }
  [[gnu::always_inline]] const uint16_t* row(int y, int dx, int dy) const {
    return reinterpret_cast<const uint16_t*>(words_.row(index(y, dx, dy)));
  }

 private:
  [[gnu::always_inline]] int index(int y, int dx, int dy) const {
    return y * count() + dy * (2 * radius_ + 1) + dx - 1;
  }

  PlaneOf<uint32_t> words_;
  int width_ = 0;
  int radius_ = 0;
};

struct System {
  [[gnu::always_inline]] int width() const { return residual.width(); }
  [[gnu::always_inline]] int height() const { return residual.height(); }

  Links links;
  Plane data_weight;
  Plane diagonal;  // the data weight plus the pixel's links
  Plane residual;  // 0 in the padding
};

}  // namespace depthmend::paper
