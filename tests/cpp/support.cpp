#include "support.h"

#include <cmath>
#include <random>
#include <stdexcept>
#include <utility>

namespace depthmend::test {
namespace {

float true_depth(int i, int columns, int rows) {
  const int row = i / columns;
  const double u = (i % columns + 0.5) / columns;
  const double v = (row + 0.5) / rows;
  return u > 0.2 && u < 0.6 && v > 0.3 && v < 0.8 ? 60 : 140 + 20 * u + 10 * v;
}

}  // namespace

std::vector<int32_t> instruction_sets() {
  std::vector<int32_t> sets;
  for (int32_t set = DEPTHMEND_ISA_BASELINE; set <= DEPTHMEND_ISA_NEON; ++set) {
    if (depthmend_supports(set) != 0) sets.push_back(set);
  }
  return sets;
}

double mean_difference(const Image& a, const Image& b) {
  double total = 0;
  for (size_t i = 0; i < a.size(); ++i) total += std::abs(a[i] - b.at(i));
  return total / a.size();
}

double max_difference(const Image& a, const Image& b) {
  double largest = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    const double difference = std::abs(a[i] - b.at(i));
    if (difference > largest || std::isnan(difference)) largest = difference;
  }
  return largest;
}

Scene::Scene(int depth_width, int depth_height, int width, int height)
    : depth_width(depth_width), depth_height(depth_height), width(width), height(height) {
  // The standard fixes an engine's sequence, but not a distribution's.
  std::mt19937 random(31 * width + height);
  for (int i = 0; i < depth_width * depth_height; ++i) {
    samples.push_back(true_depth(i, depth_width, depth_height) + random() % 1201 / 100.0 - 6);
  }
  for (int i = 0; i < width * height; ++i) {
    truth.push_back(true_depth(i, width, height));
    for (int channel = 0; channel < 3; ++channel) {
      rgb.push_back((truth[i] < 100 ? 200 - 70 * channel : 90) + random() % 9);
    }
  }
}

Scene Scene::far_away() const {
  Scene moved = *this;
  for (Image* image : {&moved.samples, &moved.truth}) {
    for (float& value : *image) value += 600;
  }
  return moved;
}

Scene Scene::with_holes() const {
  Scene holed = *this;
  for (int i = 0; i < depth_width * depth_height; ++i) {
    const int x = i % depth_width;
    const int y = i / depth_width;
    const bool patch = 2 * x > depth_width && 4 * x < 3 * depth_width && 2 * y > depth_height;
    if (patch || i % 7 == 6) holed.samples[i] = 0;
  }
  return holed;
}

depthmend_frame Scene::frame() const {
  depthmend_frame frame{};
  frame.size = sizeof frame;
  frame.depth_width = depth_width;
  frame.depth_height = depth_height;
  frame.depth = samples.data();
  frame.guide_width = width;
  frame.guide_height = height;
  frame.guide_channels = 3;
  frame.guide = rgb.data();
  return frame;
}

Call::Call(Scene input, int32_t preset)
    : restorer(depthmend_create(), depthmend_destroy), scene(1, 1, 1, 1) {
  depthmend_default_options(&options, sizeof options);
  options.preset = preset;
  options.threads = 1;
  options.iterations = 2;
  summary.size = sizeof summary;
  use(std::move(input));
}

void Call::use(Scene input) {
  scene = std::move(input);
  frame = scene.frame();
  result.assign(scene.truth.size(), -1);
}

int32_t Call::run(depthmend_progress progress, void* user_data) {
  return depthmend_restore(restorer.get(), &options, &frame, result.data(), &summary, progress,
                           user_data);
}

Image Call::restored() {
  if (run() != DEPTHMEND_OK) throw std::runtime_error(error());
  return result;
}

Process::Process(Scene given, int32_t preset) : Call(std::move(given), preset) {
  input.size = sizeof input;
  input.depth = {frame.depth, DEPTHMEND_FORMAT_FLOAT, scene.depth_width, scene.depth_height, 0};
  input.guide = {frame.guide, DEPTHMEND_FORMAT_RGB, scene.width, scene.height, 0};
  output.size = sizeof output;
  output.depth.data = result.data();
}

void Process::use_rig() {
  const auto camera = [](int width, int height, double focal) {
    return depthmend_camera{
        width, height, 0, focal * width, focal * width, (width - 1) / 2.0, (height - 1) / 2.0, {}};
  };
  rig = {sizeof rig,
         DEPTHMEND_MEASURE_Z,
         camera(scene.depth_width, scene.depth_height, 1),
         camera(scene.width, scene.height, 0.85),
         {{1, 0, 0, 0, 1, 0, 0, 0, 1}, {3, 0, 0}},
         0};
  input.rig = &rig;
}

}  // namespace depthmend::test
