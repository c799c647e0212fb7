#include "learned/stages.h"

#include <string_view>

#include "learned/network/network.h"

namespace depthmend::learned {
namespace {

class PackedPixels : public Pixels {
 public:
  std::vector<float> outputs;

  PackedPixels(const float* features, Size size, int channels)
      : outputs(size_t{1} * channels * size.width * size.height),
        features_(features),
        size_(size),
        channels_(channels) {}

  void write_features(const Tile& tile, Channels features) override {
    for (int c = 0; c < kFeatures; ++c)
      std::copy_n(features_ + at(c, tile), tile.count, features[c]);
  }

  void take_outputs(const Tile& tile, Channels made) override {
    for (int c = 0; c < channels_; ++c) std::copy_n(made[c], tile.count, &outputs[at(c, tile)]);
  }

 private:
  int at(int channel, const Tile& tile) const {
    return (channel * size_.height + tile.y) * size_.width + tile.x;
  }

  const float* features_;
  Size size_;
  int channels_;
};

// Throws if the model has none of that name.
const PassModel& pass_named(const Model& model, std::string_view name) {
  if (name == "polish") return model.polish.value();
  if (name == "binned") return model.binned.value().pass;
  return name == "sensor" ? model.sensor : model.enlarge;
}

std::vector<float> trace(const Job& job, const PassModel& model, const Conditions& conditions,
                         Size size, const float* features) {
  std::vector<float> values;
  Network network;
  network.observer = [&](Tensor& tensor) {
    for (int c = 0; c < tensor.channels(); ++c) {
      for (int y = 0; y < tensor.size().height; ++y) {
        values.insert(values.end(), tensor.row(y)[c], tensor.row(y)[c] + tensor.size().width);
      }
    }
  };
  PackedPixels pixels(features, size, kOutputs + model.hints);
  const Region region(size);
  network.analyse(job, model, conditions, size, region, pixels);
  network.predict(job, pixels);
  values.insert(values.end(), pixels.outputs.begin(), pixels.outputs.end());
  return values;
}

}  // namespace
}  // namespace depthmend::learned

int32_t depthmend_trace_network(const depthmend_options* options, const char* pass, int32_t width,
                                int32_t height, const float* features, const float* conditions,
                                float* out, int32_t capacity) {
  using namespace depthmend;
  try {
    const auto model = learned::built_in_model(options->preset);
    learned::Conditions given{};
    std::copy_n(conditions, given.size(), given.begin());
    const Job job{*options, {}, nullptr, nullptr, nullptr, Workers(options->threads), {}};
    const std::vector<float> values =
        learned::trace(job, learned::pass_named(*model, pass), given, {width, height}, features);
    std::copy_n(values.begin(), std::min<size_t>(capacity, values.size()), out);
    return static_cast<int32_t>(values.size());
  } catch (const std::exception&) {
    return -1;
  }
}
