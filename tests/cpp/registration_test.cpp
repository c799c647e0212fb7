// Registration, through the C API.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "support.h"

namespace depthmend::test {
namespace {

constexpr int kWidth = 45;
constexpr int kHeight = 33;
constexpr depthmend_camera kCamera{kWidth, kHeight, 0, 50, 50, 22, 16, {}};

struct Registration : Call {
  Registration() : Call(Scene(kWidth, kHeight, kWidth, kHeight), DEPTHMEND_PRESET_FAST) {}

  int32_t project() {
    return depthmend_register(restorer.get(), &options, &rig, &frame, result.data(), nullptr);
  }

  depthmend_rig rig{
      sizeof rig, DEPTHMEND_MEASURE_Z, kCamera, kCamera, {{1, 0, 0, 0, 1, 0, 0, 0, 1}, {}}, 0};
};

TEST_CASE("a near band moves farther than the wall, hides it, and leaves a shadow") {
  for (const int32_t set : instruction_sets()) {
    CAPTURE(set);
    Registration call;
    call.options.instruction_set = set;
    call.rig.pose.translation[0] = 40;
    for (int i = 0; i < kWidth * kHeight; ++i) {
      call.scene.samples[i] = i % kWidth >= 10 && i % kWidth < 20 ? 250 : 1000;
    }
    REQUIRE(call.project() == DEPTHMEND_OK);
    // The wall moves by 2 pixels, and the band by 8.
    const float* row = &call.result[size_t{kWidth} * 16];
    CHECK(std::isnan(row[0]));
    CHECK(row[5] == doctest::Approx(1000));
    CHECK_FALSE(row[15] < 900);
    for (int x = 18; x < 28; ++x) CHECK(row[x] == doctest::Approx(250));
    CHECK(row[30] == doctest::Approx(1000));
  }
}

TEST_CASE("wild samples are drawn safely, and alike on any number of threads") {
  std::mt19937 random(3);
  std::uniform_real_distribution<float> exponent(-30, 30);
  for (const int32_t measure :
       {DEPTHMEND_MEASURE_Z, DEPTHMEND_MEASURE_RADIAL, DEPTHMEND_MEASURE_DISPARITY}) {
    Registration call;
    call.rig.measure = measure;
    call.rig.disparity_product = 10;
    call.rig.pose.translation[1] = 0.5;
    call.rig.pose.translation[2] = -1;
    call.rig.source.distortion[0] = -0.4;
    for (float& sample : call.scene.samples) sample = std::pow(10.0F, exponent(random));
    Image results[3];
    for (const int run : {0, 1, 2}) {
      call.options.threads = 1 + run;
      REQUIRE(call.project() == DEPTHMEND_OK);
      results[run] = call.result;
      std::replace_if(
          results[run].begin(), results[run].end(), [](float z) { return std::isnan(z); }, 0);
    }
    CHECK(results[0] == results[1]);
    CHECK(results[0] == results[2]);
  }
}

TEST_CASE("a rig that does not fit its frame is refused") {
  Registration call;
  SUBCASE("size") { call.rig.source.width += 1; }
  SUBCASE("focal length") { call.rig.target.fx = 0; }
  SUBCASE("pose") { call.rig.pose.translation[0] = NAN; }
  CHECK(call.project() == DEPTHMEND_INVALID_ARGUMENT);
  CHECK(!call.error().empty());
}

}  // namespace
}  // namespace depthmend::test
