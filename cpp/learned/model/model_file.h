// The container of a model: named, shaped tensors. docs/training.md has the format.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace depthmend::learned {

struct StoredTensor {
  std::vector<int> shape;
  std::vector<float> values;
};

struct ModelFile {
  uint32_t version;
  std::string preset;
  std::map<std::string, StoredTensor> tensors;
};

// Throws std::invalid_argument with the cause.
ModelFile parse_model_file(const uint8_t* content, int64_t size);

}  // namespace depthmend::learned
