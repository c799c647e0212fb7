// DEPTHMEND_KEEP_TRUSTED, through the C API.
#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>

#include "support.h"

namespace depthmend::test {
namespace {

TEST_CASE("a hole that runs off the frame is a guess, at any shape and with any preset") {
  for (const int32_t preset : kPresets) {
    for (Scene scene : {Scene(2, 1, 2, 1), Scene(130, 3, 130, 3), Scene(6, 5, 45, 37)}) {
      for (size_t i = 0; i < scene.samples.size(); ++i) {
        if (static_cast<int>(i) % scene.depth_width >= scene.depth_width / 2) scene.samples[i] = 0;
      }
      Call call(scene, preset);
      call.options.threads = 2;
      CHECK_FALSE(std::isnan(call.restored().back()));
      CHECK(call.summary.guessed_share == 0.5);
      call.options.keep = DEPTHMEND_KEEP_TRUSTED;
      const Image kept = call.restored();
      CHECK_FALSE(std::isnan(kept.front()));
      CHECK(std::isnan(kept.back()));
      CHECK(call.summary.guessed_share == 0.5);
    }
  }
}

TEST_CASE("what was padding in an earlier header is not taken for an option") {
  Call call(Scene(12, 10, 12, 10).with_holes(), DEPTHMEND_PRESET_FAST);
  const Image dense = call.restored();
  call.options.size = offsetof(depthmend_options, keep);
  call.options.reserved = call.options.keep = DEPTHMEND_KEEP_TRUSTED;
  CHECK(call.restored() == dense);
}

}  // namespace
}  // namespace depthmend::test
