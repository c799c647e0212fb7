#include "registration/lens.h"

#include <algorithm>
#include <cmath>

namespace depthmend::registration {
namespace {

constexpr double kWidest = 28.6;  // the tangent of 88 degrees
constexpr int kScanSteps = 2000;

}  // namespace

Lens::Lens(const depthmend_camera& camera)
    : camera_(camera),
      plain_(camera.fisheye == 0 && std::count(camera.distortion, camera.distortion + 8, 0.0) == 8),
      reach_(plain_ ? kWidest : 0) {
  for (int step = 1; !plain_ && step <= kScanSteps; ++step) {
    const double next = std::tan(std::atan(kWidest) * step / kScanSteps);
    if (!(next * gain(next * next) > reach_ * gain(reach_ * reach_))) break;
    reach_ = next;
  }
}

double Lens::gain(double square) const {
  const double* k = camera_.distortion;
  if (camera_.fisheye == 0) {
    return (1 + square * (k[0] + square * (k[1] + square * k[4]))) /
           (1 + square * (k[5] + square * (k[6] + square * k[7])));
  }
  const double radius = std::sqrt(square);
  const double angle = std::atan(radius);
  const double a = angle * angle;
  return radius == 0 ? 1 : angle * (1 + a * (k[0] + a * (k[1] + a * (k[2] + a * k[3])))) / radius;
}

Point2 Lens::distort(double x, double y) const {
  const double square = x * x + y * y;
  const double factor = square <= reach_ * reach_ ? gain(square) : NAN;
  const double p1 = camera_.fisheye != 0 ? 0 : camera_.distortion[2];
  const double p2 = camera_.fisheye != 0 ? 0 : camera_.distortion[3];
  return {x * factor + 2 * p1 * x * y + p2 * (square + 2 * x * x),
          y * factor + p1 * (square + 2 * y * y) + 2 * p2 * x * y};
}

Point2 Lens::ray(double column, double row) const {
  constexpr double kStep = 1e-7;
  const double u = (column - camera_.cx) / camera_.fx;
  const double v = (row - camera_.cy) / camera_.fy;
  const double wanted = std::sqrt(u * u + v * v);
  if (plain_ || wanted == 0) return {u, v};
  // Bisection inverts the radial part, and Newton's method adds the tangential.
  double radius = 0;
  for (double step = reach_ / 2; step > 1e-3;) {
    const double next = radius + step;
    if (next * gain(next * next) < wanted) radius = next;
    step /= 2;
  }
  double x = u * radius / wanted;
  double y = v * radius / wanted;
  for (int round = 0; round < 12; ++round) {
    const Point2 here = distort(x, y);
    const double du = u - here[0], dv = v - here[1];
    if (std::abs(du) + std::abs(dv) < 1e-9) return {x, y};
    const Point2 right = distort(x + kStep, y), below = distort(x, y + kStep);
    const double ux = right[0] - here[0], vx = right[1] - here[1];
    const double uy = below[0] - here[0], vy = below[1] - here[1];
    x += kStep * (du * vy - dv * uy) / (ux * vy - uy * vx);
    y += kStep * (dv * ux - du * vx) / (ux * vy - uy * vx);
  }
  return {NAN, NAN};
}

bool operator==(const depthmend_camera& a, const depthmend_camera& b) {
  return a.width == b.width && a.height == b.height && a.fisheye == b.fisheye && a.fx == b.fx &&
         a.fy == b.fy && a.cx == b.cx && a.cy == b.cy &&
         std::equal(a.distortion, a.distortion + 8, b.distortion);
}

}  // namespace depthmend::registration
