#include "paper/method.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <vector>

#include "paper/assembler.h"
#include "paper/solver.h"
#include "paper/start.h"

namespace depthmend::paper {
namespace {

constexpr double kDefaultTolerance = 0.01;

void write_in_units(const Job& job, const Plane& levels, Units units, float* out) {
  job.workers.for_rows(levels.height(), [&](int y) {
    float* row = out + ptrdiff_t{y} * levels.width();
    for (int x = 0; x < levels.width(); ++x) {
      row[x] = std::clamp<double>(levels.row(y)[x] * units.level, units.floor, FLT_MAX);
    }
  });
}

class PaperMethod : public Method {
 public:
  void restore(Job& job) override {
    const int width = job.frame.guide_width;
    const int height = job.frame.guide_height;
    const Model model(job.options, 1.0 * width / job.frame.depth_width);
    // Filling them takes memory of its own, which must not come on top of the links.
    const bool holes = has_holes(job);
    if (holes) assembler_ = {};
    Fields& fields = assembler_.fields;
    change_.reshape(width, height);
    final_bandwidth_.resize(static_cast<size_t>(width) * height);
    const Units units = start_.enlarge(job, holes, fields.initial, fields.confidence);
    {
      const PhaseTimer timer(job.summary.assembly_seconds);
      assembler_.prepare(job, model);
    }
    job.summary.stop_reason = iterate_until_done(job, model);
    write_in_units(job, fields.depth, units, job.result);
    write_in_units(job, fields.bandwidth, {units.level, 0}, final_bandwidth_.data());
    job.publish({DEPTHMEND_PLANE_BANDWIDTH, final_bandwidth_.data(), job.guide_size()});
  }

 private:
  depthmend_stop_reason iterate_until_done(Job& job, const Model& model) {
    const bool exact_count = job.options.iterations > 0;
    const int limit = exact_count ? job.options.iterations : job.options.max_iterations;
    while (job.summary.iterations < limit) {
      const double fraction = 1.0 * job.summary.iterations++ / limit;
      const double mean_change = iterate(job, model, [&] { job.report(fraction); });
      if (!exact_count && mean_change < job.options.convergence) return DEPTHMEND_STOP_CONVERGED;
    }
    return exact_count ? DEPTHMEND_STOP_COMPLETED : DEPTHMEND_STOP_ITERATION_LIMIT;
  }

  // Returns the mean change of the depth.
  double iterate(Job& job, const Model& model, Callback<> checkpoint) {
    checkpoint();
    {
      const PhaseTimer timer(job.summary.assembly_seconds);
      assembler_.assemble(job, model);
      if (job.options.adaptive_bandwidth != 0) assembler_.step_bandwidth(job, model);
    }
    const PhaseTimer timer(job.summary.solver_seconds);
    const double given = job.options.solver_tolerance;
    job.summary.solver_steps += solver_.solve(
        job, assembler_.system, given > 0 ? given : kDefaultTolerance, change_, checkpoint);
    return apply_change(job);
  }

  double apply_change(Job& job) {
    const double total = job.workers.sum_bands(change_.height(), [&](const Band& band) {
      double sum = 0;
      for (int y = band.begin; y < band.end; ++y) {
        const float* change = change_.row(y);
        float* depth = assembler_.fields.depth.row(y);
#pragma omp simd reduction(+ : sum)
        for (int x = 0; x < change_.width(); ++x) {
          depth[x] += change[x];
          sum += std::abs(change[x]);
        }
      }
      return sum;
    });
    return total / change_.width() / change_.height();
  }

  Start start_;
  Assembler assembler_;
  Solver solver_;
  Plane change_;
  std::vector<float> final_bandwidth_;
};

}  // namespace

std::unique_ptr<Method> make_method() { return std::make_unique<PaperMethod>(); }

}  // namespace depthmend::paper
