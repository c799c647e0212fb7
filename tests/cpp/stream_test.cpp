// Streams, through the C API.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "support.h"

namespace depthmend::test {
namespace {

void measure_again(Call& call, std::mt19937& random) {
  std::uniform_real_distribution<float> noise(-6, 6);
  std::transform(call.scene.truth.begin(), call.scene.truth.end(), call.scene.samples.begin(),
                 [&](float truth) { return truth + noise(random); });
}

TEST_CASE("a stream starts as a single frame, gets better, and forgets when it is reset") {
  for (const int32_t set : instruction_sets()) {
    CAPTURE(set);
    Call call(Scene(67, 45, 67, 45), DEPTHMEND_PRESET_FAST);
    call.options.instruction_set = set;
    call.options.threads = 2;
    const Stream stream = new_stream();
    std::mt19937 random(1);
    Image single;
    for (int frame = 0; frame < 8; ++frame) {
      measure_again(call, random);
      single = call.restored();
      REQUIRE(call.run_in(stream) == DEPTHMEND_OK);
      CHECK((call.result == single) == (frame == 0));
    }
    CHECK(mean_difference(call.result, call.scene.truth) <
          0.9 * mean_difference(single, call.scene.truth));
    depthmend_stream_reset(stream.get());
    REQUIRE(call.run_in(stream) == DEPTHMEND_OK);
    CHECK(call.result == single);
  }
}

TEST_CASE("a stream outlives frames of any shape, an empty frame and a wild motion") {
  const Stream stream = new_stream();
  const depthmend_motion leap{sizeof(depthmend_motion),
                              {64, 48, 0, 50, 50, 32, 24, {}},
                              {{0, 0, 1, 0, 1, 0, -1, 0, 0}, {1e6, 0, -100}}};
  for (const Scene& scene : {Scene(1, 1, 1, 1), Scene(17, 9, 34, 18).with_holes(),
                             Scene(129, 1, 129, 1), Scene(2, 5, 15, 37)}) {
    Call call(scene, DEPTHMEND_PRESET_FAST);
    for (const depthmend_motion* motion : {&leap, decltype(&leap){}, &leap}) {
      call.scene.samples.back() += 1;
      REQUIRE(call.run_in(stream, motion) == DEPTHMEND_OK);
      CHECK(std::all_of(call.result.begin(), call.result.end(),
                        [](float depth) { return depth > 30 && depth < 200; }));
    }
    std::fill(call.scene.samples.begin(), call.scene.samples.end(), 0);
    REQUIRE(call.run_in(stream) == DEPTHMEND_OK);
    CHECK(std::isnan(call.result[0]));
  }
}

TEST_CASE("what frames of other sizes left in a stream's memory changes nothing") {
  for (const int32_t set : instruction_sets()) {
    const Stream used = new_stream();
    for (const int width : {90, 33, 71, 18, 49}) {
      CAPTURE(width);
      Call call(Scene(width, 40, width, 40).with_holes(), DEPTHMEND_PRESET_FAST);
      call.options.instruction_set = set;
      const Stream fresh = new_stream();
      std::mt19937 random(1);
      for (int frame = 0; frame < 3; ++frame, measure_again(call, random)) {
        REQUIRE(call.run_in(fresh) == DEPTHMEND_OK);
        const Image expected = call.result;
        REQUIRE(call.run_in(used) == DEPTHMEND_OK);
        CHECK(call.result == expected);
      }
    }
  }
}

TEST_CASE("a stream refuses the paper preset") {
  Call call(Scene(4, 4, 4, 4), DEPTHMEND_PRESET_PAPER);
  CHECK(call.run_in(new_stream()) == DEPTHMEND_INVALID_ARGUMENT);
}

}  // namespace
}  // namespace depthmend::test
