// A synthetic frame, and one call of the C API on it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "depthmend/depthmend.h"

namespace depthmend::test {

constexpr int32_t kPresets[] = {DEPTHMEND_PRESET_ACCURATE, DEPTHMEND_PRESET_FAST,
                                DEPTHMEND_PRESET_PAPER};

// Those that this processor runs, narrowest first.
std::vector<int32_t> instruction_sets();

using Image = std::vector<float>;

// These are NaN if either image holds one.
double mean_difference(const Image& a, const Image& b);
double max_difference(const Image& a, const Image& b);

// A box before a slanted wall, at depths of 60 to 170, with noise of up to 6.
struct Scene {
  Scene(int depth_width, int depth_height, int width, int height);

  // Loses every seventh sample, and a patch across the box's right edge.
  Scene with_holes() const;

  // By 600, which makes the noise as small a share as a real camera's.
  Scene far_away() const;

  depthmend_frame frame() const;

  int depth_width;
  int depth_height;
  int width;
  int height;
  Image samples;
  Image truth;
  std::vector<uint8_t> rgb;
};

using Stream = std::unique_ptr<depthmend_stream, void (*)(depthmend_stream*)>;

inline Stream new_stream() { return {depthmend_stream_create(), depthmend_stream_destroy}; }

// The arguments start valid, with two iterations on one thread, and a test changes what it needs.
struct Call {
  Call(Scene input, int32_t preset);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  void use(Scene input);
  int32_t run(depthmend_progress progress = nullptr, void* user_data = nullptr);
  int32_t run_in(const Stream& stream, const depthmend_motion* motion = nullptr) {
    return depthmend_stream_restore(stream.get(), &options, &frame, motion, result.data(), &summary,
                                    nullptr, nullptr);
  }
  // Runs, and throws unless that succeeds.
  Image restored();
  std::string error() const { return depthmend_last_error(restorer.get()); }

  std::unique_ptr<depthmend_restorer, void (*)(depthmend_restorer*)> restorer;
  Scene scene;
  depthmend_options options{};
  depthmend_frame frame{};
  depthmend_summary summary{};
  Image result;
};

// The same for depthmend_process.
struct Process : Call {
  Process(Scene given, int32_t preset);

  // The sensor sits beside the guide's camera, and sees less than it.
  void use_rig();
  int32_t process() {
    return depthmend_process(restorer.get(), &options, &input, &output, &summary, nullptr, nullptr);
  }

  depthmend_input input{};
  depthmend_output output{};
  depthmend_rig rig{};
};

}  // namespace depthmend::test
