#include "paper/stages.h"

#include <algorithm>
#include <cmath>
#include <new>

#include "paper/assembler.h"
#include "paper/solver.h"

namespace depthmend::paper {
namespace {

void unpack(const Job& job, const float* packed, Plane& plane) {
  plane.reshape(job.frame.guide_width, job.frame.guide_height);
  for (int y = 0; y < plane.height(); ++y) {
    std::copy_n(packed + ptrdiff_t{y} * plane.width(), plane.width(), plane.row(y));
  }
}

template <typename Formula>
float* pack(const System& system, float* out, Formula formula) {
  for (int y = 0; y < system.height(); ++y) {
    for (int x = 0; x < system.width(); ++x) *out++ = formula(x, y);
  }
  return out;
}

void pack_plane(const System& system, const Plane& plane, float* out) {
  pack(system, out, [&](int x, int y) { return plane.row(y)[x]; });
}

float half_value(uint16_t bits) {
  const int exponent = bits >> 10;
  const auto mantissa = static_cast<float>(bits & 0x3ff);
  return exponent == 0 ? std::ldexp(mantissa, -24) : std::ldexp(1024 + mantissa, exponent - 25);
}

void pack_links(const System& system, float* out) {
  const int radius = system.links.radius();
  for (int dy = 0; dy <= radius; ++dy) {
    for (int dx = dy == 0 ? 1 : -radius; dx <= radius; ++dx) {
      out = pack(system, out, [&](int x, int y) {
        return half_value(system.links.row(y, dx, dy)[x]) / Links::kScale;
      });
    }
  }
}

void run_stage(int32_t stage, const Job& job, const Model& model, Assembler& assembler,
               const Plane& vector, float* out) {
  System& system = assembler.system;
  const Fields& fields = assembler.fields;
  Plane result;
  result.reshape(system.width(), system.height());
  switch (stage) {
    case DEPTHMEND_STAGE_LINKS:
      return pack_links(system, out);
    case DEPTHMEND_STAGE_DATA_WEIGHT:
      return pack_plane(system, system.data_weight, out);
    case DEPTHMEND_STAGE_DIAGONAL:
      return pack_plane(system, system.diagonal, out);
    case DEPTHMEND_STAGE_RESIDUAL:
      return pack_plane(system, system.residual, out);
    case DEPTHMEND_STAGE_PRODUCT:
      Stencil(job, system).multiply(vector.row(0), result.row(0));
      return pack_plane(system, result, out);
    case DEPTHMEND_STAGE_BANDWIDTH_GRADIENT:
      pack(system, out,
           [&](int x, int y) { return 4 * fields.bandwidth.row(y)[x] * fields.slope.row(y)[x]; });
      return;
    case DEPTHMEND_STAGE_BANDWIDTH_STEP:
      assembler.step_bandwidth(job, model);
      return pack_plane(system, fields.bandwidth, out);
    default:
      Job solving = job;
      solving.options.solver =
          stage == DEPTHMEND_STAGE_EIGEN_SOLVE ? DEPTHMEND_SOLVER_EIGEN : DEPTHMEND_SOLVER_FUSED;
      Solver().solve(solving, system, job.options.solver_tolerance, result, [] {});
      return pack_plane(system, result, out);
  }
}

}  // namespace
}  // namespace depthmend::paper

int32_t depthmend_run_paper_stage(int32_t stage, const depthmend_options* options, int32_t width,
                                  int32_t height, const uint8_t* rgb, const float* initial,
                                  const float* confidence, const float* depth,
                                  const float* bandwidth, const float* vector, float* out) {
  using namespace depthmend;
  using namespace depthmend::paper;
  try {
    Job job{*options, {}, nullptr, nullptr, nullptr, Workers(options->threads), {}};
    job.frame.guide_width = width;
    job.frame.guide_height = height;
    job.frame.guide_stride = 3 * width;
    job.frame.guide_channels = 3;
    job.frame.guide = rgb;
    const Model model(*options, 1);
    Assembler assembler;
    unpack(job, initial, assembler.fields.initial);
    unpack(job, confidence, assembler.fields.confidence);
    assembler.prepare(job, model);
    unpack(job, depth, assembler.fields.depth);
    unpack(job, bandwidth, assembler.fields.bandwidth);
    assembler.assemble(job, model);
    Plane padded_vector;
    unpack(job, vector, padded_vector);
    run_stage(stage, job, model, assembler, padded_vector, out);
    return DEPTHMEND_OK;
  } catch (const std::bad_alloc&) {
    return DEPTHMEND_OUT_OF_MEMORY;
  }
}
