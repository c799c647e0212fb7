// The C API's contract, for every preset.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <stdexcept>

#include "learned/model/built_in.h"
#include "support.h"

namespace depthmend::test {
namespace {

const Scene& small_scene() {
  static const Scene scene(12, 10, 24, 20);
  return scene;
}

TEST_CASE("every instruction set removes noise, with the same bits on any number of threads") {
  const char* names[] = {"auto", "baseline", "avx2", "avx512", "neon"};
  REQUIRE(!instruction_sets().empty());
  for (const int32_t set : instruction_sets()) {
    for (const int32_t preset : kPresets) {
      INFO(std::string(names[set]), ", preset ", preset);
      Call call(Scene(37, 70, 37, 70), preset);
      call.options.instruction_set = set;
      const Image serial = call.restored();
      CHECK(call.summary.instruction_set == set);
      CHECK(mean_difference(serial, call.scene.truth) <
            mean_difference(call.scene.samples, call.scene.truth) / 2);
      for (const int threads : {2, 5}) {
        call.options.threads = threads;
        CHECK(call.restored() == serial);
      }
    }
    std::printf("instruction set tested: %s\n", names[set]);
  }
}

TEST_CASE("a restorer that has seen other shapes and presets gives a new one's result") {
  for (const int32_t set : instruction_sets()) {
    Call used(small_scene(), kPresets[0]);
    used.options.instruction_set = set;
    for (const int32_t preset : kPresets) {
      used.options.preset = preset;
      for (const Scene& scene : {Scene(17, 9, 34, 18), Scene(17, 9, 34, 18).with_holes(),
                                 Scene(1, 1, 1, 1), Scene(1, 1, 32, 32), Scene(129, 1, 129, 1),
                                 Scene(1, 19, 1, 37), Scene(2, 5, 15, 37).with_holes()}) {
        INFO("set ", set, ", preset ", preset, ", ", scene.width, " x ", scene.height);
        Call fresh(scene, preset);
        fresh.options = used.options;
        used.use(scene);
        CHECK(used.restored() == fresh.restored());
        CHECK(std::all_of(used.result.begin(), used.result.end(),
                          [](float depth) { return depth > 30 && depth < 200; }));
      }
    }
  }
}

TEST_CASE("a slightly wider frame, or other options, leave nothing in the padding") {
  const std::vector<int32_t> sets = instruction_sets();
  for (const int32_t preset : kPresets) {
    Call used(small_scene(), preset);
    for (const int width : {32, 24, 20, 20, 20, 17, 16, 12, 16, 8, 8, 8, 3}) {
      INFO("preset ", preset, ", width ", width);
      const bool same_shape = width == used.scene.width;
      const auto next = std::upper_bound(sets.begin(), sets.end(), used.options.instruction_set);
      if (same_shape) used.options.instruction_set = next == sets.end() ? sets.front() : *next;
      if (same_shape) used.options.radius = 7 - used.options.radius;
      Call fresh(Scene(width, 9, width, 9).with_holes(), preset);
      fresh.options = used.options;
      used.use(fresh.scene);
      CHECK(used.restored() == fresh.restored());
    }
  }
}

template <typename T>
std::vector<T> with_stride(const std::vector<T>& packed, size_t row, size_t stride) {
  // The last row has no padding, so the sanitizer sees any read past it.
  std::vector<T> strided((packed.size() / row - 1) * stride + row, 255);
  for (size_t i = 0; i < packed.size(); ++i) strided[i / row * stride + i % row] = packed[i];
  return strided;
}

TEST_CASE("strides, confidence and grey guides are read as the header says") {
  for (const int32_t preset : kPresets) {
    CAPTURE(preset);
    Scene scene = small_scene().with_holes();
    std::vector<uint8_t> grey;
    for (size_t i = 0; i < scene.rgb.size(); i += 3) {
      grey.push_back(scene.rgb[i + 2] = scene.rgb[i + 1] = scene.rgb[i]);
    }
    Call call(scene, preset);
    const Image expected = call.restored();
    const Image depth = with_stride(small_scene().samples, 12, 15);
    const Image confidence = with_stride(scene.samples, 12, 15);  // above 1 counts as 1
    const std::vector<uint8_t> guide = with_stride(grey, 24, 29);
    call.frame.depth = depth.data();
    call.frame.confidence = confidence.data();
    call.frame.depth_stride = 15;
    call.frame.guide = guide.data();
    call.frame.guide_channels = 1;
    call.frame.guide_stride = 29;
    CHECK(max_difference(call.restored(), expected) < 1e-3);
  }
}

TEST_CASE("a frame without a guide is restored as with an even grey") {
  for (const int32_t preset : kPresets) {
    for (const int ratio : {1, 3}) {
      Scene scene = Scene(21, 14, 21 * ratio, 14 * ratio).with_holes();
      std::fill(scene.rgb.begin(), scene.rgb.end(), 128);
      Call call(scene, preset);
      const Image expected = call.restored();
      call.frame.guide = nullptr;
      call.frame.guide_channels = 0;
      if (ratio == 1) call.frame.guide_width = call.frame.guide_height = 0;
      CHECK(max_difference(call.restored(), expected) < 1e-3);
    }
  }
}

TEST_CASE("a bad argument is named, and nothing is written") {
  const std::pair<const char*, void (*)(Call&)> faults[] = {
      {"options->size", [](Call& c) { c.options.size = 0; }},
      {"frame->size", [](Call& c) { c.frame.size += 8; }},
      {"summary->size", [](Call& c) { c.summary.size = 0; }},
      {"preset is 3", [](Call& c) { c.options.preset = 3; }},
      {"threads is -1", [](Call& c) { c.options.threads = -1; }},
      {"instruction_set is 9", [](Call& c) { c.options.instruction_set = 9; }},
      {"iterations is -1", [](Call& c) { c.options.iterations = -1; }},
      {"solver_tolerance is 1", [](Call& c) { c.options.solver_tolerance = 1; }},
      {"keep is 2", [](Call& c) { c.options.keep = 2; }},
      {"smoothing is 0", [](Call& c) { c.options.smoothing = 0; }},
      {"noise is", [](Call& c) { c.options.noise = NAN; }},
      {"alpha is", [](Call& c) { c.options.alpha = NAN; }},
      {"radius is 9", [](Call& c) { c.options.radius = 9; }},
      {"data_term is 2", [](Call& c) { c.options.data_term = 2; }},
      {"bandwidth is 0", [](Call& c) { c.options.bandwidth = 0; }},
      {"bandwidth_step is 0.5", [](Call& c) { c.options.bandwidth_step = 1; }},
      {"depth is null", [](Call& c) { c.frame.depth = nullptr; }},
      {"guide is null", [](Call& c) { c.frame.guide = nullptr; }},
      {"depth_width is 0", [](Call& c) { c.frame.depth_width = 0; }},
      {"guide_width is 11", [](Call& c) { c.frame.guide_width = 11; }},
      {"guide_width is", [](Call& c) { c.frame.guide_width = INT32_MAX; }},
      {"guide_channels is 4", [](Call& c) { c.frame.guide_channels = 4; }},
      {"depth_stride is 11", [](Call& c) { c.frame.depth_stride = 11; }},
      {"guide_stride is -72", [](Call& c) { c.frame.guide_stride = -72; }},
      {"aspect ratios differ", [](Call& c) { c.frame.guide_height = 10; }},
      {"above 32", [](Call& c) { c.frame.guide_width = c.frame.guide_height = 2000; }},
      {"no valid sample", [](Call& c) { std::fill_n(c.scene.samples.begin(), 120, INFINITY); }}};
  for (const auto& fault : faults) {
    Call call(small_scene(), DEPTHMEND_PRESET_PAPER);
    const Image untouched = call.result;
    fault.second(call);
    CHECK(call.run() == DEPTHMEND_INVALID_ARGUMENT);
    INFO(std::string(fault.first), " in: ", call.error());
    CHECK(call.error().find(fault.first) != std::string::npos);
    CHECK(call.result == untouched);
  }
}

TEST_CASE("planes are found by name, and only after a restoration") {
  for (const int32_t preset : kPresets) {
    Call call(small_scene(), preset);
    int32_t width = 0;
    const auto plane = [&](const char* name) {
      return depthmend_plane(call.restorer.get(), name, &width, nullptr);
    };
    CHECK(plane(DEPTHMEND_PLANE_BANDWIDTH) == nullptr);
    call.restored();
    CHECK(plane("colour") == nullptr);
    CHECK(plane(nullptr) == nullptr);
    CHECK(plane(DEPTHMEND_PLANE_BANDWIDTH) == call.summary.bandwidth);
    CHECK(width == call.summary.bandwidth_width);
    const float* bounds = plane(DEPTHMEND_PLANE_UNCERTAINTY);
    REQUIRE((bounds == nullptr) == (preset == DEPTHMEND_PRESET_PAPER));
    if (bounds == nullptr) continue;
    CHECK(width == call.scene.width);
    CHECK(std::all_of(bounds, bounds + call.result.size(), [](float b) { return b > 0; }));
  }
}

TEST_CASE("a loaded model serves its own preset, and a damaged one changes nothing") {
  Call call(small_scene(), DEPTHMEND_PRESET_ACCURATE);
  const Image accurate = call.restored();
  const auto load = [&](const char* content, size_t size) {
    return depthmend_load_model(call.restorer.get(), reinterpret_cast<const uint8_t*>(content),
                                static_cast<int64_t>(size));
  };
  const std::string_view fast = learned::fast_content;
  REQUIRE(load(fast.data(), fast.size()) == DEPTHMEND_OK);
  CHECK(load(fast.data(), fast.size() - 1) == DEPTHMEND_INVALID_ARGUMENT);
  CHECK(call.error() == "The model is damaged: its checksum does not match.");
  CHECK(call.run() == DEPTHMEND_INVALID_ARGUMENT);
  CHECK(call.error() == "The loaded model is for another preset.");
  call.options.preset = DEPTHMEND_PRESET_FAST;
  CHECK(call.restored() == Call(small_scene(), DEPTHMEND_PRESET_FAST).restored());
  REQUIRE(load(nullptr, 0) == DEPTHMEND_OK);
  call.options.preset = DEPTHMEND_PRESET_ACCURATE;
  CHECK(call.restored() == accurate);
}

TEST_CASE("null is refused, or accepted where the header allows it") {
  Call call(small_scene(), DEPTHMEND_PRESET_PAPER);
  const auto restore = [](depthmend_restorer* restorer, const depthmend_options* options,
                          const depthmend_frame* frame, float* result) {
    return depthmend_restore(restorer, options, frame, result, nullptr, nullptr, nullptr);
  };
  depthmend_restorer* restorer = call.restorer.get();
  float* result = call.result.data();
  CHECK(restore(nullptr, &call.options, &call.frame, result) == DEPTHMEND_INVALID_ARGUMENT);
  CHECK(restore(restorer, nullptr, &call.frame, result) == DEPTHMEND_INVALID_ARGUMENT);
  CHECK(restore(restorer, &call.options, nullptr, result) == DEPTHMEND_INVALID_ARGUMENT);
  CHECK(restore(restorer, &call.options, &call.frame, nullptr) == DEPTHMEND_INVALID_ARGUMENT);
  CHECK(call.error() == "result is null.");
  CHECK(restore(restorer, &call.options, &call.frame, result) == DEPTHMEND_OK);
  CHECK(call.error().empty());
  depthmend_destroy(nullptr);
}

TEST_CASE("an older caller's shorter structs are neither read nor written past their size") {
  Call call(small_scene(), DEPTHMEND_PRESET_PAPER);
  const Image expected = call.restored();
  call.options.size = offsetof(depthmend_options, radius);
  call.options.radius = -1;
  call.summary = {};
  call.summary.size = offsetof(depthmend_summary, solver_steps);
  CHECK(call.restored() == expected);
  CHECK(call.summary.iterations == 2);
  CHECK(call.summary.solver_steps == 0);
}

TEST_CASE("cancelling at any report stops the call and leaves the restorer usable") {
  const auto count_down = [](double /*fraction*/, void* left) -> int32_t {
    return --*static_cast<int*>(left) == 0 ? 1 : 0;
  };
  for (const int32_t preset : kPresets) {
    CAPTURE(preset);
    Call call(small_scene().with_holes(), preset);
    const Image expected = call.restored();
    int reports = 1;
    for (int left = 1; call.run(count_down, &left) == DEPTHMEND_CANCELLED; left = ++reports) {
      CHECK(left == 0);
      CHECK(call.restored() == expected);
    }
    CHECK(call.error().empty());
    CHECK(reports > 3);
  }
}

TEST_CASE("an exception from the progress callback does not get past the API") {
  Call call(small_scene(), DEPTHMEND_PRESET_PAPER);
  CHECK(call.run([](double, void*) -> int32_t { throw 1; }) == DEPTHMEND_INTERNAL_ERROR);
  CHECK(call.run([](double, void*) -> int32_t { throw std::runtime_error("mine"); }) ==
        DEPTHMEND_INTERNAL_ERROR);
  CHECK(call.error() == "mine");
}

}  // namespace
}  // namespace depthmend::test
