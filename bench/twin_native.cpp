// What fitting needs from the native core.
#include <algorithm>
#include <initializer_list>

#include "common/isa.h"
#include "multiscale/fitted.h"
#include "multiscale/samples.h"
#include "multiscale/vote.h"

namespace {
const double* table = nullptr;
}  // namespace

// Takes the place of fitted.cpp, so that a search can try tables without building.
const double* depthmend::multiscale::fitted_table() { return table; }
extern "C" void use_table(const double* coefficients) { table = coefficients; }

// A frame's statistics and screened samples, which no constant affects.
extern "C" void prepare(const depthmend_frame* frame, double* statistics, float* values,
                        float* weights) {
  using namespace depthmend;
  Job job{{}, *frame, nullptr, nullptr, nullptr, Workers(1), {}};
  depthmend_default_options(&job.options, sizeof job.options);
  job.options.instruction_set = widest_instruction_set();
  job.frame.depth_stride = frame->depth_width;
  job.frame.guide_stride = frame->guide_width * frame->guide_channels;
  const multiscale::Statistics s = multiscale::measure(job);
  for (const double value : {s.inverse ? 1.0 : 0.0, s.centre, s.unit, s.spread, s.noise, s.smear,
                             s.sharpness, s.density, s.guide_noise}) {
    *statistics++ = value;
  }
  multiscale::Samples samples;
  samples.load(job, s);
  for (int y = 0; y < frame->depth_height; ++y) {
    values = std::copy_n(samples.grid(0).values.row(y), frame->depth_width, values);
    weights = std::copy_n(samples.grid(0).weights.row(y), frame->depth_width, weights);
  }
}

// The planes are square and packed: samples, their weights, depth, two of slopes, three of colour.
extern "C" void vote(int side, float* planes, bool larger_is_nearer, double density, double smear) {
  using namespace depthmend;
  multiscale::SampleGrid samples;
  multiscale::ColorPlanes color;
  multiscale::Workspace work;
  work.residual.reshape(side, side);
  const float* from = planes;
  for (Plane* plane : {&samples.values, &samples.weights, &work.depth, &work.slope_x, &work.slope_y,
                       &color[0], &color[1], &color[2]}) {
    plane->reshape(side, side);
    for (int y = 0; y < side; ++y, from += side) std::copy_n(from, side, plane->row(y));
  }
  multiscale::Statistics stats{};
  stats.larger_is_nearer = larger_is_nearer;
  stats.density = density;
  stats.smear = smear;
  vote_in_holes({{}, {}, nullptr, nullptr, nullptr, Workers(1), {}}, stats, samples, color, work);
  for (int y = 0; y < side; ++y)
    std::copy_n(work.depth.row(y), side, planes + (2 * side + y) * side);
}
