// The C entry points. No exception gets past this file.
#include "depthmend/depthmend.h"

#include <omp.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>

#include "api/validate.h"
#include "common/isa.h"
#include "common/job.h"
#include "pipeline/pipeline.h"
#include "stream/history.h"

struct depthmend_restorer {
  depthmend::pipeline::Pipeline pipeline;
  depthmend::Workers workers{1};
  depthmend::ResultPlanes planes{};
  // Not a string, so that reporting a failed allocation needs none.
  std::array<char, 256> error{};
};

struct depthmend_stream {
  depthmend_restorer restorer;
  std::unique_ptr<depthmend::stream::History> history;
};

namespace depthmend {
namespace {

depthmend_options default_options() {
  depthmend_options options{};
  options.size = sizeof options;
  options.noise = -1;
  options.smoothing = 1;
  options.adaptive_bandwidth = 1;
  options.radius = 4;
  options.max_iterations = 30;
  options.convergence = 0.05;
  options.alpha = -1;
  options.sigma_space = 4;
  options.sigma_color = 10;
  options.bandwidth = 7;
  options.min_bandwidth = 1;
  options.bandwidth_smoothness = 0.5;
  options.bandwidth_step = 0.3;
  options.max_fill_distance = -1;
  options.max_uncertainty = -1;
  options.lowest_valid = -FLT_MAX;
  options.highest_valid = FLT_MAX;
  return options;
}

// A caller built against an older header passes a shorter struct; later fields keep their defaults.
template <typename Struct>
Struct read_sized(const char* name, const Struct* given, Struct defaults) {
  if (given == nullptr) throw std::invalid_argument(std::string(name) + " is null.");
  if (given->size < sizeof given->size || given->size > sizeof(Struct)) {
    throw std::invalid_argument(std::string(name) +
                                "->size is not set, or is from a newer header than this library.");
  }
  std::memcpy(&defaults, given, given->size);
  return defaults;
}

template <typename Struct>
void write_sized(Struct value, uint32_t size, Struct* to) {
  value.size = std::min<uint32_t>(size, sizeof value);
  std::memcpy(to, &value, value.size);
}

depthmend_options resolve(const depthmend_options* given) {
  depthmend_options options = read_sized("options", given, default_options());
  validate_options(options);
  if (options.threads == 0) options.threads = std::min(1024, omp_get_max_threads());
  if (options.instruction_set == DEPTHMEND_ISA_AUTO) {
    options.instruction_set = widest_instruction_set();
  }
  return options;
}

// What the calls that restore have in common.
struct Call {
  const depthmend_options* options;
  depthmend_summary* summary;
  depthmend_progress progress;
  void* user_data;
  depthmend_stream* stream;  // null for a frame that is restored alone
};

Job job_for(depthmend_restorer& restorer, const Call& call) {
  const depthmend_options options = resolve(call.options);
  if (call.summary != nullptr) read_sized("summary", call.summary, depthmend_summary{});
  if (!restorer.workers.serves(options.threads)) restorer.workers = Workers(options.threads);
  Job job{options, {}, nullptr, call.progress, call.user_data, restorer.workers, {}};
  if (call.stream == nullptr) return job;
  if (options.preset == DEPTHMEND_PRESET_PAPER) {
    throw std::invalid_argument("A stream needs the accurate or the fast preset.");
  }
  if (!call.stream->history) call.stream->history = std::make_unique<stream::History>();
  job.history = call.stream->history.get();
  return job;
}

void use_frame(Job& job, const depthmend_frame* given, float* result) {
  depthmend_frame& frame = job.frame = read_sized("frame", given, depthmend_frame{});
  if (frame.depth_stride == 0) frame.depth_stride = frame.depth_width;
  if (frame.guide == nullptr && frame.guide_width == 0 && frame.guide_height == 0) {
    frame.guide_width = frame.depth_width, frame.guide_height = frame.depth_height;
  }
  if (frame.guide_stride == 0) {
    frame.guide_stride = static_cast<int32_t>(int64_t{frame.guide_width} * frame.guide_channels);
  }
  if (result == nullptr) throw std::invalid_argument("result is null.");
  job.result = result;
}

// Returns `copy`, or null for none.
const depthmend_motion* read_motion(const depthmend_motion* given, int32_t quantity,
                                    depthmend_motion& copy) {
  if (given == nullptr) return nullptr;
  copy = read_sized("motion", given, depthmend_motion{});
  validate_motion(copy, quantity);
  return &copy;
}

void deliver(depthmend_restorer& restorer, Job& job, depthmend_summary* summary) {
  restorer.planes = job.planes;
  job.summary.bandwidth =
      depthmend_plane(&restorer, DEPTHMEND_PLANE_BANDWIDTH, &job.summary.bandwidth_width,
                      &job.summary.bandwidth_height);
  if (summary != nullptr) write_sized(job.summary, summary->size, summary);
}

void restore(depthmend_restorer& restorer, const Call& call, const depthmend_frame* frame,
             const depthmend_motion* motion, float* result) {
  Job job = job_for(restorer, call);
  use_frame(job, frame, result);
  validate_frame(job.frame);
  depthmend_motion moved{};
  job.motion = read_motion(motion, job.options.quantity, moved);
  restorer.pipeline.restore(job, call.summary != nullptr);
  deliver(restorer, job, call.summary);
}

void process(depthmend_restorer& restorer, const Call& call, const depthmend_input* given,
             const depthmend_output* wanted) {
  Job job = job_for(restorer, call);
  depthmend_input input = read_sized("input", given, depthmend_input{});
  depthmend_output output = read_sized("output", wanted, depthmend_output{});
  validate_steps(job.options, output);
  resolve_input(input, input.rig != nullptr);
  depthmend_rig rig{};
  if (input.rig != nullptr) {
    rig = read_sized("rig", input.rig, rig);
    validate_rig(rig, input, job.options);
    input.rig = &rig;
  }
  resolve_output(output, input.guide);
  depthmend_motion moved{};
  const int32_t quantity = input.rig != nullptr ? DEPTHMEND_QUANTITY_DEPTH : job.options.quantity;
  if (call.stream != nullptr) job.motion = read_motion(input.motion, quantity, moved);
  restorer.pipeline.process(job, input, output, call.summary != nullptr);
  deliver(restorer, job, call.summary);
}

int32_t fail(depthmend_restorer& restorer, depthmend_status status, const char* message) {
  std::snprintf(restorer.error.data(), restorer.error.size(), "%s", message);
  return status;
}

template <typename Body>
int32_t guarded(depthmend_restorer* restorer, Body body) {
  if (restorer == nullptr) return DEPTHMEND_INVALID_ARGUMENT;
  restorer->error[0] = '\0';
  restorer->planes = {};
  try {
    body();
    return DEPTHMEND_OK;
  } catch (const std::invalid_argument& e) {
    return fail(*restorer, DEPTHMEND_INVALID_ARGUMENT, e.what());
  } catch (const Cancelled& e) {
    return fail(*restorer, DEPTHMEND_CANCELLED, e.what());
  } catch (const std::bad_alloc&) {
    restorer->pipeline.release_memory();
    return fail(*restorer, DEPTHMEND_OUT_OF_MEMORY, "There is not enough memory for this frame.");
  } catch (const std::exception& e) {
    return fail(*restorer, DEPTHMEND_INTERNAL_ERROR, e.what());
  } catch (...) {
    return fail(*restorer, DEPTHMEND_INTERNAL_ERROR, "The progress callback threw an exception.");
  }
}

template <typename Body>
int32_t guarded(depthmend_stream* stream, Body body) {
  const int32_t status = guarded(depthmend_stream_restorer(stream), body);
  if (status == DEPTHMEND_OUT_OF_MEMORY) stream->history.reset();
  return status;
}

}  // namespace
}  // namespace depthmend

