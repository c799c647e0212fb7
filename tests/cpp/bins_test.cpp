// The fast preset on frames that it bins.
#include <doctest/doctest.h>

#include <cmath>

#include "support.h"

namespace depthmend::test {
namespace {

int32_t uncertainty_width(const Call& call) {
  int32_t width = 0;
  depthmend_plane(call.restorer.get(), DEPTHMEND_PLANE_UNCERTAINTY, &width, nullptr);
  return width;
}

bool is_binned(const Scene& scene) {
  Call call(scene, DEPTHMEND_PRESET_FAST);
  call.restored();
  return uncertainty_width(call) == (scene.depth_width + 1) / 2;
}

TEST_CASE("only frames that lose little by it are binned") {
  CHECK(is_binned(Scene(64, 64, 64, 64).far_away()));
  CHECK(is_binned(Scene(64, 64, 102, 102).far_away()));
  CHECK_FALSE(is_binned(Scene(64, 63, 64, 63).far_away()));
  CHECK_FALSE(is_binned(Scene(64, 64, 103, 103).far_away()));
  CHECK_FALSE(is_binned(Scene(64, 64, 64, 64)));
}

TEST_CASE("bins of any size lower the error, alike on each instruction set") {
  for (const int width : {64, 65, 79, 96, 97}) {
    for (const double ratio : {1.0, 1.1, 1.55}) {
      INFO("width ", width, ", ratio ", ratio);
      const int height = 64 + width % 3;
      const auto pixels = [&](int samples) {
        return static_cast<int>(std::lround(ratio * samples));
      };
      Call call(Scene(width, height, pixels(width), pixels(height)).far_away(),
                DEPTHMEND_PRESET_FAST);
      const Image expected = call.restored();
      REQUIRE(uncertainty_width(call) == (width + 1) / 2);
      // The samples are off by 3.
      CHECK(mean_difference(expected, call.scene.truth) < 1.5);
      for (const int32_t set : instruction_sets()) {
        call.options.instruction_set = set;
        CHECK(mean_difference(call.restored(), expected) < 0.01);
      }
    }
  }
}

TEST_CASE("bins do not depend on the samples' unit") {
  const Scene scene = Scene(65, 64, 65, 64).far_away().with_holes();
  const Image expected = Call(scene, DEPTHMEND_PRESET_FAST).restored();
  for (const float unit : {0x1p-100F, 0x1p100F}) {
    Scene scaled = scene;
    for (float& sample : scaled.samples) sample *= unit;
    Image result = Call(scaled, DEPTHMEND_PRESET_FAST).restored();
    for (float& value : result) value /= unit;
    CHECK(mean_difference(result, expected) < 0.01);
  }
}

TEST_CASE("a stream goes on from frames that are binned to frames that are not, and back") {
  const Scene scene = Scene(66, 64, 66, 64).far_away();
  Call call(scene, DEPTHMEND_PRESET_FAST);
  const Stream stream = new_stream();
  for (int frame = 0; frame < 12; ++frame) {
    const bool sparse = frame % 4 == 2;
    for (size_t i = 0; i < scene.samples.size(); ++i)
      call.scene.samples[i] = sparse && i % 7 != 0 ? 0 : scene.samples[i];
    REQUIRE(call.run_in(stream) == DEPTHMEND_OK);
    CHECK(mean_difference(call.result, scene.truth) < (sparse ? 6 : 1.5));
  }
}

}  // namespace
}  // namespace depthmend::test
