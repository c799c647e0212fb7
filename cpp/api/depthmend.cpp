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
#include <vector>

#include "api/validate.h"
#include "common/isa.h"
#include "common/job.h"
#include "learned/method.h"
#include "paper/method.h"
#include "registration/registrar.h"
#include "stream/history.h"
#include "trust/sieve.h"

struct depthmend_restorer {
  std::unique_ptr<depthmend::Method> method;
  std::unique_ptr<depthmend::registration::Registrar> registrar;
  depthmend::trust::Fills fills;
  depthmend::trust::Sieve sieve;
  depthmend::Workers workers{1};
  int32_t preset = 0;
  std::shared_ptr<const depthmend::learned::Model> model;  // null for the built-in ones
  depthmend::ResultPlanes planes{};
  std::vector<uint8_t> blank_row;
  // Not a string, so that reporting a failed allocation needs none.
  std::array<char, 256> error{};
};

struct depthmend_stream {
  depthmend_restorer restorer;
  std::unique_ptr<depthmend::stream::History> history;
};

namespace depthmend {
namespace {

std::unique_ptr<Method> make_method(const depthmend_restorer& restorer, int32_t preset) {
  if (restorer.model != nullptr && restorer.model->preset != preset) {
    throw std::invalid_argument("The loaded model is for another preset.");
  }
  if (preset == DEPTHMEND_PRESET_PAPER) return paper::make_method();
  return learned::make_method(restorer.model ? restorer.model : learned::built_in_model(preset));
}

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

Job job_for(depthmend_restorer& restorer, const depthmend_options* given,
            const depthmend_frame* samples, float* result) {
  const depthmend_options options = resolve(given);
  depthmend_frame frame = read_sized("frame", samples, depthmend_frame{});
  if (frame.depth_stride == 0) frame.depth_stride = frame.depth_width;
  if (frame.guide == nullptr && frame.guide_width == 0 && frame.guide_height == 0) {
    frame.guide_width = frame.depth_width, frame.guide_height = frame.depth_height;
  }
  if (frame.guide_stride == 0) {
    frame.guide_stride = static_cast<int32_t>(int64_t{frame.guide_width} * frame.guide_channels);
  }
  if (result == nullptr) throw std::invalid_argument("result is null.");
  if (!restorer.workers.serves(options.threads)) restorer.workers = Workers(options.threads);
  return {options, frame, result, nullptr, nullptr, restorer.workers, {}};
}

// A stream goes on past a frame without samples, of which nothing is known.
void write_nothing(Job& job) {
  static const float kUnknown = FLT_MAX;
  std::fill_n(job.result, ptrdiff_t{job.frame.guide_width} * job.frame.guide_height, NAN);
  job.publish({DEPTHMEND_PLANE_BANDWIDTH, &kUnknown, {1, 1}});
  job.publish({DEPTHMEND_PLANE_UNCERTAINTY, &kUnknown, {1, 1}});
}

// The methods see an even grey, all of whose rows are the same bytes.
void use_blank_guide(depthmend_restorer& restorer, depthmend_frame& frame) {
  constexpr uint8_t kGrey = 128;
  restorer.blank_row.assign(frame.guide_width, kGrey);
  frame.guide = restorer.blank_row.data();
  frame.guide_channels = 1;
  frame.guide_stride = 0;
}

void run(depthmend_restorer& restorer, Job& job, depthmend_summary* summary) {
  if (summary != nullptr) read_sized("summary", summary, depthmend_summary{});
  validate_frame(job.frame);
  if (job.frame.guide == nullptr) use_blank_guide(restorer, job.frame);
  const bool empty = !has_valid_sample(job);
  if (empty && job.history == nullptr) {
    throw std::invalid_argument("The depth map has no valid sample.");
  }
  if (restorer.method == nullptr || restorer.preset != job.options.preset) {
    restorer.method = make_method(restorer, job.options.preset);
    restorer.preset = job.options.preset;
  }
  job.summary.instruction_set = job.options.instruction_set;
  job.summary.threads = job.workers.threads();
  job.summary.noise = NAN;
  job.report(0);
  if (empty) {
    write_nothing(job);
  } else {
    restorer.method->restore(job);
    const bool sifting = job.options.keep == DEPTHMEND_KEEP_TRUSTED;
    if (sifting || summary != nullptr) job.summary.guessed_share = restorer.fills.judge(job);
    if (sifting) restorer.sieve.apply(job, restorer.fills);
  }
  job.report(1);
  if (job.history != nullptr && !empty) job.history->commit();
  restorer.planes = job.planes;
  job.summary.bandwidth =
      depthmend_plane(&restorer, DEPTHMEND_PLANE_BANDWIDTH, &job.summary.bandwidth_width,
                      &job.summary.bandwidth_height);
  if (summary != nullptr) write_sized(job.summary, summary->size, summary);
}

int32_t fail(depthmend_restorer& restorer, depthmend_status status, const char* message) {
  std::snprintf(restorer.error.data(), restorer.error.size(), "%s", message);
  return status;
}

template <typename Call>
int32_t guarded(depthmend_restorer* restorer, Call call) {
  if (restorer == nullptr) return DEPTHMEND_INVALID_ARGUMENT;
  restorer->error[0] = '\0';
  restorer->planes = {};
  try {
    call();
    return DEPTHMEND_OK;
  } catch (const std::invalid_argument& e) {
    return fail(*restorer, DEPTHMEND_INVALID_ARGUMENT, e.what());
  } catch (const Cancelled& e) {
    return fail(*restorer, DEPTHMEND_CANCELLED, e.what());
  } catch (const std::bad_alloc&) {
    restorer->method.reset();
    restorer->registrar.reset();
    return fail(*restorer, DEPTHMEND_OUT_OF_MEMORY, "There is not enough memory for this frame.");
  } catch (const std::exception& e) {
    return fail(*restorer, DEPTHMEND_INTERNAL_ERROR, e.what());
  } catch (...) {
    return fail(*restorer, DEPTHMEND_INTERNAL_ERROR, "The progress callback threw an exception.");
  }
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

int32_t depthmend_restore(depthmend_restorer* restorer, const depthmend_options* options,
                          const depthmend_frame* frame, float* result, depthmend_summary* summary,
                          depthmend_progress progress, void* user_data) {
  using namespace depthmend;
  return guarded(restorer, [&] {
    Job job = job_for(*restorer, options, frame, result);
    job.progress = progress, job.user_data = user_data;
    run(*restorer, job, summary);
  });
}

int32_t depthmend_register(depthmend_restorer* restorer, const depthmend_options* options,
                           const depthmend_rig* rig, const depthmend_frame* frame, float* depth,
                           float* confidence) {
  using namespace depthmend;
  return guarded(restorer, [&] {
    Job job = job_for(*restorer, options, frame, depth);
    const depthmend_rig known = read_sized("rig", rig, depthmend_rig{});
    validate_rig(known, job.frame);
    if (!restorer->registrar) restorer->registrar = std::make_unique<registration::Registrar>();
    restorer->registrar->run(job, known, confidence);
  });
}

depthmend_stream* depthmend_stream_create() { return new (std::nothrow) depthmend_stream; }

void depthmend_stream_destroy(depthmend_stream* stream) { delete stream; }

depthmend_restorer* depthmend_stream_restorer(depthmend_stream* stream) {
  return stream != nullptr ? &stream->restorer : nullptr;
}

int32_t depthmend_stream_restore(depthmend_stream* stream, const depthmend_options* options,
                                 const depthmend_frame* frame, const depthmend_motion* motion,
                                 float* result, depthmend_summary* summary,
                                 depthmend_progress progress, void* user_data) {
  using namespace depthmend;
  if (stream == nullptr) return DEPTHMEND_INVALID_ARGUMENT;
  const int32_t status = guarded(&stream->restorer, [&] {
    Job job = job_for(stream->restorer, options, frame, result);
    job.progress = progress, job.user_data = user_data;
    if (job.options.preset == DEPTHMEND_PRESET_PAPER) {
      throw std::invalid_argument("A stream needs the accurate or the fast preset.");
    }
    depthmend_motion moved{};
    if (motion != nullptr) {
      moved = read_sized("motion", motion, moved);
      validate_motion(moved, job.options);
      job.motion = &moved;
    }
    if (!stream->history) stream->history = std::make_unique<stream::History>();
    job.history = stream->history.get();
    run(stream->restorer, job, summary);
  });
  if (status == DEPTHMEND_OUT_OF_MEMORY) stream->history.reset();
  return status;
}

void depthmend_stream_reset(depthmend_stream* stream) {
  if (stream != nullptr && stream->history) stream->history->clear();
}

const float* depthmend_plane(const depthmend_restorer* restorer, const char* name, int32_t* width,
                             int32_t* height) {
  if (restorer == nullptr || name == nullptr) return nullptr;
  for (const depthmend::ResultPlane& plane : restorer->planes) {
    if (plane.name == nullptr || std::strcmp(plane.name, name) != 0) continue;
    if (width != nullptr) *width = plane.size.width;
    if (height != nullptr) *height = plane.size.height;
    return plane.values;
  }
  return nullptr;
}

int32_t depthmend_load_model(depthmend_restorer* restorer, const uint8_t* content, int64_t size) {
  return depthmend::guarded(restorer, [&] {
    restorer->model = content == nullptr ? nullptr : depthmend::learned::read_model(content, size);
    restorer->method.reset();
  });
}

const char* depthmend_last_error(const depthmend_restorer* restorer) {
  return restorer != nullptr ? restorer->error.data() : "restorer is null.";
}
