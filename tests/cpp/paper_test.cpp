// Both matrix-free solvers, on each instruction set, against Eigen on the assembled matrix.
#include <doctest/doctest.h>

#include "paper/method.h"
#include "plain_paper.h"
#include "support.h"

namespace depthmend::test {
namespace {

void check_against_plain(const Scene& scene, int iterations, double tolerance) {
  const PlainRun plain =
      run_plain_paper(scene.samples, scene.rgb.data(), scene.width, iterations, tolerance, 1);
  for (const int32_t set : instruction_sets()) {
    for (const int32_t solver : {DEPTHMEND_SOLVER_EIGEN, DEPTHMEND_SOLVER_FUSED}) {
      INFO("set ", set, ", solver ", solver, ", ", scene.width, " x ", scene.height);
      Call call(scene, DEPTHMEND_PRESET_PAPER);
      call.options.instruction_set = set;
      call.options.solver = solver;
      call.options.iterations = iterations;
      call.options.solver_tolerance = tolerance;
      call.options.depth_range = 255;
      call.frame.depth_stride = scene.width;
      call.frame.guide_stride = 3 * scene.width;
      Job job{call.options, call.frame, call.result.data(), nullptr, nullptr, Workers(2), {}};
      const auto method = paper::make_method();
      method->restore(job);
      const Image bandwidth(job.planes[0].values, job.planes[0].values + call.result.size());
      CHECK(max_difference(call.result, plain.depth) < 0.005);
      CHECK(max_difference(bandwidth, plain.bandwidth) < 0.005);
      CHECK(std::abs(job.summary.solver_steps - plain.solver_steps) <= iterations - 1);
    }
  }
}

TEST_CASE("a loose solve takes the very steps of Eigen's on the assembled matrix") {
  check_against_plain(Scene(35, 37, 35, 37), 1, 0.05);
}

TEST_CASE("whole runs agree with the plain Eigen implementation") {
  for (const Scene& scene : {Scene(19, 34, 19, 34), Scene(131, 3, 131, 3), Scene(1, 20, 1, 20)}) {
    check_against_plain(scene, 3, 1e-4);
  }
}

TEST_CASE("a solve that takes many steps can be cancelled before it ends") {
  Call call(Scene(40, 30, 40, 30), DEPTHMEND_PRESET_PAPER);
  call.options.iterations = 1;
  call.options.alpha = 0.9999;
  call.options.solver_tolerance = 1e-9;
  int early_reports = 0;
  const auto cancel_third = [](double fraction, void* count) -> int32_t {
    return fraction < 1 && ++*static_cast<int*>(count) == 3 ? 1 : 0;
  };
  CHECK(call.run(cancel_third, &early_reports) == DEPTHMEND_CANCELLED);
}

}  // namespace
}  // namespace depthmend::test