const char* depthmend_version() { return DEPTHMEND_VERSION; }

int32_t depthmend_supports(int32_t instruction_set) {
  return depthmend::supports(instruction_set) ? 1 : 0;
}

void depthmend_default_options(depthmend_options* options, uint32_t size) {
  if (options != nullptr) depthmend::write_sized(depthmend::default_options(), size, options);
}

depthmend_restorer* depthmend_create() { return new (std::nothrow) depthmend_restorer; }

void depthmend_destroy(depthmend_restorer* restorer) { delete restorer; }

int32_t depthmend_process(depthmend_restorer* restorer, const depthmend_options* options,
                          const depthmend_input* input, const depthmend_output* output,
                          depthmend_summary* summary, depthmend_progress progress,
                          void* user_data) {
  return depthmend::guarded(restorer, [&] {
    depthmend::process(*restorer, {options, summary, progress, user_data, nullptr}, input, output);
  });
}

int32_t depthmend_restore(depthmend_restorer* restorer, const depthmend_options* options,
                          const depthmend_frame* frame, float* result, depthmend_summary* summary,
                          depthmend_progress progress, void* user_data) {
  return depthmend::guarded(restorer, [&] {
    depthmend::restore(*restorer, {options, summary, progress, user_data, nullptr}, frame, nullptr,
                       result);
  });
}

