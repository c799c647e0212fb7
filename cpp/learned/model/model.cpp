#include "learned/model/model.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>
#include <utility>

#include "depthmend/depthmend.h"
#include "learned/model/built_in.h"
#include "learned/model/layout.h"
#include "learned/model/model_file.h"

namespace depthmend::learned {
namespace {

constexpr int kMostParts = 8;  // levels, layers of one kind in a level, and rounds

[[noreturn]] void mismatch(const std::string& cause) {
  throw std::invalid_argument("The model does not fit this depthmend: " + cause + ".");
}

// `weight` takes an output, an input, and a place in the kernel.
template <typename Weight>
Layer packed(int inputs, int outputs, int size, Weight weight) {
  const int padded = (outputs + kGroup - 1) / kGroup * kGroup;
  Layer layer{inputs, padded, size, {}, {}, {}, std::vector<float>(padded), {}};
  for (int group = 0; group < padded; group += kGroup) {
    for (int row = 0; row < size; ++row) {
      for (int tap = 0; tap < inputs * size; ++tap) {
        std::array<float, kGroup> four{};
        for (int out = group; out < std::min(outputs, group + kGroup); ++out) {
          four[out - group] = weight(out, tap / size, row * size + tap % size);
        }
        if (four == std::array<float, kGroup>{}) continue;
        layer.taps.push_back({tap / size, tap % size - size / 2});
        layer.weights.insert(layer.weights.end(), four.begin(), four.end());
      }
      layer.ends.push_back(static_cast<int32_t>(layer.taps.size()));
    }
  }
  return layer;
}

// Takes each tensor once, so that what is left over is unknown.
class Builder {
 public:
  explicit Builder(std::map<std::string, StoredTensor> tensors) : tensors_(std::move(tensors)) {}

  bool has(const std::string& name) const { return tensors_.count(name) > 0; }

  PassModel pass(const std::string& name, int hints = 0) {
    return {network(name, kFeatures, kOutputs + hints), rounds(name), hints};
  }

  SurfaceModel surfaces(const std::string& name) {
    const int degree = find(name + ".choice.head.bias").shape[0] > candidates_of(1) + 3 ? 2 : 1;
    const int candidates = candidates_of(degree);
    return {network(name + ".links", kCellFeatures, 2 * kFits + 1),
            network(name + ".choice", kCellFeatures + candidates + 6, candidates + 3), degree};
  }

  FinishModel finish() {
    const int hidden = width("finish.entry");
    FinishModel model{plain("finish.entry", kFinishFeatures, hidden, 1),
                      plain("finish.head", hidden, kFinishOutputs, 1)};
    condition(model.entry, "finish.condition", hidden);
    return model;
  }

  void require_all_used() const {
    if (!tensors_.empty()) mismatch(tensors_.begin()->first + " is unknown");
  }

 private:
  UNet network(const std::string& name, int features, int outputs) {
    const int finest = width(name + ".entry");
    UNet network{plain(name + ".entry", features, finest, 1), {}, {}};
    condition(network.entry, name + ".condition", finest);
    int finer = finest;
    for (int index = 0; index < kMostParts; ++index) {
      const std::string level_name = name + ".levels." + std::to_string(index);
      if (index > 0 && !has(level_name + ".down.weight")) break;
      network.levels.push_back(level(level_name, index == 0 ? features : finer, finer));
      finer = network.levels.back().down.outputs;
    }
    network.head = plain(name + ".head", finest, outputs, 1);
    condition(network.head, name + ".head_condition", outputs);
    return network;
  }

  const StoredTensor& find(const std::string& name) const {
    if (!has(name)) mismatch(name + " is missing");
    return tensors_.at(name);
  }

  std::vector<float> take(const std::string& name, const std::vector<int>& shape) {
    if (find(name).shape != shape) mismatch(name + " has the wrong shape");
    return std::move(tensors_.extract(name).mapped().values);
  }

  int width(const std::string& layer) const {
    const int outputs = find(layer + ".weight").shape[0];
    if (outputs > kWidest || outputs % kGroup != 0) {
      mismatch("the width of " + layer + " is not a multiple of 4 up to 256");
    }
    return outputs;
  }

