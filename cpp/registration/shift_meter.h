// Finds the shift that puts the guide's edges on the depth's. Each step in the depth votes, along
// its own axis, for the offsets at which the guide's colour changes.
#pragma once

#include <array>

#include "common/job.h"
#include "registration/drawing.h"

namespace depthmend::registration {

class ShiftMeter {
 public:
  depthmend_shift measure(const Job& job, const Drawing& drawing);

 private:
  static constexpr int kMostSteps = 400;

  // In the guide's pixels: the border before `place` of a row or a column.
  struct Step {
    int place;
    int line;
  };

  struct Axis {
    bool across;
    std::array<Step, kMostSteps> steps;
    int count;
    double shift;
    double clarity;
  };

  static void find_steps(const Job& job, const Drawing& drawing, Axis& axis);
  static void vote(const Job& job, int aside, Axis& axis);

  std::array<Axis, 2> axes_{};
};

}  // namespace depthmend::registration
