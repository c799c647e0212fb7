#include "paper/assembler.h"

#include <algorithm>
#include <functional>
#include <limits>

#include "paper/scatter.h"

namespace depthmend::paper {
namespace {

void read_guide_row(const depthmend_frame& frame, int y, Fields& fields) {
  const uint8_t* pixel = frame.guide + ptrdiff_t{y} * frame.guide_stride;
  const int next_channel = frame.guide_channels == 1 ? 0 : 1;
  for (int x = 0; x < frame.guide_width; ++x, pixel += frame.guide_channels) {
    fields.red.row(y)[x] = Fields::kColorOffset + pixel[0];
    fields.green.row(y)[x] = Fields::kColorOffset + pixel[next_channel];
    fields.blue.row(y)[x] = Fields::kColorOffset + pixel[2 * next_channel];
  }
}

}  // namespace

void Assembler::reshape(int width, int height, int radius) {
  for (Plane* plane : {&fields.red, &fields.green, &fields.blue, &fields.depth, &fields.bandwidth,
                       &fields.total_weight, &fields.slope, &fields.link_falloff, &diffused_,
                       &system.data_weight, &system.diagonal, &system.residual}) {
    plane->reshape(width, height);
  }
  system.links.reshape(width, height, radius);
}

void Assembler::prepare(const Job& job, const Model& model) {
  const int width = job.frame.guide_width;
  kernels_ = &DEPTHMEND_KERNELS(job, assembly_kernels);
  reshape(width, job.frame.guide_height, model.radius);
  job.workers.for_rows(system.height(), [&](int y) {
    read_guide_row(job.frame, y, fields);
    std::copy_n(fields.initial.row(y), width, fields.depth.row(y));
    std::fill_n(fields.bandwidth.row(y), round_up_to_block(width), job.options.bandwidth);
    std::fill_n(fields.total_weight.row(y), width, 0);
  });
  if (job.options.adaptive_bandwidth != 0) sum_total_weight(job, model);
}

// Under L2 every t is 0, so the slope drops from 0 by exactly the total weight.
void Assembler::sum_total_weight(const Job& job, Model model) {
  model.data_falloff = 0;
  model.link_falloff = 0;
  assemble(job, model);
  job.workers.for_rows(system.height(), [&](int y) {
    const float* slope = fields.slope.row(y);
    std::transform(slope, slope + system.width(), fields.total_weight.row(y), std::negate<>());
  });
}

void Assembler::assemble(const Job& job, const Model& model) {
  job.workers.for_rows(system.height(),
                       [&](int y) { kernels_->start_with_data(model, fields, system, y); });
  scatter_bands(job.workers, system.height(), [&](const Band& band) {
    for (int y = band.begin; y < band.end; ++y) kernels_->add_links(model, fields, system, y);
  });
}

void Assembler::step_bandwidth(const Job& job, const Model& model) {
  constexpr float kNoFloor = std::numeric_limits<float>::lowest();
  job.workers.for_rows(system.height(), [&](int y) { kernels_->descend(model, fields, y); });
  job.workers.for_rows(system.height(), [&](int y) {
    kernels_->diffuse(fields.bandwidth, model.diffusion, kNoFloor, diffused_, y);
  });
  job.workers.for_rows(system.height(), [&](int y) {
    kernels_->diffuse(diffused_, model.diffusion, model.min_bandwidth, fields.bandwidth, y);
  });
}

}  // namespace depthmend::paper