  int rounds(const std::string& pass) {
    const float rounds = take(pass + ".rounds", {1})[0];
    if (rounds < 1 || rounds > kMostParts) mismatch(pass + ".rounds is not from 1 to 8");
    return static_cast<int>(rounds);
  }

  Layer with_bias(Layer layer, const std::string& name, int outputs) {
    const std::vector<float> bias = take(name + ".bias", {outputs});
    std::copy(bias.begin(), bias.end(), layer.bias.begin());
    return layer;
  }

  void condition(Layer& layer, const std::string& name, int outputs) {
    layer.by_condition = take(name, {outputs, kConditions});
  }

  Layer plain(const std::string& name, int inputs, int outputs, int size) {
    const std::vector<float> w = take(name + ".weight", {outputs, inputs, size, size});
    const auto weight = [&](int out, int in, int at) {
      return w[(out * inputs + in) * size * size + at];
    };
    return with_bias(packed(inputs, outputs, size, weight), name, outputs);
  }

  std::vector<Layer> stack(const std::string& name, int width) {
    std::vector<Layer> layers;
    for (int i = 0; i < kMostParts && has(name + std::to_string(i) + ".weight"); ++i) {
      layers.push_back(plain(name + std::to_string(i), width, width, 3));
    }
    return layers;
  }

  // Where a channel of a cell is in a stored kernel of 2 x 2.
  static int in_cell(int channel, int channels) {
    return channel / 2 % channels * 4 + channel / 2 / channels * 2 + channel % 2;
  }

  Level level(const std::string& name, int inputs, int finer) {
    const int own = width(name + ".down");
    const std::vector<float> down = take(name + ".down.weight", {own, inputs, 2, 2});
    const std::vector<float> up = take(name + ".up.weight", {own, finer, 2, 2});
    const auto down_weight = [&](int out, int in, int /*at*/) {
      return down[out * 4 * inputs + in_cell(in, inputs)];
    };
    const auto up_weight = [&](int out, int in, int /*at*/) {
      return up[in * 4 * finer + in_cell(out, finer)];
    };
    Level level{with_bias(packed(4 * inputs, own, 1, down_weight), name + ".down", own),
                stack(name + ".encode.", own), stack(name + ".decode.", own),
                packed(own, 4 * finer, 1, up_weight)};
    condition(level.down, name + ".condition", own);
    return level;
  }

  std::map<std::string, StoredTensor> tensors_;
};

std::shared_ptr<const Model> read_built_in(std::string_view content) {
  return read_model(reinterpret_cast<const uint8_t*>(content.data()),
                    static_cast<int64_t>(content.size()));
}

}  // namespace

std::shared_ptr<const Model> read_model(const uint8_t* content, int64_t size) {
  ModelFile file = parse_model_file(content, size);
  if (file.preset != "accurate" && file.preset != "fast") {
    mismatch("the preset " + file.preset + " is unknown");
  }
  Builder builder(std::move(file.tensors));
  auto model = std::make_shared<Model>();
  model->preset = file.preset == "fast" ? DEPTHMEND_PRESET_FAST : DEPTHMEND_PRESET_ACCURATE;
  model->sensor = builder.pass("sensor");
  if (builder.has("polish.entry.weight")) model->polish = builder.pass("polish");
  if (file.version > 1) model->surfaces = builder.surfaces("surfaces");
  if (file.version > 1 && builder.has("binned.entry.weight"))
    model->binned = {builder.pass("binned", kHints), builder.surfaces("binned_surfaces")};
  model->enlarge = builder.pass("enlarge");
  if (builder.has("finish.entry.weight")) model->finish = builder.finish();
  builder.require_all_used();
  return model;
}

std::shared_ptr<const Model> built_in_model(int32_t preset) {
  if (preset == DEPTHMEND_PRESET_FAST) {
    static const auto fast = read_built_in(fast_content);
    return fast;
  }
  static const auto accurate = read_built_in(accurate_content);
  return accurate;
}

}  // namespace depthmend::learned
