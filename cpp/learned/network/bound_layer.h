// A layer made ready for the kernels: for one frame's conditions, and one stride of its inputs.
#pragma once

#include <vector>

#include "learned/model/layout.h"
#include "learned/model/model.h"
#include "learned/network/network_kernels.h"

namespace depthmend::learned {

enum class Activation { kNone, kRectified };

class BoundLayer {
 public:
  // The result holds until the next call.
  Convolution bind(const Layer& layer, const Conditions& conditions, ptrdiff_t stride,
                   Activation activation) {
    bias_ = layer.bias;
    for (size_t i = 0; i < layer.by_condition.size(); ++i) {
      bias_[i / kConditions] += layer.by_condition[i] * conditions[i % kConditions];
    }
    offsets_.resize(layer.taps.size());
    for (size_t i = 0; i < offsets_.size(); ++i) {
      offsets_[i] = static_cast<int32_t>(layer.taps[i].input * stride + layer.taps[i].dx);
    }
    return {
        layer.inputs,    layer.outputs,        layer.size,   layer.ends.data(),
        offsets_.data(), layer.weights.data(), bias_.data(), activation == Activation::kRectified};
  }

 private:
  std::vector<float> bias_;
  std::vector<int32_t> offsets_;
};

}  // namespace depthmend::learned
