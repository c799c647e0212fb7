// The paper's method as one would first write it with Eigen: std::exp into an assembled row-major
// matrix, then ConjugateGradient. It is the tests' oracle and the benchmark's baseline, so it
// shares no code with the library.
#pragma once

#include <cstdint>
#include <vector>

namespace depthmend::test {

struct PlainRun {
  std::vector<float> depth;
  std::vector<float> bandwidth;
  int solver_steps = 0;
  double assembly_seconds = 0;
  double solver_seconds = 0;
};

// The printed parameters with alpha = 0.8, from D0 in levels.
PlainRun run_plain_paper(const std::vector<float>& initial, const uint8_t* rgb, int width,
                         int iterations, double tolerance, int threads);

}  // namespace depthmend::test
