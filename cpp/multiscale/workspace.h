// The planes that every level of a frame solves in.
#pragma once

#include <array>
#include <cstdint>

#include "common/plane.h"
#include "multiscale/grid.h"
#include "multiscale/region.h"

namespace depthmend::multiscale {

// Luma and two chroma differences, in levels.
using ColorPlanes = std::array<Plane, 3>;

// All have the guide's size. Outside the current level and its region they hold stale values, which
// are finite and only ever meet a zero weight.
struct Workspace {
  Plane depth;
  Plane slope_x;
  Plane slope_y;
  Plane critical;  // from 0 for a plain pixel to 1; see fitted.h
  // Two links to a word, as the upper halves of their floats: memory traffic limits the solver.
  std::array<PlaneOf<uint32_t>, kMaxLinks / 2> links;
  // The solver's vectors, which serve as scratch planes between solves.
  Plane residual;
  Plane direction;
  Plane product;
  Plane preconditioner;
  Region region;

  void reshape(Size size, int link_count) {
    for (Plane* plane : {&depth, &slope_x, &slope_y, &critical, &residual, &direction, &product,
                         &preconditioner}) {
      plane->reshape(size.width, size.height, kMaxReach);
    }
    for (int pair = 0; pair < link_count / 2; ++pair) {
      links[pair].reshape(size.width, size.height, kMaxReach);
    }
  }
};

}  // namespace depthmend::multiscale
