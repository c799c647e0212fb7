// OpenCV's models of distortion, between points of the plane z = 1.
#pragma once

#include <array>

#include "depthmend/depthmend.h"

namespace depthmend::registration {

using Point2 = std::array<double, 2>;

class Lens {
 public:
  explicit Lens(const depthmend_camera& camera);

  // Past this radius the polynomial turns back, and would put unseen points into the image.
  double reach() const { return reach_; }

  // NaN if no point within the reach lands on this pixel.
  Point2 ray(double column, double row) const;

 private:
  double gain(double square) const;
  Point2 distort(double x, double y) const;

  depthmend_camera camera_;
  bool plain_;
  double reach_;
};

bool operator==(const depthmend_camera& a, const depthmend_camera& b);

}  // namespace depthmend::registration
