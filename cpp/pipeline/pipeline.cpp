#include "pipeline/pipeline.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "common/image.h"
#include "common/search_kernels.h"
#include "intake/guide.h"
#include "intake/holes.h"
#include "intake/weights.h"
#include "limits/far_plane.h"
#include "limits/field_of_view.h"
#include "limits/fill_limit.h"
#include "limits/uncertainty_limit.h"
#include "output/writer.h"
#include "paper/method.h"
#include "registration/registrar.h"
#include "stream/history.h"
#include "trust/sieve.h"

namespace depthmend::pipeline {
namespace {

constexpr const char* kNoSample =
    "The depth map has no valid sample: each is zero, negative, not finite, marked as missing or "
    "without confidence.";
constexpr const char* kNoSampleInView =
    "No sample lies in the guide's view: check the calibration and the depth's unit.";

bool has_valid_sample(const Job& job) {
  const auto first_sample = DEPTHMEND_KERNELS(job, search_kernels).first_sample;
  for (int y = 0; y < job.frame.depth_height; ++y) {
    const SampleRow row = job.samples(y);
    for (int x = first_sample(row.values, 0, row.count); x < row.count; ++x) {
      if (row.confidence(x) > 0) return true;
    }
  }
  return false;
}

// Only a stream goes on past a frame without samples.
bool is_empty(const Job& job, const char* refusal) {
  if (has_valid_sample(job)) return false;
  if (job.history == nullptr) throw std::invalid_argument(refusal);
  return true;
}

void write_nothing(Job& job) {
  static const float kUnknown = FLT_MAX;
  std::fill_n(job.result, ptrdiff_t{job.frame.guide_width} * job.frame.guide_height, NAN);
  job.publish({DEPTHMEND_PLANE_BANDWIDTH, &kUnknown, {1, 1}});
  job.publish({DEPTHMEND_PLANE_UNCERTAINTY, &kUnknown, {1, 1}});
}

const ResultPlane& uncertainty_of(const Job& job) {
  return *find_plane(job.planes, DEPTHMEND_PLANE_UNCERTAINTY);
}

}  // namespace

struct Pipeline::Steps {
  intake::Guide guide;
  intake::Weights weights;
  intake::Holes holes;
  registration::Registrar registrar;
  trust::Fills fills;
  trust::Sieve sieve;
  limits::FieldOfView field_of_view;
  limits::FillLimit fill_limit;
  limits::UncertaintyLimit uncertainty_limit;
  output::Writer writer;
};

Pipeline::Pipeline() noexcept = default;
Pipeline::~Pipeline() = default;

void Pipeline::process(Job& job, const depthmend_input& input, const depthmend_output& output,
                       bool summarise) {
  take_in(job, input);
  if (input.rig != nullptr) {
    if (job.summary.missing_share == 1 && job.history == nullptr)
      throw std::invalid_argument(kNoSample);
    steps().registrar.align(job, *input.rig, steps().holes.samples());
    job.publish(steps().registrar.samples());
  }
  const bool empty = is_empty(job, input.rig != nullptr ? kNoSampleInView : kNoSample);
  job.summary.empty = empty ? 1 : 0;
  output::Writer& writer = steps().writer;
  job.result = writer.place_for(output.depth, job.guide_size());
  run_method(job, empty, summarise);
  if (!empty) limit(job, input);
  writer.write(job, {nullptr, job.result, job.guide_size()}, output.depth);
  if (output.uncertainty.data != nullptr)
    writer.write(job, uncertainty_of(job), output.uncertainty);
}

void Pipeline::restore(Job& job, bool summarise) {
  if (job.frame.guide == nullptr) steps().guide.use_blank(job);
  run_method(job, is_empty(job, "The depth map has no valid sample."), summarise);
}

void Pipeline::project(Job& job, const depthmend_rig& rig, float* confidence) {
  registration::Projector& projector = steps().registrar.projector();
  Plane& depth = steps().holes.samples();
  projector.load(job, rig, depth);
  projector.draw(job, rig, depth, {job.result, confidence, {rig.target.width, rig.target.height}});
}

void Pipeline::take_in(Job& job, const depthmend_input& input) {
  const depthmend_image& depth = input.depth;
  job.frame.depth_width = depth.width, job.frame.depth_height = depth.height;
  job.frame.guide_width = input.guide.width, job.frame.guide_height = input.guide.height;
  job.summary.assumed_marker = NAN;
  steps().guide.read(job, input.guide);
  if (input.rig != nullptr && input.rig->measure == DEPTHMEND_MEASURE_POINTS) {
    job.frame.depth = row_of<float>(depth, 0);
    job.frame.depth_stride = static_cast<int32_t>(depth.stride / sizeof(float));
  } else {
    if (input.confidence.data != nullptr) steps().weights.read(job, input.confidence);
    steps().holes.find(job, depth);
  }
  // From here on, every finite sample is a measurement.
  job.options.non_positive_valid = 1;
  if (depth.format == DEPTHMEND_FORMAT_UINT8 && job.options.depth_range == 0)
    job.options.depth_range = UINT8_MAX;
}

void Pipeline::run_method(Job& job, bool empty, bool summarise) {
  Method& method = method_for(job.options.preset);
  job.summary.instruction_set = job.options.instruction_set;
  job.summary.threads = job.workers.threads();
  job.summary.noise = NAN;
  job.report(0);
  if (empty) {
    write_nothing(job);
  } else {
    method.restore(job);
    const bool sifting = job.options.keep == DEPTHMEND_KEEP_TRUSTED;
    if (sifting || summarise) job.summary.guessed_share = steps().fills.judge(job);
    if (sifting) steps().sieve.apply(job, steps().fills);
  }
  job.report(1);
  if (job.history != nullptr && !empty) job.history->commit();
}

void Pipeline::limit(Job& job, const depthmend_input& input) {
  const depthmend_options& options = job.options;
  // The method takes the shadows of registration for samples, and a far plane for a hole.
  double guessed = job.summary.guessed_share;
  if (input.rig != nullptr) {
    guessed += steps().registrar.take_back_shadows(job);
  } else if (job.summary.far_plane != 0) {
    guessed -= limits::keep_far_plane(job, static_cast<float>(job.summary.assumed_marker));
  }
  if ((input.rig != nullptr || input.partial_view != 0) && options.fill_outside == 0) {
    const double outside = steps().field_of_view.clear_outside(job);
    guessed = (guessed - outside) / (1 - outside);
  }
  job.summary.guessed_share = std::clamp(guessed, 0.0, 1.0);
  if (options.max_fill_distance >= 0)
    steps().fill_limit.clear_beyond(job, options.max_fill_distance);
  if (options.max_uncertainty >= 0)
    steps().uncertainty_limit.clear_above(job, uncertainty_of(job), options.max_uncertainty);
}

Pipeline::Steps& Pipeline::steps() {
  if (steps_ == nullptr) steps_ = std::make_unique<Steps>();
  return *steps_;
}

Method& Pipeline::method_for(int32_t preset) {
  if (method_ != nullptr && preset_ == preset) return *method_;
  if (model_ != nullptr && model_->preset != preset) {
    throw std::invalid_argument("The loaded model is for another preset.");
  }
  method_ = preset == DEPTHMEND_PRESET_PAPER
                ? paper::make_method()
                : learned::make_method(model_ ? model_ : learned::built_in_model(preset));
  preset_ = preset;
  return *method_;
}

void Pipeline::use_model(std::shared_ptr<const learned::Model> model) {
  model_ = std::move(model);
  method_.reset();
}

void Pipeline::release_memory() {
  method_.reset();
  steps_.reset();
}

}  // namespace depthmend::pipeline
