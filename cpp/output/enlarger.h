// A result plane at the result's size, row by row. It has the bits of Java's Plane.visitAt, so that
// a map is the same whichever way it is asked for; common/resample rounds otherwise.
#pragma once

#include <vector>

#include "common/job.h"

namespace depthmend::output {

// Bilinear. Keeps its working memory between frames.
class Enlarger {
 public:
  void prepare(const Job& job, const ResultPlane& plane);

  // It holds until that thread's next call.
  const float* row(int y, int thread);

 private:
  struct Tap {
    int first;
    int second;
    float share;  // of the second
  };

  static Tap tap_at(int index, int from, int to);

  ResultPlane plane_{};
  Size size_{};
  std::vector<Tap> across_;
  Plane rows_;  // two for each thread
};

}  // namespace depthmend::output
