// A preset's networks, checked and laid out for the kernels.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "learned/model/layout.h"

namespace depthmend::learned {

using Conditions = std::array<float, kConditions>;

struct Tap {
  int input;
  int dx;
};

// A convolution of size 1 or 3. Those that halve or double a grid are of size 1 here: they see the
// four pixels of a cell as channels, ordered by row, channel and column.
struct Layer {
  int inputs;
  int outputs;  // a multiple of kGroup
  int size;
  // By group of outputs and row of the kernel. Taps whose weights are all 0 are left out.
  std::vector<Tap> taps;
  std::vector<int32_t> ends;   // of the taps of each group and row
  std::vector<float> weights;  // by tap, and output in the group
  std::vector<float> bias;
  std::vector<float> by_condition;  // what each condition adds to each bias; may be empty
};

// One level below the finest.
struct Level {
  Layer down;
  std::vector<Layer> encoders;
  std::vector<Layer> decoders;
  Layer up;
};

struct UNet {
  Layer entry;
  std::vector<Level> levels;
  Layer head;
};

struct PassModel : UNet {
  int rounds;  // of sweeps
  int hints;
};

struct SurfaceModel {
  UNet links;
  UNet choice;
  int degree;  // 1 for planes alone, and 2 for quadrics too
};

struct BinnedModel {
  PassModel pass;
  SurfaceModel surfaces;
};

struct FinishModel {
  Layer entry;
  Layer head;
};

struct Model {
  int32_t preset;
  PassModel sensor;
  std::optional<PassModel> polish;
  std::optional<SurfaceModel> surfaces;  // from version 2 on
  std::optional<BinnedModel> binned;
  PassModel enlarge;
  std::optional<FinishModel> finish;
};

// Throws std::invalid_argument with the cause.
std::shared_ptr<const Model> read_model(const uint8_t* content, int64_t size);

// Of the accurate or the fast preset.
std::shared_ptr<const Model> built_in_model(int32_t preset);

}  // namespace depthmend::learned