int32_t depthmend_register(depthmend_restorer* restorer, const depthmend_options* options,
                           const depthmend_rig* rig, const depthmend_frame* frame, float* depth,
                           float* confidence) {
  using namespace depthmend;
  return guarded(restorer, [&] {
    Job job = job_for(*restorer, {options, nullptr, nullptr, nullptr, nullptr});
    use_frame(job, frame, depth);
    const depthmend_rig known = read_sized("rig", rig, depthmend_rig{});
    validate_rig(known, job.frame);
    restorer->pipeline.project(job, known, confidence);
  });
}

depthmend_stream* depthmend_stream_create() { return new (std::nothrow) depthmend_stream; }

void depthmend_stream_destroy(depthmend_stream* stream) { delete stream; }

depthmend_restorer* depthmend_stream_restorer(depthmend_stream* stream) {
  return stream != nullptr ? &stream->restorer : nullptr;
}

int32_t depthmend_stream_process(depthmend_stream* stream, const depthmend_options* options,
                                 const depthmend_input* input, const depthmend_output* output,
                                 depthmend_summary* summary, depthmend_progress progress,
                                 void* user_data) {
  return depthmend::guarded(stream, [&] {
    depthmend::process(stream->restorer, {options, summary, progress, user_data, stream}, input,
                       output);
  });
}

int32_t depthmend_stream_restore(depthmend_stream* stream, const depthmend_options* options,
                                 const depthmend_frame* frame, const depthmend_motion* motion,
                                 float* result, depthmend_summary* summary,
                                 depthmend_progress progress, void* user_data) {
  return depthmend::guarded(stream, [&] {
    depthmend::restore(stream->restorer, {options, summary, progress, user_data, stream}, frame,
                       motion, result);
  });
}

void depthmend_stream_reset(depthmend_stream* stream) {
  if (stream != nullptr && stream->history) stream->history->clear();
}

const float* depthmend_plane(const depthmend_restorer* restorer, const char* name, int32_t* width,
                             int32_t* height) {
  if (restorer == nullptr || name == nullptr) return nullptr;
  const depthmend::ResultPlane* plane = depthmend::find_plane(restorer->planes, name);
  if (plane == nullptr) return nullptr;
  if (width != nullptr) *width = plane->size.width;
  if (height != nullptr) *height = plane->size.height;
  return plane->values;
}

int32_t depthmend_load_model(depthmend_restorer* restorer, const uint8_t* content, int64_t size) {
  return depthmend::guarded(restorer, [&] {
    restorer->pipeline.use_model(
        content == nullptr ? nullptr : depthmend::learned::read_model(content, size));
  });
}

const char* depthmend_last_error(const depthmend_restorer* restorer) {
  return restorer != nullptr ? restorer->error.data() : "restorer is null.";
}
