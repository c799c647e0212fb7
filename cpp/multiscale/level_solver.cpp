#include "multiscale/level_solver.h"

#include <algorithm>
#include <cmath>

namespace depthmend::multiscale {
namespace {

float single(double value) { return static_cast<float>(value); }

Blend between(double plain, double critical) { return {single(plain), single(critical - plain)}; }

void set_links(System& system, const LevelProblem& problem, const Constants& c) {
  const Level& level = problem.level;
  const auto strength = [&](const Offset& offset) {
    return std::pow(std::hypot(offset.dx, offset.dy), -c[kFalloff]);
  };
  double total = 0;
  for (const Offset& offset : level.stencil) total += strength(offset);
  system.link_count = 0;
  for (const Offset& offset : level.stencil) {
    system.links[system.link_count++] = {
        offset.dx,
        offset.dy,
        offset.dy * system.stride + offset.dx,
        single(c[kSmoothness] / c[kKnee] * strength(offset) / total),
        single(0.5 * offset.dx * problem.slope_grid.width / level.size.width),
        single(0.5 * offset.dy * problem.slope_grid.height / level.size.height)};
  }
}

void set_weights(System& system, const LevelProblem& problem, const Constants& c) {
  const Level& level = problem.level;
  system.luma_scale = single(std::pow(2 * c[kLumaSigma], -2));
  system.chroma_scale = single(std::pow(2 * c[kChromaSigma], -2));
  system.color_floor = between(c[kPlainFloor], c[kColorFloor]);
  system.color_gain = between(c[kPlainGain], 1);
  system.bandwidth_scale = bandwidth_scale(c);
  system.knee_scale = between(std::pow(c[kKnee] * c[kPlainKnee], -2), std::pow(c[kKnee], -2));
  system.data_diagonal = single(c[kDataDiagonal]);
  system.tail = single(c[kTail]);
  if (level.stage != Stage::kRefine) {
    system.shadow_scale = single((problem.stats.larger_is_nearer ? -1 : 1) / c[kShadowDepth]);
    system.shadow_release = single(c[kShadowRelease]);
  }
  if (level.min_step > 0) {
    system.activity_gain = single(1 + std::pow(level.constants()[kEdgeScale] / level.min_step, 2));
  }
}

void set_planes(System& system, Workspace& work, const LevelProblem& problem) {
  system.size = problem.level.size;
  system.region = &work.region;
  system.stride = work.depth.stride();
  system.reach = problem.level.reach() * system.stride;
  for (size_t c = 0; c < problem.color.size(); ++c) system.color[c] = problem.color[c].row(0);
  system.color_stride = problem.color[0].stride();
  system.color_reach = (problem.level.reach() + 1) * system.color_stride;
  system.depth = work.depth.row(0);
  system.slope_x = work.slope_x.row(0);
  system.slope_y = work.slope_y.row(0);
  system.critical = work.critical.row(0);
  for (size_t pair = 0; pair < work.links.size(); ++pair) {
    system.link_pairs[pair] = work.links[pair].row(0);
  }
  system.residual = work.residual.row(0);
  system.direction = work.direction.row(0);
  system.product = work.product.row(0);
  system.preconditioner = work.preconditioner.row(0);
}

void set_footprint(const LevelProblem& problem) {
  const Constants& c = problem.level.constants();
  const Size size = problem.level.size;
  const Size samples = problem.samples.size();
  const double width = std::min(c[kFootprint], 2.0);
  const double softness = std::min(c[kSoftness], 1.0);
  Footprint& footprint = problem.footprint;
  footprint.observe.x.set_box(size.width, samples.width, width, softness);
  footprint.observe.y.set_box(size.height, samples.height, width, softness);
  footprint.spread_x.set_transpose(footprint.observe.x, 1.0 * size.width / samples.width);
  footprint.spread_y.set_transpose(footprint.observe.y, 1.0 * size.height / samples.height);
}

// A sample counts less the farther the surface passes from it.
void weigh_row(const LevelProblem& problem, const Constants& c, int y, const float* observed,
               float gain, float* out) {
  const float* values = problem.samples.values.row(y);
  const float* weights = problem.samples.weights.row(y);
  const float scale = single(std::pow(c[kDataKnee], -2));
  const int width = problem.samples.size().width;
#pragma omp simd
  for (int x = 0; x < width; ++x) {
    const float miss = values[x] - observed[x];
    out[x] = gain * weights[x] / (1 + scale * miss * miss);
  }
}

}  // namespace

Blend bandwidth_scale(const Constants& c) {
  return between(std::pow(2 * c[kBandwidth] * c[kPlainBandwidth], -2),
                 std::pow(2 * c[kBandwidth], -2));
}

void LevelSolver::begin(Job& job, Workspace& work, const LevelProblem& problem) {
  kernels_ = dispatch(job.options.instruction_set, [](auto isa) { return &solver_kernels(isa); });
  system_ = {};
  set_planes(system_, work, problem);
  sample_weights_.reshape(problem.samples.size().width, problem.samples.size().height);
  if (problem.level.size == problem.samples.size()) {
    system_.samples = problem.samples.values.row(0);
    system_.sample_weights = sample_weights_.row(0);
    system_.sample_stride = sample_weights_.stride();
    return;
  }
  set_footprint(problem);
  spread_rows_.reshape(job.frame.guide_width, job.frame.depth_height);
  rows_.reshape(job.frame.guide_width, 2 * job.workers.threads());
  system_.spread_rows = spread_rows_.row(0);
  system_.spread_y = problem.footprint.spread_y.table();
}

void LevelSolver::iterate(Job& job, Workspace& work, const LevelProblem& problem,
                          const Constants& c) {
  {
    const PhaseTimer timer(job.summary.assembly_seconds);
    set_links(system_, problem, c);
    set_weights(system_, problem, c);
    job.workers.for_bands(system_.size.height,
                          [&](const Band& band) { kernels_->weigh_links(system_, band); });
    if (system_.samples != nullptr) {
      weigh_own_samples(job, work, problem, c);
    } else {
      weigh_footprints(job, work, problem, c);
    }
  }
  const PhaseTimer timer(job.summary.solver_seconds);
  solve(job, problem, c);
  ++job.summary.iterations;
}

void LevelSolver::weigh_own_samples(const Job& job, const Workspace& work,
                                    const LevelProblem& problem, const Constants& c) {
  // Samples without noise are all but fixed.
  const float gain = problem.level.stage == Stage::kFill
                         ? 1
                         : single(1 / (problem.stats.noise * problem.stats.noise + 1e-5));
  job.workers.for_rows(system_.size.height, [&](int y) {
    weigh_row(problem, c, y, work.depth.row(y), gain, sample_weights_.row(y));
  });
}

// Also leaves the data term's part of the residual in spread_rows_.
void LevelSolver::weigh_footprints(Job& job, const Workspace& work, const LevelProblem& problem,
                                   const Constants& c) {
  const ResampleKernels& resample = resample_kernels_for(job);
  const Size samples = problem.samples.size();
  Footprint& footprint = problem.footprint;
  footprint.observe.prepare(job);
  job.workers.for_bands(samples.height, [&](const Band& band) {
    float* observed = rows_.row(2 * band.thread);
    for (int y = band.begin; y < band.end; ++y) {
      footprint.observe.row(work.depth, y, observed, band.thread);
      float* weights = sample_weights_.row(y);
      weigh_row(problem, c, y, observed, 1, weights);
      const float* values = problem.samples.values.row(y);
      for (int x = 0; x < samples.width; ++x) observed[x] = weights[x] * (values[x] - observed[x]);
      resample.across(footprint.spread_x, observed, spread_rows_.row(y), 0, system_.size.width);
    }
  });
}

// The data term's part of the product. The direction is 0 outside the region.
void LevelSolver::spread_direction(const Job& job, const LevelProblem& problem) {
  const ResampleKernels& resample = resample_kernels_for(job);
  const Size samples = problem.samples.size();
  const Footprint& footprint = problem.footprint;
  const Axis& down = footprint.observe.y;
  job.workers.for_bands(samples.height, [&](const Band& band) {
    float* column_sums = rows_.row(2 * band.thread);
    float* observed = rows_.row(2 * band.thread + 1);
    for (int y = band.begin; y < band.end; ++y) {
      std::fill_n(column_sums, round_up_to_block(system_.size.width), 0.0F);
      for (int t = 0; t < down.taps(); ++t) {
        kernels_->add_direction(system_, down.first()[y] + t, down.weight(t)[y], column_sums);
      }
      resample.across(footprint.observe.x, column_sums, observed, 0, samples.width);
      std::transform(observed, observed + samples.width, sample_weights_.row(y), observed,
                     std::multiplies<>());
      resample.across(footprint.spread_x, observed, spread_rows_.row(y), 0, system_.size.width);
    }
  });
}

void LevelSolver::solve(Job& job, const LevelProblem& problem, const Constants& c) {
  // Below this, float arithmetic has nothing left to gain, and further steps only amplify rounding.
  constexpr double kExhausted = 1e-12;
  const Level& level = problem.level;
  const int rows = level.size.height;
  // From 0 to 1.8, since at 2 the iterations would diverge.
  const double relaxation = 1.8 * c[kRelaxation] / (0.8 + c[kRelaxation]);
  double rho = job.workers.sum_bands(
      rows, [&](const Band& band) { return kernels_->begin_solve(system_, band); });
  const double enough =
      std::max(rho * std::max(level.tolerance * level.tolerance, kExhausted), 1e-20);
  for (int step = 1; rho > enough; ++step) {
    if (system_.samples == nullptr) spread_direction(job, problem);
    const Dots dots = job.workers.sum_bands(
        rows, [&](const Band& band) { return kernels_->multiply(system_, band); });
    if (!(dots.curvature > 0)) return;
    const double length = rho / dots.curvature;
    ++job.summary.solver_steps;
    if (step == level.steps) {
      const float relaxed = single(length * relaxation);
      job.workers.for_bands(rows,
                            [&](const Band& band) { kernels_->finish(system_, band, relaxed); });
      return;
    }
    // Conjugacy gives the next r . M r before r is updated, which saves a pass over the planes.
    const float beta = single(std::max(0.0, length * dots.growth / dots.curvature - 1));
    rho = job.workers.sum_bands(rows, [&](const Band& band) {
      return kernels_->advance(system_, band, single(length), single(relaxation), beta);
    });
  }
}

}  // namespace depthmend::multiscale
