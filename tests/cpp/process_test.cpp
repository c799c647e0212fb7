// The way through every step, by the C API. The Java tests check each step against its twin.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "support.h"

namespace depthmend::test {
namespace {

Scene small_scene() { return Scene(45, 33, 45, 33).with_holes(); }

TEST_CASE("a frame that needs no other step is processed as it is restored") {
  for (const int32_t preset : kPresets) {
    CAPTURE(preset);
    Process call(Scene(9, 7, 18, 14).with_holes(), preset);
    const Image expected = call.restored();
    const double guessed = call.summary.guessed_share;
    call.result.assign(expected.size(), 0);
    REQUIRE(call.process() == DEPTHMEND_OK);
    CHECK(call.result == expected);
    CHECK(call.summary.guessed_share == guessed);
    CHECK(call.summary.missing_share > 0.1);
    CHECK(std::isnan(call.summary.assumed_marker));
    CHECK(depthmend_plane(call.restorer.get(), DEPTHMEND_PLANE_REGISTERED, nullptr, nullptr) ==
          nullptr);
  }
}

TEST_CASE("only processing takes 65535 for a hole, and reads the limits") {
  Process call(small_scene(), DEPTHMEND_PRESET_FAST);
  std::fill_n(call.scene.samples.begin(), 45 * 6, 65535);
  call.options.max_fill_distance = 2;
  REQUIRE(call.process() == DEPTHMEND_OK);
  CHECK(call.summary.assumed_marker == 65535);
  CHECK(std::isnan(call.result[20]));
  CHECK(call.result[45 * 5 + 20] < 200);
  CHECK(call.restored()[20] > 60000);
}

TEST_CASE("what lies outside the sensor's view is filled only on request") {
  Process call(small_scene(), DEPTHMEND_PRESET_FAST);
  call.use_rig();
  std::vector<uint16_t> shorts(call.result.size(), 7);
  call.output.depth = {shorts.data(), DEPTHMEND_FORMAT_UINT16, 0};
  for (const int32_t set : instruction_sets()) {
    for (const int32_t fill : {0, 1}) {
      call.options.instruction_set = set;
      call.options.fill_outside = fill;
      REQUIRE(call.process() == DEPTHMEND_OK);
      CHECK((shorts[0] > 100) == (fill != 0));
      CHECK((std::count(shorts.begin(), shorts.end(), 0) == 0) == (fill != 0));
      CHECK(shorts[45 * 4 + 22] == doctest::Approx(150).epsilon(0.05));
    }
  }
  CHECK(depthmend_plane(call.restorer.get(), DEPTHMEND_PLANE_REGISTERED, nullptr, nullptr) !=
        nullptr);
}

TEST_CASE("every step takes the smallest frames") {
  for (const int side : {1, 2, 7, 10}) {
    Process call(Scene(side, side + 1, side, side + 1), DEPTHMEND_PRESET_FAST);
    call.use_rig();
    call.rig.target = call.rig.source;
    call.rig.pose.translation[0] = 0.1;
    call.options.keep = DEPTHMEND_KEEP_TRUSTED;
    call.options.correct_shift = 1;
    call.options.max_fill_distance = 1;
    call.options.max_uncertainty = 1e9;
    REQUIRE(call.process() == DEPTHMEND_OK);
    CHECK(call.result[0] > 100);
  }
}

TEST_CASE("a stream processes a frame without samples into holes") {
  Process call(small_scene(), DEPTHMEND_PRESET_FAST);
  call.use_rig();
  std::fill(call.scene.samples.begin(), call.scene.samples.end(), 0);
  Image bounds(call.result.size());
  call.output.uncertainty.data = bounds.data();
  CHECK(call.process() == DEPTHMEND_INVALID_ARGUMENT);
  REQUIRE(depthmend_stream_process(new_stream().get(), &call.options, &call.input, &call.output,
                                   &call.summary, nullptr, nullptr) == DEPTHMEND_OK);
  CHECK(call.summary.empty == 1);
  CHECK(std::isnan(call.result.back()));
  CHECK(bounds.back() > 1e38);
}

TEST_CASE("a bad input or output is named") {
  Process call(small_scene(), DEPTHMEND_PRESET_FAST);
  std::string named;
  SUBCASE("no depth") { call.input.depth.data = nullptr, named = "depth.data"; }
  SUBCASE("format") { call.input.depth.format = 99, named = "depth.format"; }
  SUBCASE("stride") { call.input.guide.stride = 45, named = "guide.stride"; }
  SUBCASE("alignment") { call.input.depth.stride = 181, named = "multiples of 4"; }
  SUBCASE("sizes") { call.input.guide.width = 90, named = "aspect"; }
  SUBCASE("confidence") { call.input.confidence.data = call.result.data(), named = "confidence"; }
  SUBCASE("target") { call.output.depth.format = DEPTHMEND_FORMAT_RGB, named = "output->depth"; }
  SUBCASE("size") { call.output.size += 8, named = "output->size"; }
  SUBCASE("markers") { call.options.marker_count = 1, named = "marker_count"; }
  SUBCASE("limit") { call.options.max_fill_distance = NAN, named = "max_fill_distance"; }
  SUBCASE("paper") {
    call.options.preset = DEPTHMEND_PRESET_PAPER, call.options.max_uncertainty = 1;
    named = "no uncertainty";
  }
  SUBCASE("camera") { call.use_rig(), call.rig.target.width += 1, named = "its camera"; }
  SUBCASE("view") { call.use_rig(), call.rig.pose.translation[0] = 1e6, named = "guide's view"; }
  CHECK(call.process() == DEPTHMEND_INVALID_ARGUMENT);
  CHECK_MESSAGE(call.error().find(named) != std::string::npos, call.error());
}

}  // namespace
}  // namespace depthmend::test
