// The working memory that the steps use in turn. None of them leaves anything in it for the next.
#pragma once

#include <array>

#include "learned/network.h"
#include "learned/solver.h"

namespace depthmend::learned {

struct Workspace {
  Network network;
  Solver solver;

  // Those of the solver's system, which other steps may give any shape.
  std::array<Plane*, 6> planes() {
    System& system = solver.system;
    return {&system.links[0], &system.links[1], &system.rises[0],
            &system.rises[1], &system.weights,  &system.sums};
  }
};

}  // namespace depthmend::learned
